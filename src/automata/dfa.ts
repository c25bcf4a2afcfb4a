// The DFA for one attempt, which is the search for the longest match at one position. Its alphabet is
// classes of whole characters, so `\p{L}+` takes two states. UTF-8 is left to the back end.
//
// Most states read a character. The others exist only for assertions, and choose a successor without
// consuming anything: by the character before or after the position, or by the result of a probe. A
// probe is a separate part of the automaton that is run from the current position, such as the `bc`
// of `a(?=bc)`.
//
// Every accepting state on the way offers a match, and the best offer wins: the one that reaches
// furthest (trailing context included), then the earliest rule, then the longest token.

import type { Alphabet } from './alphabet.js';

/** Stands for the next state where there is none: the attempt can go no further. */
export const DEAD = -1;
/** The `accept` of a state at which no rule matches. */
export const NO_RULE = -1;

export type DfaState =
  /** Offers rule `accept`, then consumes a character. `next` is indexed by its class. */
  | { readonly type: 'read'; readonly accept: number; readonly next: Int32Array }
  /** `next` is indexed by the class on that side; one more entry is for the edge of the input. */
  | { readonly type: 'ahead' | 'behind'; readonly next: Int32Array }
  /** Runs a probe from here. `next` is [if it fails, if it matches]. */
  | { readonly type: 'lookahead'; readonly probe: number; readonly next: Int32Array }
  /**
   * Lex's trailing context. Runs a probe, and if that matches, offers rule `accept` as reaching to
   * the end of the probe's longest match. Either way it goes on to `next[0]`.
   */
  | {
      readonly type: 'context';
      readonly probe: number;
      readonly accept: number;
      readonly next: Int32Array;
    };

export interface Dfa {
  readonly alphabet: Alphabet;
  readonly states: readonly DfaState[];
  /** The first state of each condition (see grammar/conditions.ts), or DEAD. */
  readonly starts: readonly number[];
  /** The first state of each probe, or DEAD. A probe's accepting states have `accept` 0. */
  readonly probes: readonly number[];
  /** How many of the first probes must keep their numbers, even if no state runs them. */
  readonly fixedProbes?: number;
}

export function acceptOf(state: DfaState): number {
  return 'accept' in state ? state.accept : NO_RULE;
}

/**
 * Visits each range of consecutive symbols that have the same target, from `first` up to but not
 * including `end`. In a large alphabet, there are far fewer such ranges than symbols.
 */
export function forEachRun(
  row: Int32Array,
  visit: (target: number, first: number, end: number) => void,
): void {
  for (let first = 0, end = 1; first < row.length; first = end++) {
    const target = row[first];
    while (end < row.length && row[end] === target) end++;
    visit(target, first, end);
  }
}

/** The distinct live targets of a state. */
export function successors({ next }: DfaState): number[] {
  const targets = new Set<number>();
  forEachRun(next, (target) => target !== DEAD && targets.add(target));
  return [...targets];
}

/** The states that `roots` lead to through those that `admits`, nearest first. Probes are not followed. */
export function reachable(
  states: readonly DfaState[],
  roots: readonly number[],
  admits: (id: number) => boolean = () => true,
): number[] {
  const seen = new Set(roots.filter((root) => root !== DEAD && admits(root)));
  for (const id of seen) for (const it of successors(states[id])) if (admits(it)) seen.add(it);
  return [...seen];
}

/** The `goals`, and all the states from which one of them can be reached. */
export function leadingTo(states: readonly DfaState[], goals: readonly number[]): Set<number> {
  const sources = states.map((): number[] => []);
  states.forEach((state, id) => successors(state).forEach((target) => sources[target].push(id)));
  const found = new Set(goals);
  for (const id of found) for (const source of sources[id]) found.add(source);
  return found;
}

/** Whether an attempt ends in this state, whatever follows. */
export function isLast(state: DfaState): boolean {
  return state.type === 'read' && successors(state).length === 0;
}

/** The same automaton over an alphabet each of whose classes lies within one of its own. */
export function overAlphabet(dfa: Dfa, alphabet: Alphabet): Dfa {
  const symbols = Int32Array.from(alphabet.classes, ([[code]]) => dfa.alphabet.symbolOf(code));
  const withEdge = Int32Array.from([...symbols, dfa.alphabet.edge]);
  const states = dfa.states.map((state) => {
    if ('probe' in state) return state;
    const columns = state.type === 'read' ? symbols : withEdge;
    return { ...state, next: columns.map((symbol) => state.next[symbol]) };
  });
  return { ...dfa, alphabet, states };
}
