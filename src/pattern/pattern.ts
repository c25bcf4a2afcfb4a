// A pattern is a regular expression as a small tree. Both kinds of spec, `defineLexer` and Lex
// files, are read into it, and the automata are built from it. With `a` and `b` for `oneOf` those
// letters, `/ab*/` is `sequence([a, repeat(b, 0, Infinity)])`.
//
// Subtrees may be shared, so a tree can be exponentially larger than its source. Each node
// therefore carries its own size, and the compiler's limits are checked without a walk.

import { type CodeSet, sizeOf } from './code-set.js';

interface Measures {
  /** How many nodes it would have with shared subtrees and counted repeats written out. */
  readonly size: number;
  /** The largest product of nested repeat counts: 6 for `(a{2}b){3}`. */
  readonly copies: number;
  /** Whether it can match the empty string, if its assertions allow. */
  readonly nullable: boolean;
}

export type Pattern = Measures &
  (
    | { readonly type: 'set'; readonly set: CodeSet }
    | { readonly type: 'sequence'; readonly items: readonly Pattern[]; readonly tag?: number }
    | { readonly type: 'choice'; readonly items: readonly Pattern[] }
    | {
        readonly type: 'repeat';
        readonly item: Pattern;
        readonly min: number;
        readonly max: number;
        readonly lazy: boolean;
      }
    | ({ readonly type: 'neighbour' } & Neighbour)
    | { readonly type: 'lookahead'; readonly item: Pattern; readonly negated: boolean }
  );

/**
 * An assertion that the character on one side of the position is in a set, or with `negated` that
 * it is not. Beyond either end of the input there is no character, which is in no set.
 */
export interface Neighbour {
  readonly side: 'ahead' | 'behind';
  readonly set: CodeSet;
  readonly negated: boolean;
}

export function oneOf(set: CodeSet): Pattern {
  return { type: 'set', set, size: 1, copies: 1, nullable: false };
}

export function sequence(items: readonly Pattern[]): Pattern {
  if (items.length === 1) return items[0];
  return { type: 'sequence', items, ...measure(items), nullable: items.every(isNullable) };
}

/** Any one of the items. Their order matters only in a rule with `firstMatch`. */
export function choice(items: readonly Pattern[]): Pattern {
  if (items.length === 1) return items[0];
  return { type: 'choice', items, ...measure(items), nullable: items.some(isNullable) };
}

/** From `min` to `max` rounds of `item`. `max` may be Infinity. */
export function repeat(item: Pattern, min: number, max: number, lazy = false): Pattern {
  const count = Math.max(1, max === Infinity ? min : max);
  const nullable = min === 0 || item.nullable;
  const measures = { size: 1 + count * item.size, copies: count * item.copies, nullable };
  return { type: 'repeat', item, min, max, lazy, ...measures };
}

export function neighbour(side: Neighbour['side'], set: CodeSet, negated = false): Pattern {
  return { type: 'neighbour', side, set, negated, size: 1, copies: 1, nullable: true };
}

/** An assertion that `item` matches from here, or with `negated` that it does not. */
export function lookahead(item: Pattern, negated = false): Pattern {
  return { type: 'lookahead', item, negated, ...measure([item]), nullable: true };
}

/** The pattern that matches exactly this sequence of code points, or of bytes. */
export function literal(codes: Iterable<number>): Pattern {
  return sequence(Array.from(codes, (code) => oneOf([[code, code]])));
}

/** Whether a pattern is plainly one character after another, each perhaps in several cases. */
export function isWord(pattern: Pattern): boolean {
  const items = pattern.type === 'sequence' ? pattern.items : [pattern];
  return items.every((item) => item.type === 'set' && sizeOf(item.set) <= MOST_CASES);
}

/** No letter has more cases than this. */
const MOST_CASES = 4;

export const EMPTY: Pattern = sequence([]);
export const NOTHING: Pattern = oneOf([]);

function isNullable(pattern: Pattern): boolean {
  return pattern.nullable;
}

function measure(items: readonly Pattern[]): Omit<Measures, 'nullable'> {
  return {
    size: items.reduce((size, item) => size + item.size, 1),
    copies: items.reduce((copies, item) => Math.max(copies, item.copies), 1),
  };
}
