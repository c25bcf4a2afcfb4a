// The closure of some NFA states is all that they lead to without consuming a character. In `a*b`,
// the closure of the start holds both the state that reads "a" and the one that reads "b".
//
// Empty moves are followed depth first, in order of preference. That matters to a rule that ends
// where JavaScript would end it (`firstMatch`): once it accepts, its less preferred paths are those
// that a backtracking matcher would never try, and are dropped. If it `preempts`, so are all the
// rules after it.
//
// What moves through the NFA is a thread: a state, and the guards under which it was reached. A
// guard is a lookahead whose answer is still open (see threads/guards.ts). A thread without guards
// is just the number of its state.

import type { Neighbour } from '../pattern/pattern.js';
import { NO_RULE } from './dfa.js';
import type { Lookahead, Nfa } from './nfa.js';

/** The number of the empty set of guards. */
export const UNGUARDED = 0;
/** In place of a set of guards: one of them has failed, and the thread ends. */
export const REFUTED = -1;

export function threadOf({ states }: Nfa, state: number, guards: number): number {
  return state + guards * states.length;
}

export function stateOf({ states }: Nfa, thread: number): number {
  return thread < states.length ? thread : thread % states.length;
}

export function guardsOf({ states }: Nfa, thread: number): number {
  return thread < states.length ? UNGUARDED : Math.floor(thread / states.length);
}

export function hasGuards({ states, probes }: Nfa, threads: readonly number[]): boolean {
  return probes.length > 0 && threads.some((thread) => thread >= states.length);
}

/** Answers the assertions at one position. */
export interface Surroundings {
  /** Whether a token begins here, so that a match would be empty and is none. */
  readonly opening: boolean;
  /** Whether the character on that side is in the set, leaving `negated` aside. */
  sees(neighbour: Neighbour): boolean;
  /** The guards with which a thread that has `guards` goes on past a lookahead, or REFUTED. */
  pass(lookahead: Lookahead, guards: number): number;
  /**
   * Whether a guarded thread in an accepting state makes its offer. `preferred` are the threads that
   * were reached before it. Only those whose `pass` makes guards are asked.
   */
  confirms?(thread: number, preferred: readonly number[]): boolean;
}

export interface Closure {
  /** Every thread reached. */
  readonly members: readonly number[];
  /** The earliest rule that accepts here without trailing context. */
  readonly accept: number;
  /** The rules that accept here if their trailing context follows. */
  readonly contexts: readonly { readonly accept: number; readonly probe: number }[];
}

export type Close = (kernel: readonly number[], surroundings: Surroundings) => Closure;

/**
 * Makes a function that computes closures. Its `kernel`, the threads to start from, must be grouped
 * by rule, earliest first. `pass` may call it again for a probe, whose states are other ones.
 */
export function closureFinder(nfa: Nfa): Close {
  const { states, owners, ordered } = nfa;
  // A path is twice a thread's number, plus 1 if the innermost repeat has consumed nothing in this
  // iteration.
  const lastVisit = new Int32Array(2 * states.length);
  let visits = 0;

  return (kernel, surroundings) => {
    const visit = ++visits;
    let guardedPaths: Set<number> | undefined;
    const wasTaken = (path: number): boolean =>
      path < lastVisit.length ? lastVisit[path] === visit : guardedPaths?.has(path) === true;
    const members: number[] = [];
    const contexts: { accept: number; probe: number }[] = [];
    let accept = NO_RULE;
    let finishedRule = NO_RULE;
    const paths = kernel.map((thread) => 2 * thread).reverse();

    for (let path; (path = paths.pop()) !== undefined;) {
      const idle = path % 2;
      const thread = (path - idle) / 2;
      const id = stateOf(nfa, thread);
      if (wasTaken(path) || (ordered[id] && owners[id] === finishedRule)) continue;
      if (thread === id) lastVisit[path] = visit;
      else (guardedPaths ??= new Set()).add(path);
      if (!wasTaken(2 * thread + 1 - idle)) members.push(thread);

      const state = states[id];
      /** The path to state 0 with this thread's guards. */
      const base = 2 * (thread - id);
      switch (state.type) {
        case 'split':
          for (let i = state.next.length; i--;) paths.push(base + 2 * state.next[i] + idle);
          break;
        case 'iterate':
          paths.push(base + 2 * state.next + 1);
          break;
        case 'progressed':
          if (!idle) paths.push(base + 2 * state.next);
          break;
        case 'neighbour':
          if (surroundings.sees(state) !== state.negated) paths.push(base + 2 * state.next + idle);
          break;
        case 'lookahead': {
          const guards = surroundings.pass(state, guardsOf(nfa, thread));
          if (guards !== REFUTED) paths.push(2 * threadOf(nfa, state.next, guards) + idle);
          break;
        }
        case 'accept': {
          const isInVain = !ordered[id] && (accept !== NO_RULE || surroundings.opening);
          if (thread !== id && (isInVain || !surroundings.confirms?.(thread, members))) break;
          if (state.probe !== undefined) contexts.push({ accept: state.rule, probe: state.probe });
          else if (accept === NO_RULE) accept = state.rule;
          if (ordered[id]) finishedRule = owners[id];
          if (state.preempts && !surroundings.opening) paths.length = 0;
        }
      }
    }
    return { members, accept, contexts };
  };
}
