// The closure of some NFA states is all that they lead to without consuming a character. In `a*b`,
// the closure of the start holds both the state that reads "a" and the one that reads "b".
//
// Empty moves are followed depth first, in order of preference. That matters to a rule that ends
// where JavaScript would end it (`firstMatch`): once it accepts, its less preferred paths are those
// that a backtracking matcher would never try, and are dropped.

import type { Neighbour } from '../pattern/pattern.js';
import { NO_RULE } from './dfa.js';
import type { Nfa } from './nfa.js';

/** Answers the assertions at one position. */
export interface Surroundings {
  /** Whether the character on that side is in the set, leaving `negated` aside. */
  sees(neighbour: Neighbour): boolean;
  probeMatches(probe: number): boolean;
}

export interface Closure {
  /** Every state reached. */
  readonly members: readonly number[];
  /** The earliest rule that accepts here without trailing context. */
  readonly accept: number;
  /** The rules that accept here if their trailing context follows. */
  readonly contexts: readonly { readonly accept: number; readonly probe: number }[];
}

export type Close = (kernel: readonly number[], surroundings: Surroundings) => Closure;

/**
 * Makes a function that computes closures. Its `kernel`, the states to start from, must be sorted
 * by rule, earliest first.
 */
export function closureFinder({ states, owners, ordered }: Nfa): Close {
  // A path is twice a state's number, plus 1 if the innermost repeat has consumed nothing in this
  // iteration.
  const lastVisit = new Int32Array(2 * states.length);
  let visit = 0;

  return (kernel, surroundings) => {
    visit++;
    const members: number[] = [];
    const contexts: { accept: number; probe: number }[] = [];
    let accept = NO_RULE;
    let finishedRule = NO_RULE;
    const paths = kernel.map((id) => 2 * id).reverse();

    for (let path; (path = paths.pop()) !== undefined;) {
      const id = path >> 1;
      const idle = path & 1;
      if (lastVisit[path] === visit || (ordered[id] && owners[id] === finishedRule)) continue;
      lastVisit[path] = visit;
      if (lastVisit[path ^ 1] !== visit) members.push(id);

      const state = states[id];
      switch (state.type) {
        case 'split':
          for (let i = state.next.length; i--;) paths.push(2 * state.next[i] + idle);
          break;
        case 'iterate':
          paths.push(2 * state.next + 1);
          break;
        case 'progressed':
          if (!idle) paths.push(2 * state.next);
          break;
        case 'neighbour':
          if (surroundings.sees(state) !== state.negated) paths.push(2 * state.next + idle);
          break;
        case 'lookahead':
          // One that leads only to an accepting state need not be asked once an earlier rule has
          // accepted.
          if (accept !== NO_RULE && !ordered[id] && states[state.next].type === 'accept') break;
          if (surroundings.probeMatches(state.probe) === state.negated) break;
          paths.push(2 * state.next + idle);
          break;
        case 'accept':
          if (state.probe !== undefined) contexts.push({ accept: state.rule, probe: state.probe });
          else if (accept === NO_RULE) accept = state.rule;
          if (ordered[id]) finishedRule = owners[id];
      }
    }
    return { members, accept, contexts };
  };
}
