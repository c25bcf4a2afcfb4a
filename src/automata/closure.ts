// The epsilon closure: all the NFA states that some states lead to without consuming a character. In
// `a*b`, the closure of the start holds both the state that reads "a" and the one that reads "b".
//
// Empty moves are followed depth first, in order of preference. The order matters to a rule that must
// end where JavaScript would end it (`firstMatch`). Once such a rule accepts, its less preferred paths
// are dropped, because a backtracking matcher would never try them. If the rule `preempts`, the paths
// of all later rules are dropped too.
//
// The members of a closure are threads. A thread is an NFA state together with its guards: the
// lookaheads that it has passed and that are still undecided (see threads/guards.ts). It is packed
// into one number, from the state's number and the number of the set of guards. A thread without
// guards is simply the number of its state.

import type { Neighbour } from '../pattern/pattern.js';
import { NO_RULE } from './dfa.js';
import type { Lookahead, Nfa } from './nfa.js';

/** The number of the empty set of guards. */
export const UNGUARDED = 0;
/** Stands in place of a set of guards when one of them has failed, which ends the thread. */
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
  /** Whether a token starts here. A match would then be empty, and so does not count. */
  readonly atTokenStart: boolean;
  /** Whether the character on that side is in the set. The caller applies `negated`. */
  sees(neighbour: Neighbour): boolean;
  /** The set of guards that a thread has after it passes a lookahead, or REFUTED if it can't. */
  pass(lookahead: Lookahead, guards: number): number;
  /**
   * Whether a thread that reaches an accepting state with open guards may offer its match.
   * `preferred` are the threads that were reached before it. This is needed only if `pass` ever
   * returns open guards.
   */
  mayAccept?(thread: number, preferred: readonly number[]): boolean;
}

export interface Closure {
  /** Every thread reached. */
  readonly members: readonly number[];
  /** The earliest rule that accepts here without trailing context. */
  readonly accept: number;
  /** The rules that accept here if their trailing context follows. */
  readonly trailingContexts: readonly { readonly accept: number; readonly probe: number }[];
}

export type Close = (kernel: readonly number[], surroundings: Surroundings) => Closure;

/**
 * Makes a function that computes closures. Its `kernel`, the threads to start from, must be grouped
 * by rule, earliest first. `pass` may call the function recursively for a probe. That is safe
 * because a probe shares no states with its caller.
 */
export function closureFinder(nfa: Nfa): Close {
  const { states, owners, ordered } = nfa;
  // The search visits paths. A path is twice a thread's number, plus 1 if the current iteration of
  // the innermost repeat has consumed nothing yet. `lastVisit` says which call last visited each
  // path without guards, so it never has to be cleared.
  const lastVisit = new Int32Array(2 * states.length);
  let visits = 0;

  return (kernel, surroundings) => {
    const visit = ++visits;
    let guardedPaths: Set<number> | undefined;
    const wasTaken = (path: number): boolean =>
      path < lastVisit.length ? lastVisit[path] === visit : guardedPaths?.has(path) === true;
    const members: number[] = [];
    const trailingContexts: { accept: number; probe: number }[] = [];
    let accept = NO_RULE;
    let finishedRule = NO_RULE;
    const paths = kernel.map((thread) => 2 * thread).reverse();

    for (let path; (path = paths.pop()) !== undefined;) {
      const emptyIteration = path % 2;
      const thread = (path - emptyIteration) / 2;
      const id = stateOf(nfa, thread);
      if (wasTaken(path) || (ordered[id] && owners[id] === finishedRule)) continue;
      if (thread === id) lastVisit[path] = visit;
      else (guardedPaths ??= new Set()).add(path);
      if (!wasTaken(2 * thread + 1 - emptyIteration)) members.push(thread);

      const state = states[id];
      /** The path to state 0 with this thread's guards. */
      const base = 2 * (thread - id);
      switch (state.type) {
        case 'split':
          for (let i = state.next.length; i--;)
            paths.push(base + 2 * state.next[i] + emptyIteration);
          break;
        case 'iterate':
          paths.push(base + 2 * state.next + 1);
          break;
        case 'progressed':
          if (!emptyIteration) paths.push(base + 2 * state.next);
          break;
        case 'neighbour':
          if (surroundings.sees(state) !== state.negated)
            paths.push(base + 2 * state.next + emptyIteration);
          break;
        case 'lookahead': {
          const guards = surroundings.pass(state, guardsOf(nfa, thread));
          if (guards !== REFUTED)
            paths.push(2 * threadOf(nfa, state.next, guards) + emptyIteration);
          break;
        }
        case 'accept': {
          // The guards need not be checked if this match could not be offered anyway.
          const cannotWin = !ordered[id] && (accept !== NO_RULE || surroundings.atTokenStart);
          if (thread !== id && (cannotWin || !surroundings.mayAccept?.(thread, members))) break;
          if (state.probe !== undefined)
            trailingContexts.push({ accept: state.rule, probe: state.probe });
          else if (accept === NO_RULE) accept = state.rule;
          if (ordered[id]) finishedRule = owners[id];
          if (state.preempts && !surroundings.atTokenStart) paths.length = 0;
        }
      }
    }
    return { members, accept, trailingContexts };
  };
}
