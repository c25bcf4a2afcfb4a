// What a lane writes for each byte: 0, or a code for the token that ends just before it. So `ab+`
// gives 0 for `b`, and the code of a name for `+`. A code is a u16, and from the top down it has:
//
// - a bit that is set unless the token can be dropped unseen, as a space can;
// - the condition in which the lane began the next token, if tokens are taken in bulk;
// - a number, plus one. In bulk it is the token's kind, and otherwise see outcomes.ts.

import type { Ending } from '../../automata/lanes/folding.js';
import { transitionOf } from '../../automata/transitions.js';
import type { Automaton } from '../automaton.js';

/** A match with `more` gets this too, since its token goes on. */
export const NO_BOUNDARY = 0;

export const NUMBER_BITS = 10;
export const NUMBER_MASK = (1 << NUMBER_BITS) - 1;
export const BULK_CONDITIONS = 16;
export const SIGNIFICANT = BULK_CONDITIONS << NUMBER_BITS;

/** The number of a token that the lanes can't take. Tokens that need a higher one are traps too. */
export const TRAP = NUMBER_MASK - 1;

/** In bulk, each state may need a row for each condition before equivalent rows are merged. */
const MAX_BULK_ROWS = 4096;

export type Codes = ReadonlyMap<Ending, number>;

export function codeFor(number: number, isSignificant: boolean, condition = 0): number {
  return (
    (isSignificant ? SIGNIFICANT : 0) | (condition << NUMBER_BITS) | (Math.min(number, TRAP) + 1)
  );
}

/** Whether a code stands for a token that the lanes can take. */
export function isTaken(code: number): boolean {
  return code !== NO_BOUNDARY && (code & NUMBER_MASK) !== TRAP + 1;
}

/**
 * Whether a lane can keep track of the condition by itself, so that a code says all about its token.
 * Pushes and pops are then traps, which is good enough if only comments and the like make them.
 */
export function canTakeInBulk(automaton: Automaton): boolean {
  const { grammar, conditions, whole } = automaton;
  return (
    conditions.count <= BULK_CONDITIONS &&
    (conditions.count === 1 || conditions.count * whole.states.length <= MAX_BULK_ROWS) &&
    grammar.rules.every(
      ({ action }) => action.output !== 'token' || action.change?.push === undefined,
    )
  );
}

/** The endings are of an automaton that has a speculation for each condition. */
export function codesInBulk(endings: readonly Ending[], { grammar, conditions }: Automaton): Codes {
  const codeOf = ({ matches, next }: Ending): number => {
    // A lane that recovers from an error matches under no condition.
    const match = matches.find((it) => it.conditions);
    if (!match) return codeFor(TRAP, false, next);
    const { action } = grammar.rules[match.rule];
    const { pops, pushes } = transitionOf(action, conditions);
    if (pops || pushes) return codeFor(TRAP, false, next);
    return action.output === 'more'
      ? NO_BOUNDARY
      : codeFor(action.kind, action.output === 'token', next);
  };
  return new Map(endings.map((ending) => [ending, codeOf(ending)]));
}
