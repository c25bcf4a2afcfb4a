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
import type { Scanner } from '../file/source.js';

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

/** What a set matches: its other cases too if need be, and only what input can hold. */
export function matching(set: CodeSet, { encoding, caseless }: CharacterRules): CodeSet {
  const folding = encoding === 'utf8' ? 'unicode' : 'ascii';
  return intersect(caseless ? foldCase(set, folding) : set, UNIVERSE[encoding]);
}

/** Reads one character or escape. Under `bytes`, a character is the bytes that the file holds. */
export function readCharacter(scanner: Scanner, encoding: Encoding): number[] {
  const start = scanner.offset;
  if (scanner.eat(/\\(?!\n)/y)) {
    const code = readEscape(scanner, start, encoding);
    if (code !== undefined) return [code];
  }
  const character = scanner.eat(/[^]/uy)?.[0] ?? '';
  const code = character.codePointAt(0) ?? 0;
  const byte = strayByte(code);
  if (byte === undefined) {
    return encoding === 'utf8' ? [code] : [...new TextEncoder().encode(character)];
  }
  const meaning = encoding === 'utf8' ? 'is read as Latin-1' : 'matches only that byte';
  const message = `The byte ${character} is not UTF-8, and ${meaning}.`;
  const hint = 'Save the file as UTF-8, or write the byte as an escape.';
  scanner.source.warn(start, 'lex-encoding', message, hint);
  return [byte];
}

/** For a character of several bytes that was read from `start`, where one byte is meant. */
export function warnOfSplit(scanner: Scanner, start: number, consequence: string): void {
  const message = `${scanner.textFrom(start)} is several bytes, ${consequence}.`;
  scanner.source.warn(start, 'lex-encoding', message, USE_UNICODE);
}

/** Reads what follows a backslash, unless that stands for itself. */
function readEscape(scanner: Scanner, start: number, encoding: Encoding): number | undefined {
  let match;
  if ((match = scanner.eat(/[0-7]{1,3}/y))) return parseInt(match[0], 8) & 0xff;
  if ((match = scanner.eat(/x([0-9A-Fa-f]{0,2})/y))) {
    if (!match[1]) scanner.source.warn(start, 'lex-escape', '\\x without digits matches NUL.');
    return parseInt(`0${match[1]}`, 16);
  }
  if ((match = scanner.eat(/[abtnvfr]/y))) return CONTROL_ESCAPES.get(match[0]);
  if (encoding === 'utf8' && (match = scanner.eat(/u\{([^}\s]*)\}?/y))) {
    const code = Number(`0x${match[1]}`);
    if (match[0].endsWith('}') && code <= MAX_CODE_POINT) return code;
    scanner.syntaxError(start, `\\${match[0]} is not a code point.`);
    return 0;
  }
  if ((match = scanner.eat(/[dswDSW]|[pPu](?=\{)/y))) {
    const [letter] = match;
    const spelling = SPELL_OUT.get(letter.toLowerCase());
    const negated = letter === letter.toUpperCase();
    const hint = spelling && `Write ${negated ? spelling.replace('[', '[^') : spelling}.`;
    const message = `In Lex, \\${letter} is the plain letter ${letter}.`;
    scanner.source.warn(start, 'lex-escape', message, hint ?? USE_UNICODE);
    return letter.charCodeAt(0);
  }
  return undefined;
}

/** Reads `\p{…}` or `\P{…}`, if one comes next. */
export function readProperty(scanner: Scanner, rules: CharacterRules): CodeSet | undefined {
  const start = scanner.offset;
  const match = rules.encoding === 'utf8' && scanner.eat(/\\([pP])\{([\w=]*)(\}?)/y);
  if (!match) return undefined;
  const [text, letter, name, closed] = match;
  const set = closed ? unicodeProperty(name) : undefined;
  if (!set) scanner.syntaxError(start, `${text} is not a Unicode property.`);
  return negateIf(letter === 'P', matching(set ?? [], rules), rules);
}

/** Reads `[…]`, if it comes next. */
export function readClass(scanner: Scanner, rules: CharacterRules): CodeSet | undefined {
  const start = scanner.offset;
  if (!scanner.eat('[')) return undefined;
  const negated = scanner.eat('^') !== undefined;
  const members: CodeSet[] = [];
  do {
    if (scanner.sees('\n')) {
      scanner.syntaxError(start, 'This [ has no ] on its line.');
      break;
    }
    members.push(
      readPosixClass(scanner, rules) ?? readProperty(scanner, rules) ?? readRange(scanner, rules),
    );
  } while (!scanner.eat(']'));
  return negateIf(negated, fromRanges(members.flat()), rules);
}

function readPosixClass(scanner: Scanner, rules: CharacterRules): CodeSet | undefined {
  const start = scanner.offset;
  const match = scanner.eat(/\[:(\^?)([A-Za-z]+):\]/y);
  if (!match) return undefined;
  const [text, negated, name] = match;
  const set = POSIX_CLASSES.get(name.toLowerCase());
  if (!set) scanner.syntaxError(start, `${text} is not a POSIX class.`);
  if (negated && rules.caseless && /^(upper|lower)$/i.test(name)) {
    const message = `Where case is ignored, ${text} matches nothing.`;
    scanner.source.warn(start, 'lex-flex-quirk', message, 'Write [:^alpha:].');
    return [];
  }
  return negateIf(negated !== '', matching(set ?? [], rules), rules);
}

/** Reads a member of a class that is one character, or two and the range between them. */
function readRange(scanner: Scanner, rules: CharacterRules): CodeSet {
  const start = scanner.offset;
  const from = readMember(scanner, rules.encoding);
  if (!scanner.eat(/-(?![\]\n])/y)) return matching(fromCodes(from), rules);
  if (readPosixClass(scanner, rules) ?? readProperty(scanner, rules)) {
    scanner.syntaxError(start, `The range ${scanner.textFrom(start)} ends in a class.`);
    return [];
  }
  const to = readMember(scanner, rules.encoding);
  const range: CodeRange = [from[from.length - 1], to[0]];
  if (range[0] > range[1]) {
    scanner.syntaxError(start, `The range ${scanner.textFrom(start)} runs backwards.`);
    return [];
  }
  // flex folds a range only if both its ends are letters of one case: `[0-Z]` has no `a`.
  const folds =
    rules.encoding === 'utf8' || /[a-z]{2}|[A-Z]{2}/.test(String.fromCharCode(...range));
  const set = union([range], fromCodes([...from, ...to]));
  return matching(set, { ...rules, caseless: rules.caseless && folds });
}

function readMember(scanner: Scanner, encoding: Encoding): number[] {
  const start = scanner.offset;
  const codes = readCharacter(scanner, encoding);
  if (codes.length > 1) warnOfSplit(scanner, start, 'and a class matches only one of them');
  return codes;
}

function negateIf(negated: boolean, set: CodeSet, { encoding }: CharacterRules): CodeSet {
  return negated ? subtract(UNIVERSE[encoding], set) : set;
}
