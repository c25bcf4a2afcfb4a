// A tagger finds where the groups of a `split` rule lie, once the lexer's DFA has found that the rule
// wins and where its match ends. It is a tagged DFA with one character of lookahead (Laurikari 2000;
// Borsotti and Trofimovich 2021), and it reads the match a second time.
//
// The places of the tags (see pattern/tags.ts) are kept in registers, which its steps write. For
// `/(\w+)=(.*)/`, the step over `=` writes the current position to the register for the end of the
// first group. construction.ts builds a tagger from a pattern.

import type { Alphabet } from '../alphabet.js';

export interface Tagger {
  readonly alphabet: Alphabet;
  /** The first is the start of the match. */
  readonly states: readonly TaggerState[];
  /** For each tag, the state in which a match goes on that has just passed it. */
  readonly entries: readonly number[];
  /**
   * How many registers there are. They all begin unset. After the last step, the register with a
   * tag's number has its place, unless the match did not pass that tag.
   */
  readonly registers: number;
}

/** A step that can't occur is undefined. Equal steps are one object. */
export interface TaggerState {
  /** The step over a character, by its class. */
  readonly next: readonly (Step | undefined)[];
  /** The step at the end of the match. */
  readonly last: Step | undefined;
  /**
   * If the state loops, and the match can't leave that loop for good before the last so many of the
   * characters that lead elsewhere (see exits.ts).
   */
  readonly mostExits?: number;
}

/** Whether a step stays in the state `id` and writes nothing. */
export function loopsOn(id: number, step: Step | undefined): boolean {
  return step !== undefined && 'writes' in step && step.to === id && step.writes.length === 0;
}

export type Step = Transition | Question;

export interface Transition {
  /** They are made in this order, before the character is passed. */
  readonly writes: readonly Write[];
  /** The next state. The last step has none. */
  readonly to?: number;
}

/** Copies one register to another, or without `from` sets it to the current position. */
export interface Write {
  readonly to: number;
  readonly from?: number;
}

export interface Question {
  /** An index into the split's `assertions`. */
  readonly assertion: number;
  readonly next: readonly [ifFalse: Step, ifTrue: Step];
}
