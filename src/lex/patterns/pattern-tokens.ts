// Splits a pattern into atoms and operators. Flags such as `(?i:` are applied here, so an atom is
// already a finished Pattern.

import { subtract, union, UNIVERSE, type CodeSet } from '../../pattern/code-set.js';
import { oneOf, sequence, type Pattern } from '../../pattern/pattern.js';
import {
  matching,
  NEWLINE,
  readCharacter,
  readClass,
  readProperty,
  warnOfSplit,
  type CharacterRules,
} from './atoms.js';
import type { Scanner } from '../file/source.js';

export interface Flags extends CharacterRules {
  readonly dotAll: boolean;
  /** White space and comments are no part of the pattern. */
  readonly extended: boolean;
}

type Meaning =
  | { readonly type: 'atom'; readonly pattern: Pattern }
  | { readonly type: 'name'; readonly name: string; readonly flags: Flags }
  | { readonly type: 'repeat' | 'count'; readonly min: number; readonly max: number }
  | { readonly type: '(' | ')' | '|' | '/' | '^' | '$' };

export type PatternToken = Meaning & { readonly offset: number };

const OPERATORS = ['(', ')', '|', '/', '^', '$'] as const;

const REPEATS = [
  ['*', 0, Infinity],
  ['+', 1, Infinity],
  ['?', 0, 1],
] as const;

const FLAG_LETTERS = { i: 'caseless', s: 'dotAll', x: 'extended' } as const;

/** Reads up to the white space that ends a pattern, or to `end`. */
export function readPatternTokens(scanner: Scanner, outermost: Flags, end: number): PatternToken[] {
  const tokens: PatternToken[] = [];
  const enclosing: Flags[] = [];
  let flags = outermost;
  for (;;) {
    skipLayout(scanner, flags);
    const offset = scanner.offset;
    if (offset >= end || scanner.sees(/[ \t\n]/y)) return tokens;
    const header = scanner.eat(/\(\?([isx]*)(?:-([isx]*))?:/y);
    for (const meaning of header ? [{ type: '(' } as const] : readToken(scanner, flags)) {
      tokens.push({ ...meaning, offset });
      if (meaning.type === '(') enclosing.push(flags);
      if (meaning.type === ')') flags = enclosing.pop() ?? flags;
    }
    if (header) flags = setFlags(setFlags(flags, header[1], true), header[2] ?? '', false);
  }
}

function setFlags(flags: Flags, letters: string, on: boolean): Flags {
  const named = Object.entries(FLAG_LETTERS).filter(([letter]) => letters.includes(letter));
  return { ...flags, ...Object.fromEntries(named.map(([, flag]) => [flag, on])) };
}

function skipLayout(scanner: Scanner, { extended }: Flags): void {
  let skipped;
  do {
    skipped =
      scanner.skipBlock('(?#', ')') ||
      (extended && (scanner.eat(/[ \t]+|\n(?!%%)/y) ?? scanner.skipBlock('/*', '*/')));
  } while (skipped);
}

function readToken(scanner: Scanner, flags: Flags): Meaning[] {
  const start = scanner.offset;
  const badGroup = scanner.eat(/\(\?(?:<?[=!]|[\w-]*:?)/y);
  if (badGroup) {
    const hint = 'The flags of a group are i, s and x, as in (?i:…). For lookahead, write a/b.';
    scanner.syntaxError(start, `Lex has no group that begins with ${badGroup[0]}.`, hint);
    return [{ type: '(' }];
  }
  for (const type of OPERATORS) if (scanner.eat(type)) return [{ type }];
  for (const [sign, min, max] of REPEATS) {
    if (scanner.eat(sign)) return [{ type: 'repeat', min, max }];
  }
  if (scanner.sees(/[{}]/y)) return [readBraces(scanner, flags)];
  return readAtoms(scanner, flags).map((pattern) => ({ type: 'atom', pattern }));
}

function readBraces(scanner: Scanner, flags: Flags): Meaning {
  const start = scanner.offset;
  const name = scanner.eat(/\{([A-Za-z_][\w-]*)\}/y)?.[1];
  if (name !== undefined) return { type: 'name', name, flags };

  const count = scanner.eat(/\{(\d+)(,(\d*))?\}/y);
  if (count) {
    const [text, low, comma, high] = count;
    const min = parseCount(low);
    const max = !comma ? min : high ? parseCount(high) : Infinity;
    if (min > max) scanner.syntaxError(start, `The count ${text} runs backwards.`);
    return { type: 'count', min: Math.min(min, max), max };
  }

  if (scanner.eat(/\{[-+]\}/y)) {
    scanner.syntaxError(start, `${scanner.textFrom(start)} needs a class in brackets on its left.`);
  } else {
    scanner.eat(/\{[\w,-]*\}?|\}/y);
    const message = `${scanner.textFrom(start)} is neither a {name} nor a count such as {2,3}.`;
    scanner.syntaxError(start, message, 'To match a brace, put it in quotes.');
  }
  return { type: 'atom', pattern: oneOf([]) };
}

/** However many digits it has, a count must not read as "no bound". */
function parseCount(digits: string): number {
  return Math.min(Number(digits), Number.MAX_SAFE_INTEGER);
}

/** One atom, unless it is a character of several bytes. */
function readAtoms(scanner: Scanner, flags: Flags): Pattern[] {
  const start = scanner.offset;
  if (scanner.eat('"')) return [readString(scanner, start, flags)];
  if (scanner.eat('.')) {
    return [oneOf(subtract(UNIVERSE[flags.encoding], flags.dotAll ? [] : NEWLINE))];
  }
  const set = readClassExpression(scanner, flags) ?? readProperty(scanner, flags);
  if (set) return [oneOf(set)];
  const atoms = readLiteral(scanner, flags);
  if (atoms.length > 1 && scanner.sees(/[*+?]|\{\d/y)) {
    warnOfSplit(scanner, start, 'and only the last is repeated');
  }
  return atoms;
}

function readLiteral(scanner: Scanner, flags: Flags): Pattern[] {
  const codes = readCharacter(scanner, flags.encoding);
  return codes.map((code) => oneOf(matching([[code, code]], flags)));
}

function readString(scanner: Scanner, start: number, flags: Flags): Pattern {
  const characters: Pattern[] = [];
  while (!scanner.eat('"')) {
    if (scanner.sees('\n')) {
      scanner.syntaxError(start, 'This string has no closing quote on its line.');
      break;
    }
    characters.push(...readLiteral(scanner, flags));
  }
  return sequence(characters);
}

/** Reads classes joined by `{-}` and `{+}`, which apply from left to right. */
function readClassExpression(scanner: Scanner, flags: Flags): CodeSet | undefined {
  let set = readClass(scanner, flags);
  while (set) {
    skipLayout(scanner, flags);
    const start = scanner.offset;
    const operator = scanner.eat(/\{[-+]\}/y)?.[0];
    if (!operator) break;
    skipLayout(scanner, flags);
    const right = readClass(scanner, flags);
    if (!right) scanner.syntaxError(start, `${operator} needs a class in brackets on its right.`);
    else set = operator === '{-}' ? subtract(set, right) : union(set, right);
  }
  return set;
}
