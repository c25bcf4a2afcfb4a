// Questions about the texts that a pattern matches: `a?bc` begins with `a` or `b`, and its shortest
// match is `bc`. They are for the patterns of Lex files, whose only assertion is a leading `^`, and
// they take that assertion to hold.

import { contains, intersect, union, type CodeSet } from '../../pattern/code-set.js';
import { choice, EMPTY, repeat, sequence, type Pattern } from '../../pattern/pattern.js';

/** The longest sample whose text is kept, so that its positions fit the bits of one integer. */
const LONGEST_SAMPLE = 30;

/** A text that a pattern matches. Of a long one, only the length is known. */
export interface Sample {
  /** Infinity if there is no such text. */
  readonly length: number;
  readonly codes?: readonly number[];
}

const NO_SAMPLE: Sample = { length: Infinity };
const VISIBLE: CodeSet = [[0x21, 0x7e]];

/** The characters that a match can begin with. */
export const firstCharacters = bottomUp<CodeSet>((pattern, parts) => {
  if (pattern.type === 'set') return pattern.set;
  if (pattern.type !== 'sequence') return union(parts.flat());
  const firstRequired = pattern.items.findIndex((item) => !item.nullable);
  return union((firstRequired < 0 ? parts : parts.slice(0, firstRequired + 1)).flat());
});

/** A way for a match to begin: with a character of `set`, after which `rest` has to match. */
export interface Beginning {
  readonly set: CodeSet;
  readonly rest: Pattern;
}

/**
 * The matches that are not empty, split after their first character. `a?b` has two: `a` then `b`,
 * and `b`.
 */
export const beginnings = bottomUp<readonly Beginning[]>((pattern, parts) => {
  const followedBy = (part: readonly Beginning[], tail: Pattern): Beginning[] =>
    part.map(({ set, rest }) => ({ set, rest: andThen(rest, tail) }));
  if (pattern.type === 'set') return [{ set: pattern.set, rest: EMPTY }];
  if (pattern.type === 'repeat') {
    const { item, min, max } = pattern;
    if (max <= 1) return max === 0 ? [] : parts[0];
    return followedBy(parts[0], repeat(item, Math.max(0, min - 1), max - 1));
  }
  if (pattern.type !== 'sequence') return mergeBySet(parts.flat());
  const firstRequired = pattern.items.findIndex((item) => !item.nullable);
  const found: Beginning[][] = [];
  let tail = EMPTY;
  for (let index = parts.length - 1; index >= 0; index--) {
    if (firstRequired < 0 || index <= firstRequired) found.push(followedBy(parts[index], tail));
    tail = andThen(pattern.items[index], tail);
  }
  return mergeBySet(found.flat());
});

function andThen(first: Pattern, second: Pattern): Pattern {
  return first === EMPTY ? second : second === EMPTY ? first : sequence([first, second]);
}

/**
 * Joins the beginnings that have the same set. Otherwise their number could double with each
 * definition.
 */
function mergeBySet(all: readonly Beginning[]): Beginning[] {
  const bySet = new Map(all.map(({ set }) => [String(set), { set, rests: new Set<Pattern>() }]));
  for (const { set, rest } of all) bySet.get(String(set))!.rests.add(rest);
  return Array.from(bySet.values(), ({ set, rests }) => ({ set, rest: choice([...rests]) }));
}

/** The assertion for the `^` with which a rule's pattern begins, if it does. */
export function lineStartOf(pattern: Pattern): Pattern | undefined {
  const first = pattern.type === 'sequence' ? pattern.items[0] : undefined;
  return first?.type === 'neighbour' ? first : undefined;
}

export const mayHoldNewline = bottomUp<boolean>((pattern, parts) =>
  pattern.type === 'set' ? contains(pattern.set, 0x0a) : parts.includes(true),
);

/** A shortest match that is not empty. */
export const shortestMatch = bottomUp<Sample>((pattern, parts) => {
  if (pattern.type === 'set') {
    const [range] = [...intersect(pattern.set, VISIBLE), ...pattern.set];
    return range ? { length: 1, codes: [range[0]] } : NO_SAMPLE;
  }
  if (pattern.type === 'repeat') {
    if (pattern.max === 0) return NO_SAMPLE;
    if (pattern.nullable) return parts[0];
    const copies = Math.min(pattern.min, LONGEST_SAMPLE + 1);
    const { codes } = concatenate(Array<Sample>(copies).fill(parts[0]));
    return { length: pattern.min * parts[0].length, codes };
  }
  if (pattern.type === 'sequence' && !pattern.nullable) {
    return concatenate(parts.filter((_, index) => !pattern.items[index].nullable));
  }
  return parts.reduce((best, part) => (part.length < best.length ? part : best), NO_SAMPLE);
});

export function concatenate(samples: readonly Sample[]): Sample {
  const length = samples.reduce((sum, sample) => sum + sample.length, 0);
  if (length > LONGEST_SAMPLE) return { length };
  return { length, codes: samples.flatMap(({ codes }) => codes ?? []) };
}

/** For each position in a text, the positions where a match from there can end, as bits. */
type Spans = readonly number[];

/** Matches patterns against one text of at most LONGEST_SAMPLE characters. */
export function matcherOf(text: readonly number[]): (pattern: Pattern) => Spans {
  const empty: Spans = Array.from({ length: text.length + 1 }, (_, start) => 1 << start);
  const either = (a: Spans, b: Spans): Spans => a.map((ends, start) => ends | b[start]);
  const then = (a: Spans, b: Spans): Spans =>
    a.map((ends) => b.reduce((all, next, middle) => ((ends >> middle) & 1 ? all | next : all), 0));

  return bottomUp<Spans>((pattern, parts) => {
    if (pattern.type === 'set') {
      return [...text.map((code, start) => (contains(pattern.set, code) ? 2 << start : 0)), 0];
    }
    if (pattern.type === 'choice') return parts.reduce(either);
    if (pattern.type !== 'repeat') return parts.reduce(then, empty);
    // A count above the number of positions in the text matches the same, so it is clamped.
    const copies = (spans: Spans, count: number): Spans =>
      Array<Spans>(Math.min(count, empty.length)).fill(spans).reduce(then, empty);
    const optional = either(empty, parts[0]);
    return then(copies(parts[0], pattern.min), copies(optional, pattern.max - pattern.min));
  });
}

/**
 * Makes a function that works out a pattern's value from the values of its parts. It visits a
 * shared node once, and does not recurse.
 */
function bottomUp<T>(combine: (pattern: Pattern, parts: T[]) => T): (pattern: Pattern) => T {
  const results = new WeakMap<Pattern, T>();
  return (root) => {
    const stack = [root];
    for (let pattern; (pattern = stack.at(-1));) {
      const children = 'items' in pattern ? pattern.items : 'item' in pattern ? [pattern.item] : [];
      const height = stack.length;
      for (const child of children) if (!results.has(child)) stack.push(child);
      if (stack.length > height) continue;
      stack.pop();
      if (results.has(pattern)) continue;
      const parts = children.map((child) => results.get(child) as T);
      results.set(pattern, combine(pattern, parts));
    }
    return results.get(root) as T;
  };
}
