// Writes a rule as someone who wants speed would for re2c or flex, in syntax that both accept:
// `[^"]` becomes `[\x01-\x21\x23-\xff]`. A set with all characters past ASCII takes their bytes one
// at a time, and only a set with some of them is spelt out in UTF-8. NUL is left out, to mark the
// end of the input. That is not exact for every input, which is why tokens are compared before
// anything is timed.

import type { Rule } from '../../src/grammar/grammar.js';
import {
  ASCII,
  type CodeSet,
  intersect,
  sizeOf,
  subtract,
  SURROGATES,
  union,
  UNIVERSE,
} from '../../src/pattern/code-set.js';
import { oneOf, type Pattern, repeat, sequence } from '../../src/pattern/pattern.js';
import { utf8Sequences } from './utf8.js';

const WIDE = subtract(UNIVERSE.utf8, [...ASCII, ...SURROGATES]);
const WIDE_CHARACTER = String.raw`[\xc0-\xff][\x80-\xbf]*`;

/** What no rule matches: one character, however many bytes it has. */
export const ANY_CHARACTER = String.raw`[\x01-\xbf]|${WIDE_CHARACTER}`;

export function byteRegex({ pattern, firstMatch }: Rule): string {
  // A rule of one character has no loop to take the rest of that character's bytes.
  if (pattern.type === 'set' && hasAllWide(pattern.set)) {
    return `${byteClass(narrowPart(pattern.set))}|${WIDE_CHARACTER}`;
  }
  return write(firstMatch ? withoutLaziness(pattern) : pattern);
}

function write(pattern: Pattern): string {
  switch (pattern.type) {
    case 'set':
      return writeSet(pattern.set);
    case 'sequence':
      return pattern.items.map(write).join('') || '""';
    case 'choice':
      return `(${pattern.items.map(write).join('|')})`;
    case 'repeat':
      if (pattern.lazy) throw new Error('The peers have no lazy quantifiers.');
      return `(${write(pattern.item)})${quantifier(pattern.min, pattern.max)}`;
    default:
      throw new Error('The peers have no assertions.');
  }
}

function quantifier(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`;
  return min === 0 && max === 1 ? '?' : `{${min},${max}}`;
}

function hasAllWide(set: CodeSet): boolean {
  return subtract(WIDE, set).length === 0;
}

function narrowPart(set: CodeSet): CodeSet {
  return intersect(set, [[1, 0x7f]]);
}

function writeSet(set: CodeSet): string {
  const narrow = narrowPart(set);
  if (hasAllWide(set)) return byteClass(union(narrow, [[0x80, 0xff]]));
  const wide = utf8Sequences(intersect(set, WIDE)).map((ranges) =>
    ranges.map((range) => byteClass([range])).join(''),
  );
  if (wide.length === 0) return byteClass(narrow);
  return `(${(narrow.length > 0 ? [byteClass(narrow), ...wide] : wide).join('|')})`;
}

function byteClass(bytes: CodeSet): string {
  const escape = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;
  const ranges = bytes.map(([first, last]) =>
    first === last ? escape(first) : `${escape(first)}-${escape(last)}`,
  );
  return `[${ranges.join('')}]`;
}

/** Rewrites a block comment, `open [^]*? x y`, as `open [^x]* x+ ([^xy] [^x]* x+)* y`. */
function withoutLaziness(pattern: Pattern): Pattern {
  const items = pattern.type === 'sequence' ? pattern.items : [];
  const [body, x, y] = items.slice(-3);
  if (body?.type !== 'repeat' || x?.type !== 'set' || y?.type !== 'set') return pattern;
  const anything = body.item.type === 'set' && sizeOf(body.item.set) >= sizeOf(UNIVERSE.utf8);
  if (!anything || body.min > 0 || intersect(x.set, y.set).length > 0) return pattern;

  const except = (...sets: CodeSet[]): Pattern => oneOf(subtract(UNIVERSE.utf8, union(...sets)));
  const throughX = sequence([repeat(except(x.set), 0, Infinity), repeat(x, 1, Infinity)]);
  const again = repeat(sequence([except(x.set, y.set), throughX]), 0, Infinity);
  return sequence([...items.slice(0, -3), throughX, again, y]);
}
