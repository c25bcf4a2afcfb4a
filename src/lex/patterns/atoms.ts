// The parts of a pattern that stand for one character: itself, an escape, or a class.

import {
  fromCodes,
  fromRanges,
  intersect,
  MAX_CODE_POINT,
  subtract,
  union,
  UNIVERSE,
  type CodeRange,
  type CodeSet,
  type Encoding,
} from '../../pattern/code-set.js';
import { foldCase, unicodeProperty } from '../../pattern/unicode.js';
import { strayByte } from '../file/decode.js';
import type { SourceReader } from '../file/source.js';

export interface CharacterRules {
  readonly encoding: Encoding;
  readonly caseless: boolean;
}

export const NEWLINE: CodeSet = [[0x0a, 0x0a]];

const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: /[A-Za-z0-9]/,
    alpha: /[A-Za-z]/,
    blank: /[ \t]/,
    cntrl: /[^ -~]/,
    digit: /[0-9]/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[ \t-\r]/,
    upper: /[A-Z]/,
    xdigit: /[0-9A-Fa-f]/,
  }).map(([name, members]) => {
    const ascii = Array.from({ length: 0x80 }, (_, code) => code);
    return [name, fromCodes(ascii.filter((code) => members.test(String.fromCharCode(code))))];
  }),
);

const SPELL_OUT = new Map(Object.entries({ d: '[0-9]', s: '[[:space:]]', w: '[[:alnum:]_]' }));
const USE_UNICODE = 'Add %option unicode to match characters rather than bytes.';

/**
 * The codes that a set matches. If case is ignored, the other case of each letter is added. Codes
 * that the encoding can't hold are removed.
 */
export function matchedBy(set: CodeSet, { encoding, caseless }: CharacterRules): CodeSet {
  const folding = encoding === 'utf8' ? 'unicode' : 'ascii';
  return intersect(caseless ? foldCase(set, folding) : set, UNIVERSE[encoding]);
}

/** Reads one character or escape. Under `bytes`, a character is the bytes that the file holds. */
export function readCharacter(reader: SourceReader, encoding: Encoding): number[] {
  const start = reader.offset;
  if (reader.eat(/\\(?!\n)/y)) {
    const code = readEscape(reader, start, encoding);
    if (code !== undefined) return [code];
  }
  const character = reader.eat(/[^]/uy)?.[0] ?? '';
  const code = character.codePointAt(0) ?? 0;
  const byte = strayByte(code);
  if (byte === undefined) {
    return encoding === 'utf8' ? [code] : [...new TextEncoder().encode(character)];
  }
  const meaning = encoding === 'utf8' ? 'is read as Latin-1' : 'matches only that byte';
  const message = `The byte ${character} is not UTF-8, and ${meaning}.`;
  const hint = 'Save the file as UTF-8, or write the byte as an escape.';
  reader.source.warn(start, 'lex-encoding', message, hint);
  return [byte];
}

/**
 * Warns that the character just read from `start` is several bytes, but is used as if it were one.
 */
export function warnOfSplit(reader: SourceReader, start: number, consequence: string): void {
  const message = `${reader.textFrom(start)} is several bytes, ${consequence}.`;
  reader.source.warn(start, 'lex-encoding', message, USE_UNICODE);
}

/** Reads what follows a backslash. It returns nothing if the character just stands for itself. */
function readEscape(reader: SourceReader, start: number, encoding: Encoding): number | undefined {
  let match;
  if ((match = reader.eat(/[0-7]{1,3}/y))) return parseInt(match[0], 8) & 0xff;
  if ((match = reader.eat(/x([0-9A-Fa-f]{0,2})/y))) {
    if (!match[1]) reader.source.warn(start, 'lex-escape', '\\x without digits matches NUL.');
    return parseInt(`0${match[1]}`, 16);
  }
  if ((match = reader.eat(/X([0-9A-Fa-f]{1,2})/y))) {
    const message = `As in flex, \\${match[0]} matches the letter X, and its digits are dropped.`;
    reader.source.warn(start, 'lex-flex-quirk', message, `Write \\x${match[1]}.`);
    return 'X'.charCodeAt(0);
  }
  if ((match = reader.eat(/[abtnvfr]/y))) return CONTROL_ESCAPES.get(match[0]);
  if (encoding === 'utf8' && (match = reader.eat(/u\{([^}\s]*)\}?/y))) {
    const code = Number(`0x${match[1]}`);
    if (match[0].endsWith('}') && code <= MAX_CODE_POINT) return code;
    reader.syntaxError(start, `\\${match[0]} is not a code point.`);
    return 0;
  }
  if ((match = reader.eat(/[dswDSW]|[pPu](?=\{)/y))) {
    const [letter] = match;
    const spelling = SPELL_OUT.get(letter.toLowerCase());
    const negated = letter === letter.toUpperCase();
    const hint = spelling && `Write ${negated ? spelling.replace('[', '[^') : spelling}.`;
    const message = `In Lex, \\${letter} is the plain letter ${letter}.`;
    reader.source.warn(start, 'lex-escape', message, hint ?? USE_UNICODE);
    return letter.charCodeAt(0);
  }
  return undefined;
}

/** Reads `\p{…}` or `\P{…}`, if one comes next. */
export function readProperty(reader: SourceReader, rules: CharacterRules): CodeSet | undefined {
  const start = reader.offset;
  const match = rules.encoding === 'utf8' && reader.eat(/\\([pP])\{([\w=]*)(\}?)/y);
  if (!match) return undefined;
  const [text, letter, name, closed] = match;
  const set = closed ? unicodeProperty(name) : undefined;
  if (!set) reader.syntaxError(start, `${text} is not a Unicode property.`);
  return negateIf(letter === 'P', matchedBy(set ?? [], rules), rules);
}

/** Reads `[…]`, if it comes next. */
export function readClass(reader: SourceReader, rules: CharacterRules): CodeSet | undefined {
  const start = reader.offset;
  if (!reader.eat('[')) return undefined;
  const negated = reader.eat('^') !== undefined;
  const members: CodeSet[] = [];
  do {
    if (reader.sees('\n')) {
      reader.syntaxError(start, 'This [ has no ] on its line.');
      break;
    }
    members.push(
      readPosixClass(reader, rules) ?? readProperty(reader, rules) ?? readRange(reader, rules),
    );
  } while (!reader.eat(']'));
  return negateIf(negated, fromRanges(members.flat()), rules);
}

function readPosixClass(reader: SourceReader, rules: CharacterRules): CodeSet | undefined {
  const start = reader.offset;
  const match = reader.eat(/\[:(\^?)([A-Za-z]+):\]/y);
  if (!match) return undefined;
  const [text, negated, name] = match;
  const set = POSIX_CLASSES.get(name.toLowerCase());
  if (!set) reader.syntaxError(start, `${text} is not a POSIX class.`);
  if (negated && rules.caseless && /^(upper|lower)$/i.test(name)) {
    const message = `Where case is ignored, ${text} matches nothing.`;
    reader.source.warn(start, 'lex-flex-quirk', message, 'Write [:^alpha:].');
    return [];
  }
  return negateIf(negated !== '', matchedBy(set ?? [], rules), rules);
}

/** Reads a member of a class that is one character, or two and the range between them. */
function readRange(reader: SourceReader, rules: CharacterRules): CodeSet {
  const start = reader.offset;
  const from = readMember(reader, rules.encoding);
  if (!reader.eat(/-(?![\]\n])/y)) return matchedBy(fromCodes(from), rules);
  if (readPosixClass(reader, rules) ?? readProperty(reader, rules)) {
    reader.syntaxError(start, `The range ${reader.textFrom(start)} ends in a class.`);
    return [];
  }
  const to = readMember(reader, rules.encoding);
  const range: CodeRange = [from[from.length - 1], to[0]];
  if (range[0] > range[1]) {
    reader.syntaxError(start, `The range ${reader.textFrom(start)} runs backwards.`);
    return [];
  }
  // flex folds a range only if both its ends are letters of one case: `[0-Z]` has no `a`.
  const folds =
    rules.encoding === 'utf8' || /[a-z]{2}|[A-Z]{2}/.test(String.fromCharCode(...range));
  const set = union([range], fromCodes([...from, ...to]));
  return matchedBy(set, { ...rules, caseless: rules.caseless && folds });
}

function readMember(reader: SourceReader, encoding: Encoding): number[] {
  const start = reader.offset;
  const codes = readCharacter(reader, encoding);
  if (codes.length > 1) warnOfSplit(reader, start, 'and a class matches only one of them');
  return codes;
}

function negateIf(negated: boolean, set: CodeSet, { encoding }: CharacterRules): CodeSet {
  return negated ? subtract(UNIVERSE[encoding], set) : set;
}
