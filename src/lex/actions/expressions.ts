// Reads the few C expressions whose value is known without running them, such as `'+'`, `(int)
// token::NAME` and `yytext[0]`.

import type { ExpandedToken } from '../c/macros.js';
import { isIdentifier, isName, spell } from '../c/tokens.js';
import { variableName } from '../c/variables.js';
import { readCharacter } from '../patterns/atoms.js';
import { SourceReader, Source } from '../file/source.js';

/** What an action returns. */
export type Returned =
  /** `path` is `['ns', 'NAME']` for `ns::NAME`. */
  | { readonly type: 'name'; readonly path: readonly string[] }
  | { readonly type: 'character' | 'number'; readonly text: string }
  | { readonly type: 'first-character' | 'zero' };

export type Expression = readonly ExpandedToken[];

/** What the rest of the file says of the names in an expression. */
export interface Names {
  isVariable(name: string): boolean;
  /** Whether the file defines this function `make_X`, and it gives no token but `X`. */
  isMaker(name: string): boolean;
}

const CAST = /^\( (?:(?:unsigned|signed|int|char|long|short) ){1,3}\) |^static_cast < [\w :]+ > /;
const FIRST_CHARACTER = /^(?:(?:yytext|\( yytext \)) \[ 0 \]|\* (?:yytext|\( yytext \)))$/;
const SCANNER_VARIABLE = /^(?:yy(?:text|leng|lineno|column|lval|char|_act|_start)|YY_START)$/;
const NULL = /^(?:YY_)?NULL$/;
const ARITHMETIC = /^(?:[\d'].*|[-+*/%&|^~()]|<<|>>|::)$/;
/** The most parentheses, casts and the like that are looked through, which keeps the time linear. */
export const MOST_WRAPPERS = 16;

/** Reads the operand of the `return` that is `keyword`. Returns nothing if it must be computed. */
export function parseReturned(
  keyword: ExpandedToken,
  operand: Expression,
  names: Names,
): Returned | undefined {
  const value = valueOf(operand);
  const choices = choicesOf(value)?.map((choice) => parseReturned(keyword, choice, names));
  if (choices)
    return new Set(choices.map((it) => JSON.stringify(it))).size === 1 ? choices[0] : undefined;

  const text = spell(value);
  const isConstant = (name: string): boolean =>
    !SCANNER_VARIABLE.test(name) && !names.isVariable(name);
  if (FIRST_CHARACTER.test(text)) return { type: 'first-character' };
  if (NULL.test(text)) return { type: 'zero' };
  const path = parsePath(value);
  if (path) return isConstant(variableName(path)) ? { type: 'name', path } : undefined;

  const name = nameOfConstant(keyword, value, isConstant) ?? madeSymbol(value, names);
  if (name !== undefined) return { type: 'name', path: [name] };
  const number = parseInteger(value);
  if (number !== undefined) {
    return number === 0 ? { type: 'zero' } : { type: 'number', text: String(number) };
  }
  return value.length === 1 && text.startsWith("'") ? parseCharacter(text) : undefined;
}

/** The name that Bison gives the C++ function which makes a token. */
export function makerOf(token: Returned): string | undefined {
  return token.type === 'name' ? `make_${token.path.at(-1)}` : undefined;
}

export function parseInteger(expression: Expression): number | undefined {
  const match = /^(- )?(?:0([0-7]+)|(0x[\da-f]+|\d+))[ul]*$/i.exec(spell(unwrap(expression)));
  if (!match) return undefined;
  const [, minus, octal, other] = match;
  const value = octal ? parseInt(octal, 8) : Number(other);
  return value < 2 ** 31 ? (minus ? -value : value) : undefined;
}

/** Splits at each `separator` that is outside parentheses. */
export function split(expression: Expression, separator: string): Expression[] {
  const parts: ExpandedToken[][] = [[]];
  let depth = 0;
  for (const token of expression) {
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (token.text === separator && depth === 0) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** Takes off enclosing parentheses and casts to integers. */
export function unwrap(expression: Expression): Expression {
  for (let round = 0; round < MOST_WRAPPERS; round++) {
    if (!/^(?:\(|static_cast)$/.test(expression[0]?.text ?? '')) break;
    const cast = CAST.exec(spell(expression))?.[0];
    if (cast) expression = expression.slice(cast.trim().split(' ').length);
    else if (isGroup(expression)) expression = expression.slice(1, -1);
    else break;
  }
  return expression;
}

/** The part of an expression that gives it its value: `NAME` in `(count++, last = NAME)`. */
function valueOf(expression: Expression): Expression {
  for (let round = 0; round < MOST_WRAPPERS; round++) {
    const last = split(unwrap(expression), ',').at(-1)!;
    const value = split(last, '?').length > 1 ? last : split(last, '=').at(-1)!;
    if (value.length === expression.length) break;
    expression = value;
  }
  return expression;
}

/** The values between which `a ? B : c ? D : E` chooses, if the expression is of that form. */
function choicesOf(expression: Expression): Expression[] | undefined {
  const parts = split(expression, ':').map((part) => split(part, '?'));
  const isChain = parts.every(({ length }, index) => length === (index < parts.length - 1 ? 2 : 1));
  return isChain && parts.length > 1 ? parts.map((part) => part.at(-1)!) : undefined;
}

/** Reads a name that may be qualified, such as `ns::NAME`. */
function parsePath(expression: Expression): string[] | undefined {
  const path = split(expression.slice(expression[0]?.text === '::' ? 1 : 0), '::').map(spell);
  return path.every(isIdentifier) ? path : undefined;
}

/**
 * The name of the macro that stands for a constant value. After `#define NUM 257`, `return NUM;`
 * gives the type `NUM`, not `257`. A macro that holds the `return` too does not name the value.
 */
function nameOfConstant(
  keyword: ExpandedToken,
  value: Expression,
  isConstant: (name: string) => boolean,
): string | undefined {
  const isFixed = value.every(({ text }, index) =>
    isIdentifier(text)
      ? isConstant(text) && !(isName(text) && value[index + 1]?.text === '(')
      : ARITHMETIC.test(text),
  );
  if (!isFixed) return undefined;
  return value[0]?.macros.findLast(
    (macro) =>
      !macro.parameters &&
      !NULL.test(macro.name) &&
      !keyword.macros.includes(macro) &&
      value.every(({ macros }) => macros.includes(macro)),
  )?.name;
}

/**
 * The `X` of `yy::parser::make_X(…)`, which is how Bison's C++ parsers make a token. Other functions
 * have such names too, as `std::make_pair` has, so `X` must be in capitals or the class a parser.
 */
function madeSymbol(value: Expression, names: Names): string | undefined {
  const open = value.findIndex(({ text }) => text === '(');
  if (open < 0 || !isGroup(value.slice(open))) return undefined;
  const [maker = '', owner] = parsePath(value.slice(0, open))?.reverse() ?? [];
  const symbol = /^make_(\w+)$/.exec(maker)?.[1];
  if (symbol === undefined) return undefined;
  if (owner === undefined) return names.isMaker(maker) ? symbol : undefined;
  return /parser$/i.test(owner) || !/[a-z]/.test(symbol) ? symbol : undefined;
}

/** Whether an expression is all in one pair of parentheses. */
function isGroup(expression: Expression): boolean {
  let depth = 0;
  const closer = expression.findIndex(({ text }) => {
    depth += Number(text === '(') - Number(text === ')');
    return depth === 0;
  });
  return closer > 0 && closer === expression.length - 1;
}

/** Reads a character constant such as `'\n'`, whose escapes are those of a Lex pattern. */
function parseCharacter(constant: string): Returned | undefined {
  const reader = new SourceReader(new Source(constant, ''), 1);
  const [code] = readCharacter(reader, 'utf8');
  if (!reader.eat("'\n")) return undefined;
  return code === 0 ? { type: 'zero' } : { type: 'character', text: String.fromCodePoint(code) };
}
