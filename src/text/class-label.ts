// Writes a set of characters as a RegExp would have it, such as `[^0-9]`, to label an edge.

import {
  type CodeRange,
  type CodeSet,
  type Encoding,
  intersect,
  sizeOf,
  subtract,
  UNIVERSE,
} from '../pattern/code-set.js';
import { whiteSpace } from '../pattern/unicode.js';
import { escape, printable } from './printable.js';

/** A Unicode property has hundreds of ranges. The first few say enough. */
const MOST_RANGES = 12;
const RANGES_WHEN_ABRIDGED = 6;
/**
 * Combining marks and right-to-left letters, which would join or reorder their neighbours in a
 * label.
 */
const UNRULY = /[\p{M}\u0590-\u08ff\ufb1d-\ufefc]/u;
/** Written out, `\s` takes ten ranges. */
const SPACE = whiteSpace();

export function classLabel(set: CodeSet, encoding: Encoding): string {
  const members = intersect(set, UNIVERSE[encoding]);
  const others = subtract(UNIVERSE[encoding], members);
  if (others.length === 0) return 'any';
  if (sizeOf(members) === 1) {
    const character = show(members[0][0], encoding);
    // Alone, a space can't be seen, a dot reads as any character, and an epsilon as an empty move.
    return /^[ .ε]$/.test(character) ? `[${character}]` : character;
  }
  const negated = others.length < members.length;
  const listed = negated ? others : members;
  const hasSpace = subtract(SPACE, listed).length === 0;
  const rest = hasSpace ? subtract(listed, SPACE) : listed;
  if (rest.length === 0) return negated ? '\\S' : '\\s';
  const isShorter = rest.length < listed.length;
  const text = isShorter ? `\\s${showRanges(rest, encoding)}` : showRanges(listed, encoding);
  return `[${negated ? '^' : ''}${text}]`;
}

function showRanges(ranges: readonly CodeRange[], encoding: Encoding): string {
  const member = (code: number): string => show(code, encoding).replace(/^[\\\]^-]$/, '\\$&');
  const shown = ranges.length > MOST_RANGES ? ranges.slice(0, RANGES_WHEN_ABRIDGED) : ranges;
  const text = shown.map(([first, last]) =>
    first === last ? member(first) : member(first) + (last > first + 1 ? '-' : '') + member(last),
  );
  const rest = ranges.length - shown.length;
  return text.join('') + (rest > 0 ? ` … ${rest} more` : '');
}

function show(code: number, encoding: Encoding): string {
  const character = String.fromCodePoint(code);
  const isRawByte = encoding === 'bytes' && code > 0x7f;
  return isRawByte || UNRULY.test(character) ? escape(code) : printable(character);
}
