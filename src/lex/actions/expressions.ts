// Reads the few C expressions whose value is known without running them, such as `'+'`, `(int)
// token::NAME` and `yyleng - 1`.

import type { Cut } from '../../grammar/action.js';
import { isIdentifier } from './c-code.js';
import { readCharacter } from '../patterns/atoms.js';
import { SourceReader, Source } from '../file/source.js';

/** What an action returns. */
export type Returned =
  /** `path` is `['ns', 'NAME']` for `ns::NAME`. */
  | { readonly type: 'name'; readonly path: readonly string[] }
  | { readonly type: 'character' | 'number'; readonly text: string }
  | { readonly type: 'first-character' | 'zero' };

/** An expression as the texts of its tokens. */
export type Expression = readonly string[];

const CAST = /^\( (?:(?:unsigned|signed|int|char|long|short) ){1,3}\) |^static_cast < [\w :]+ > /;
const LENGTH = /^(?:yyleng|YYLeng \( \)|strlen \( yytext \))$/;
const FIRST_CHARACTER = /^(?:(?:yytext|YYText \( \)) \[ 0 \]|\* (?:yytext|YYText \( \)))$/;
const SCANNER_VARIABLES = ['yytext', 'yyleng', 'yylineno', 'yylval', 'YY_START', 'YYSTATE'];
const MOST_WRAPPERS = 16;

export function parseReturned(expression: Expression): Returned | undefined {
  const words = unwrap(split(unwrap(expression), ',').at(-1) ?? []);
  const text = words.join(' ');
  if (FIRST_CHARACTER.test(text)) return { type: 'first-character' };
  if (text === 'YY_NULL' || text === 'NULL') return { type: 'zero' };
  const number = parseInteger(words);
  if (number !== undefined) {
    return number === 0 ? { type: 'zero' } : { type: 'number', text: String(number) };
  }
  if (words.length === 1 && text.startsWith("'")) return parseCharacter(text);
  const path = split(words[0] === '::' ? words.slice(1) : words, '::').map((part) =>
    part.join(' '),
  );
  const constant = path.every(isIdentifier) && !SCANNER_VARIABLES.includes(text);
  return constant ? { type: 'name', path } : undefined;
}

/** Reads the argument of `yyless`: `k` keeps that many characters, and `yyleng - k` drops them. */
export function parseCut(expression: Expression): Cut | undefined {
  const [first, ...rest] = split(unwrap(expression), '-');
  const drops = LENGTH.test(unwrap(first).join(' '));
  if (rest.length > Number(drops)) return undefined;
  const count = parseInteger(drops ? (rest[0] ?? ['0']) : first);
  return count === undefined ? undefined : { type: drops ? 'drop' : 'keep', count };
}

export function parseInteger(expression: Expression): number | undefined {
  const match = /^(- )?(?:0([0-7]+)|(0x[\da-f]+|\d+))[ul]*$/i.exec(unwrap(expression).join(' '));
  if (!match) return undefined;
  const [, minus, octal, other] = match;
  const value = octal ? parseInt(octal, 8) : Number(other);
  return value < 2 ** 31 ? (minus ? -value : value) : undefined;
}

/** Splits at each `separator` that is outside parentheses. */
export function split(expression: Expression, separator: string): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of expression) {
    if (word === '(') depth++;
    if (word === ')') depth--;
    if (word === separator && depth === 0) parts.push([]);
    else parts[parts.length - 1].push(word);
  }
  return parts;
}

/** Takes off enclosing parentheses and casts to integers. */
export function unwrap(expression: Expression): Expression {
  for (let round = 0; round < MOST_WRAPPERS; round++) {
    const cast = CAST.exec(expression.join(' '))?.[0];
    if (cast) expression = expression.slice(cast.trim().split(' ').length);
    else if (expression[0] === '(' && isGroup(expression)) expression = expression.slice(1, -1);
    else break;
  }
  return expression;
}

function isGroup(expression: Expression): boolean {
  let depth = 0;
  const closer = expression.findIndex((word) => {
    depth += Number(word === '(') - Number(word === ')');
    return depth === 0;
  });
  return closer === expression.length - 1;
}

/** Reads a character constant such as `'\n'`, whose escapes are those of a Lex pattern. */
function parseCharacter(constant: string): Returned | undefined {
  const reader = new SourceReader(new Source(constant, ''), 1);
  const [code] = readCharacter(reader, 'utf8');
  if (!reader.eat("'\n")) return undefined;
  return code === 0 ? { type: 'zero' } : { type: 'character', text: String.fromCodePoint(code) };
}
