// Finds the characters with which a longer match of a pattern can go on where a shorter one from the
// same start has ended. For `/-\s*/` those are the white space. `/\s*end/` has none, although its
// length varies. The answer may be too large, never too small.
//
// It walks the pattern's position automaton (Glushkov's) twice over the same text. Assertions are
// taken to hold.

import { charactersPast, lengthsOf } from './characters.js';
import { type CodeSet, intersect, union } from './code-set.js';
import type { Pattern } from './pattern.js';

/** The walk may take the fourth power of this in steps. A larger pattern is judged by lengths alone. */
const MAX_SIZE = 100;

/** One set of characters in the pattern, and the positions that can read the character after it. */
interface Position {
  readonly set: CodeSet;
  readonly next: Set<Position>;
}

export function continuationsOf(pattern: Pattern): CodeSet {
  const byLength = charactersPast(pattern, lengthsOf(pattern).fewest);
  if (byLength.length === 0 || pattern.size > MAX_SIZE) return byLength;

  const start: Position = { set: [], next: new Set() };
  const ends = new Set(link(pattern, [start]));
  /** For each position, those that the same text can lead to. */
  const partners = new Map([[start, new Set([start])]]);
  const pairs = [[start, start]];
  for (const [one, other] of pairs) {
    for (const left of one.next) {
      const known = partners.get(left) ?? new Set();
      partners.set(left, known);
      for (const right of other.next) {
        if (known.has(right) || intersect(left.set, right.set).length === 0) continue;
        known.add(right);
        pairs.push([left, right]);
      }
    }
  }
  const following = pairs.flatMap(([one, other]) => (ends.has(one) ? [...other.next] : []));
  return intersect(byLength, union(...Array.from(new Set(following), ({ set }) => set)));
}

/** Adds the positions of `pattern` after those of `before`, and returns the ones it can end in. */
function link(pattern: Pattern, before: readonly Position[]): readonly Position[] {
  switch (pattern.type) {
    case 'set': {
      const position: Position = { set: pattern.set, next: new Set() };
      for (const { next } of before) next.add(position);
      return [position];
    }
    case 'sequence':
      return pattern.items.reduce((ends, item) => link(item, ends), before);
    case 'choice':
      return [...new Set(pattern.items.flatMap((item) => link(item, before)))];
    case 'repeat': {
      const { item, min, max } = pattern;
      const rounds = max === Infinity ? Math.max(min, 1) : max;
      const ends = new Set(min === 0 ? before : []);
      for (let round = 1; round <= rounds; round++) {
        const entry: Position = { set: [], next: new Set() };
        before = link(item, [...before, entry]).filter((it) => it !== entry);
        if (round >= min) for (const position of before) ends.add(position);
        if (round < rounds || max !== Infinity) continue;
        for (const { next } of before) for (const first of entry.next) next.add(first);
      }
      return [...ends];
    }
    default:
      return before;
  }
}
