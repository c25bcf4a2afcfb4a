// Writes a rule as someone who wants speed would for re2c or flex, in syntax that both accept:
// `[^"]` becomes `[\x01-\x21\x23-\xff]`. A set takes every byte above ASCII or none of them, and
// NUL is left out, to mark the end of the input. That is not exact for every input, which is why
// tokens are compared before anything is timed.

import type { Rule } from '../../src/grammar/grammar.js';
import {
  type CodeSet,
  contains,
  intersect,
  REPLACEMENT_CHARACTER,
  sizeOf,
  subtract,
  union,
  UNIVERSE,
} from '../../src/pattern/code-set.js';
import { oneOf, type Pattern, repeat, sequence } from '../../src/pattern/pattern.js';

/** What no rule matches: one character, however many bytes it has. */
export const ANY_CHARACTER = String.raw`[\x01-\xbf]|[\xc0-\xff][\x80-\xbf]*`;

export function byteRegex(rule: Rule): string {
  return write(rule.firstMatch ? withoutLaziness(rule.pattern) : rule.pattern);
}

function write(pattern: Pattern): string {
  switch (pattern.type) {
    case 'set':
      return byteClass(pattern.set);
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

function byteClass(set: CodeSet): string {
  const high: CodeSet = contains(set, REPLACEMENT_CHARACTER) ? [[0x80, 0xff]] : [];
  const escape = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;
  const ranges = union(intersect(set, [[1, 0x7f]]), high).map(([first, last]) =>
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
