// Just enough of C and C++ to find where an action ends, and to split it into tokens.

import type { Scanner } from '../file/source.js';

export interface CodeToken {
  /** Of a preprocessor line, only the directive: `#ifdef`. */
  readonly text: string;
  readonly offset: number;
}

const DIRECTIVE = /(?<=\n[ \t]*)#[ \t]*(\w*)/y;
const WORD_OR_OPERATOR = /[\w$]+|::|->|&&|\|\||<<|>>|\+\+|--|[-+*/&|^<>=!]=|[^]/uy;

/** Reads code up to the first line end outside braces, or a block from `%{` to `%}`. */
export function readCode(scanner: Scanner): CodeToken[] {
  const start = scanner.offset;
  const fenced = scanner.eat('%{') !== undefined;
  const tokens: CodeToken[] = [];
  let depth = 0;
  for (;;) {
    skipComments(scanner);
    if (fenced ? scanner.eat('%}') : depth <= 0 && (scanner.done || scanner.sees('\n'))) break;
    // Stopping at `%%` keeps user code out of an action that lacks a brace.
    if (scanner.done || scanner.sees('\n%%')) {
      scanner.syntaxError(start, fenced ? 'This %{ has no %}.' : 'This action has a { with no }.');
      tokens.length = 0;
      break;
    }
    if (scanner.eat('\n')) continue;
    const token = readToken(scanner);
    if (token.text === '{') depth++;
    if (token.text === '}') depth--;
    tokens.push(token);
  }
  scanner.skipPast('\n');
  return tokens;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

function skipComments(scanner: Scanner): void {
  do scanner.eat(/[^\S\n]+/y);
  while (scanner.skipBlock('/*', '*/') || scanner.eat('\\\n'));
  scanner.eat(/\/\/[^\n]*/y);
}

function readToken(scanner: Scanner): CodeToken {
  const offset = scanner.offset;
  const directive = scanner.sees('#') && scanner.eat(DIRECTIVE);
  if (directive) {
    while (scanner.eat(/[^\n]*\\\n/y));
    scanner.eat(/[^\n]*/y);
    return { text: `#${directive[1]}`, offset };
  }
  const quote = scanner.eat(/["']/y)?.[0];
  if (quote) {
    // Like flex, this lets the end of the line close a quote.
    while (!scanner.eat(quote) && scanner.eat(/[^\\\n"']+|\\[^]|["']/y));
  } else {
    scanner.eat(WORD_OR_OPERATOR);
  }
  return { text: scanner.textFrom(offset), offset };
}
