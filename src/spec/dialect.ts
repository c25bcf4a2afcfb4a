// What a character or a built-in set such as `\w` matches in a dialect, which is an encoding and
// the flags that bear on characters. Patterns match units: code points, or bytes under the encoding
// `bytes`. There `é` is two units, and under the flag i, `a` is the set of `a` and `A`.

import type { AST } from '@eslint-community/regexpp';
import {
  ASCII,
  type CodeSet,
  contains,
  type Encoding,
  fromRanges,
  intersect,
  MAX_CODE_POINT,
  subtract,
  SURROGATES,
} from '../pattern/code-set.js';
import { oneOf, sequence, type Pattern } from '../pattern/pattern.js';
import { foldCase, type Folding, LINE_ENDS, whiteSpace } from '../pattern/unicode.js';
import type { Excerpt, Refusal } from './refusals.js';

export interface Dialect {
  readonly encoding: Encoding;
  readonly ignoreCase: boolean;
  /** The flag u or v. */
  readonly unicode: boolean;
}

/**
 * The flags in force at one place in a RegExp, and where to report what is refused there. A group
 * such as `(?i:…)` has a scope of its own.
 */
export interface Scope extends Dialect {
  readonly multiline: boolean;
  readonly dotAll: boolean;
  readonly unicodeSets: boolean;
  readonly refuse: (excerpt: Excerpt, refusal: Refusal) => void;
}

const span = (ends: string): [number, number] => [ends.charCodeAt(0), ends.charCodeAt(1)];

const DIGITS = fromRanges([span('09')]);
const WORD = fromRanges(['09', 'AZ', '__', 'az'].map(span));

export function isSurrogate(code: number): boolean {
  return contains(SURROGATES, code);
}

/** Everything but `set`, among what JavaScript would match one at a time: without u, UTF-16 units. */
export function complement(set: CodeSet, { encoding, unicode }: Dialect): CodeSet {
  return subtract([[0, encoding === 'bytes' ? 0xff : unicode ? MAX_CODE_POINT : 0xffff]], set);
}

/** The set with its other cases, if case is ignored. */
export function fold(set: CodeSet, dialect: Dialect): CodeSet {
  return dialect.ignoreCase ? foldCase(set, foldingOf(dialect)) : set;
}

export function foldingOf({ encoding, unicode }: Omit<Dialect, 'ignoreCase'>): Folding {
  return encoding === 'bytes' ? 'ascii' : unicode ? 'unicode' : 'legacy';
}

/** The set for `\d`, `\s` or `\w`. */
export function escapeSet(kind: AST.EscapeCharacterSet['kind'], dialect: Dialect): CodeSet {
  if (kind === 'digit') return DIGITS;
  if (kind === 'word') return fold(WORD, dialect);
  return singleUnits(whiteSpace(), dialect);
}

export function lineEnds(dialect: Dialect): CodeSet {
  return singleUnits(LINE_ENDS, dialect);
}

/** What the input holds for these characters: themselves, or under `bytes` their UTF-8. */
export function encode(codes: readonly number[], { encoding }: Dialect): readonly number[] {
  if (encoding === 'utf8') return codes;
  const encoder = new TextEncoder();
  return codes.flatMap((code) => [...encoder.encode(String.fromCodePoint(code))]);
}

/** What the input holds for one written character. Under `bytes`, `\xNN` and `\NNN` are one byte. */
export function unitsOf({ raw, value }: AST.Character, dialect: Dialect): readonly number[] {
  return /^\\[x0-7]/.test(raw) ? [value] : encode([value], dialect);
}

export function unitsPattern(units: readonly number[], dialect: Dialect): Pattern {
  return sequence(units.map((unit) => oneOf(fold([[unit, unit]], dialect))));
}

export function textPattern(codes: readonly number[], dialect: Dialect): Pattern {
  return unitsPattern(encode(codes, dialect), dialect);
}

/**
 * Keeps only ASCII under `bytes`, where a higher byte is part of a character: 0xA0 ends `à`, and is
 * no no-break space.
 */
function singleUnits(set: CodeSet, { encoding }: Dialect): CodeSet {
  return encoding === 'bytes' ? intersect(set, ASCII) : set;
}
