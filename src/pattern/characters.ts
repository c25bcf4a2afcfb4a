// Which characters can stand where in a match of a pattern. `/a?b\s*/` begins with `a` or `b`, and
// after its first character it holds `b` or white space. Each answer may be too large, never too small.

import { type CodeSet, intersect, subtract, union } from './code-set.js';
import type { Pattern } from './pattern.js';

/** The characters that can stand where a match begins, if one of `following` comes after it. */
export function charactersAtStart(pattern: Pattern, following: CodeSet): CodeSet {
  switch (pattern.type) {
    case 'set':
      return pattern.set;
    case 'sequence':
      return pattern.items.reduceRight((next, item) => charactersAtStart(item, next), following);
    case 'choice':
      return union(...pattern.items.map((item) => charactersAtStart(item, following)));
    case 'repeat':
      return union(charactersAtStart(pattern.item, following), pattern.min === 0 ? following : []);
    case 'neighbour':
      if (pattern.side === 'behind') return following;
      return (pattern.negated ? subtract : intersect)(following, pattern.set);
    default:
      return following;
  }
}

/** The characters that a match can hold once it has taken `skipped` of them. */
export function charactersPast(pattern: Pattern, skipped: number): CodeSet {
  switch (pattern.type) {
    case 'set':
      return skipped <= 0 ? pattern.set : [];
    case 'sequence': {
      const sets: CodeSet[] = [];
      for (const item of pattern.items) {
        sets.push(charactersPast(item, skipped));
        skipped -= lengthsOf(item).most;
      }
      return union(...sets);
    }
    case 'choice':
      return union(...pattern.items.map((item) => charactersPast(item, skipped)));
    case 'repeat': {
      const beforeLastRound = times(pattern.max - 1, lengthsOf(pattern.item).most);
      return charactersPast(pattern.item, skipped - beforeLastRound);
    }
    default:
      return [];
  }
}

/** The fewest and the most characters of a match. */
export function lengthsOf(pattern: Pattern): { fewest: number; most: number } {
  switch (pattern.type) {
    case 'set':
      return { fewest: 1, most: 1 };
    case 'sequence':
      return pattern.items
        .map(lengthsOf)
        .reduce((a, b) => ({ fewest: a.fewest + b.fewest, most: a.most + b.most }), NO_LENGTH);
    case 'choice':
      return pattern.items
        .map(lengthsOf)
        .reduce(
          (a, b) => ({ fewest: Math.min(a.fewest, b.fewest), most: Math.max(a.most, b.most) }),
          { fewest: Infinity, most: 0 },
        );
    case 'repeat': {
      const { fewest, most } = lengthsOf(pattern.item);
      return { fewest: times(pattern.min, fewest), most: times(pattern.max, most) };
    }
    default:
      return NO_LENGTH;
  }
}

const NO_LENGTH = { fewest: 0, most: 0 };

/** A product in which zero times Infinity is zero. */
function times(left: number, right: number): number {
  return left && right && left * right;
}
