// Splits a Lex pattern into operators and atoms, which are characters, classes and quoted strings:
// `"if"|[a-z]+` is an atom, `|`, an atom and a repeat. Flags such as `(?i:` are applied here, so an
// atom is already a finished Pattern.

import { subtract, union, UNIVERSE, type CodeSet } from '../../pattern/code-set.js';
import { oneOf, sequence, type Pattern } from '../../pattern/pattern.js';
import {
  matchedBy,
  NEWLINE,
  readCharacter,
  readClass,
  readProperty,
  warnOfSplit,
  type CharacterRules,
} from './atoms.js';
import { nameOfOddSpace, ODD_SPACE } from '../file/spaces.js';
import type { SourceReader } from '../file/source.js';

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

const ACTION = String.raw`%?\{(?![\w,+-]+\})|/[*/]|;|(?:return|BEGIN|ECHO|REJECT)\b|\w+\(.*;|\|[ \t]*\n`;
const SPACES_BEFORE_ACTION = new RegExp(`${ODD_SPACE}{1,200}(?=${ACTION})`, 'uy');

/** Reads up to the white space that ends a pattern, or to `end`. */
export function readPatternTokens(
  reader: SourceReader,
  outermost: Flags,
  end: number,
): PatternToken[] {
  const tokens: PatternToken[] = [];
  const enclosing: Flags[] = [];
  let flags = outermost;
  for (;;) {
    skipBlanksAndComments(reader, flags);
    const offset = reader.offset;
    if (offset >= end || reader.sees(/[ \t\n]/y)) return tokens;
    if (endsAtOddSpace(reader, tokens.length > 0)) return tokens;
    const inner = reader.eat('(') ? readFlags(reader, flags) : undefined;
    if (!inner) reader.offset = offset;
    for (const meaning of inner ? [{ type: '(' } as const] : readToken(reader, flags)) {
      tokens.push({ ...meaning, offset });
      if (meaning.type === '(') enclosing.push(flags);
      if (meaning.type === ')') flags = enclosing.pop() ?? flags;
    }
    flags = inner ?? flags;
  }
}

/** Reads the `?i-s:` with which a group may begin, and returns the flags inside the group. */
export function readFlags(reader: SourceReader, outer: Flags): Flags | undefined {
  const header = reader.eat(/\?([isx]*)(?:-([isx]*))?:/iy);
  return header && setFlags(setFlags(outer, header[1], true), header[2] ?? '', false);
}

/**
 * Reports a character that looks like a space, if one comes next. flex takes it into the pattern. If
 * an action follows it, that can't be meant, so this moves past it and the pattern ends.
 */
function endsAtOddSpace(reader: SourceReader, hasBegun: boolean): boolean {
  const name = nameOfOddSpace(reader.source.text[reader.offset]);
  if (name === undefined) return false;
  const start = reader.offset;
  if (hasBegun && reader.eat(SPACES_BEFORE_ACTION)) {
    const message = `${name} stands before this action, but only a space or a tab ends a pattern.`;
    reader.syntaxError(start, message, 'Replace it by a space.');
    return true;
  }
  if (nameOfOddSpace(reader.source.text[start - 1] ?? '') === undefined) {
    const hint = 'Replace it by a space, or put it in quotes if it is to be matched.';
    reader.source.warn(start, 'lex-encoding', `${name} is part of this pattern.`, hint);
  }
  return false;
}

function setFlags(flags: Flags, letters: string, on: boolean): Flags {
  const named = Object.entries(FLAG_LETTERS).filter(([letter]) =>
    letters.toLowerCase().includes(letter),
  );
  return { ...flags, ...Object.fromEntries(named.map(([, flag]) => [flag, on])) };
}

function skipBlanksAndComments(reader: SourceReader, { extended }: Flags): void {
  let skipped;
  do {
    skipped =
      reader.skipBlock('(?#', ')') ||
      (extended && (reader.eat(/[ \t]+|\n(?!%%)/y) ?? reader.skipBlock('/*', '*/')));
  } while (skipped);
}

function readToken(reader: SourceReader, flags: Flags): Meaning[] {
  const start = reader.offset;
  const badGroup = reader.eat(/\(\?(?:<?[=!]|[\w-]*:?)/y);
  if (badGroup) {
    const hint = 'The flags of a group are i, s and x, as in (?i:…). For lookahead, write a/b.';
    reader.syntaxError(start, `Lex has no group that begins with ${badGroup[0]}.`, hint);
    return [{ type: '(' }];
  }
  for (const type of OPERATORS) if (reader.eat(type)) return [{ type }];
  for (const [sign, min, max] of REPEATS) {
    if (reader.eat(sign)) return [{ type: 'repeat', min, max }];
  }
  if (reader.sees(/[{}]/y)) return [readBraces(reader, flags)];
  return readAtoms(reader, flags).map((pattern) => ({ type: 'atom', pattern }));
}

function readBraces(reader: SourceReader, flags: Flags): Meaning {
  const start = reader.offset;
  const name = reader.eat(/\{([A-Za-z_][\w-]*)\}/y)?.[1];
  if (name !== undefined) return { type: 'name', name, flags };

  const count = reader.eat(/\{(\d+)(,(\d*))?\}/y);
  if (count) {
    const [text, low, comma, high] = count;
    const min = parseCount(low);
    const max = !comma ? min : high ? parseCount(high) : Infinity;
    if (min > max) reader.syntaxError(start, `The count ${text} runs backwards.`);
    return { type: 'count', min: Math.min(min, max), max };
  }

  if (reader.eat(/\{[-+]\}/y)) {
    reader.syntaxError(start, `${reader.textFrom(start)} needs a class in brackets on its left.`);
  } else {
    reader.eat(/\{[\w,-]*\}?|\}/y);
    const message = `${reader.textFrom(start)} is neither a {name} nor a count such as {2,3}.`;
    reader.syntaxError(start, message, 'To match a brace, put it in quotes.');
  }
  return { type: 'atom', pattern: oneOf([]) };
}

/** A count with very many digits would become Infinity, which means "no bound", so it is clamped. */
function parseCount(digits: string): number {
  return Math.min(Number(digits), Number.MAX_SAFE_INTEGER);
}

/** Reads one atom. A character of several bytes gives an atom for each byte. */
function readAtoms(reader: SourceReader, flags: Flags): Pattern[] {
  const start = reader.offset;
  if (reader.eat('"')) return [readString(reader, start, flags)];
  if (reader.eat('.')) {
    return [oneOf(subtract(UNIVERSE[flags.encoding], flags.dotAll ? [] : NEWLINE))];
  }
  const set = readClassExpression(reader, flags) ?? readProperty(reader, flags);
  if (set) return [oneOf(set)];
  const atoms = readLiteral(reader, flags);
  if (atoms.length > 1 && reader.sees(/[*+?]|\{\d/y)) {
    warnOfSplit(reader, start, 'and only the last is repeated');
  }
  return atoms;
}

function readLiteral(reader: SourceReader, flags: Flags): Pattern[] {
  const codes = readCharacter(reader, flags.encoding);
  return codes.map((code) => oneOf(matchedBy([[code, code]], flags)));
}

function readString(reader: SourceReader, start: number, flags: Flags): Pattern {
  const items: Pattern[] = [];
  while (!reader.eat('"')) {
    if (reader.sees('\n')) {
      reader.syntaxError(start, 'This string has no closing quote on its line.');
      break;
    }
    items.push(...readLiteral(reader, flags));
  }
  return sequence(items);
}

/** Reads classes joined by `{-}` and `{+}`, which apply from left to right. */
function readClassExpression(reader: SourceReader, flags: Flags): CodeSet | undefined {
  let set = readClass(reader, flags);
  while (set) {
    skipBlanksAndComments(reader, flags);
    const start = reader.offset;
    const operator = reader.eat(/\{[-+]\}/y)?.[0];
    if (!operator) break;
    skipBlanksAndComments(reader, flags);
    const right = readClass(reader, flags);
    if (!right) reader.syntaxError(start, `${operator} needs a class in brackets on its right.`);
    else set = operator === '{-}' ? subtract(set, right) : union(set, right);
  }
  return set;
}
