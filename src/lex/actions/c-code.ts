// Just enough of C and C++ to find where an action ends, and to split it into tokens.

import type { SourceReader } from '../file/source.js';

export interface CodeToken {
  /** The token as written. For a preprocessor line it is only the directive, such as `#ifdef`. */
  readonly text: string;
  readonly offset: number;
}

const DIRECTIVE = /(?<=\n[ \t]*)#[ \t]*(\w*)/y;
const WORD_OR_OPERATOR = /[\w$]+|::|->|&&|\|\||<<|>>|\+\+|--|[-+*/&|^<>=!]=|[^]/uy;

/** Reads code up to the first line end outside braces, or a block from `%{` to `%}`. */
export function readCode(reader: SourceReader): CodeToken[] {
  const start = reader.offset;
  const fenced = reader.eat('%{') !== undefined;
  const tokens: CodeToken[] = [];
  let depth = 0;
  for (;;) {
    skipComments(reader);
    if (fenced ? reader.eat('%}') : depth <= 0 && (reader.done || reader.sees('\n'))) break;
    // Stopping at `%%` keeps user code out of an action that lacks a brace.
    if (reader.done || reader.sees('\n%%')) {
      reader.syntaxError(start, fenced ? 'This %{ has no %}.' : 'This action has a { with no }.');
      tokens.length = 0;
      break;
    }
    if (reader.eat('\n')) continue;
    const token = readToken(reader);
    if (token.text === '{') depth++;
    if (token.text === '}') depth--;
    tokens.push(token);
  }
  reader.skipPast('\n');
  return tokens;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

function skipComments(reader: SourceReader): void {
  do reader.eat(/[^\S\n]+/y);
  while (reader.skipBlock('/*', '*/') || reader.eat('\\\n'));
  reader.eat(/\/\/[^\n]*/y);
}

function readToken(reader: SourceReader): CodeToken {
  const offset = reader.offset;
  const directive = reader.sees('#') && reader.eat(DIRECTIVE);
  if (directive) {
    while (reader.eat(/[^\n]*\\\n/y));
    reader.eat(/[^\n]*/y);
    return { text: `#${directive[1]}`, offset };
  }
  const quote = reader.eat(/["']/y)?.[0];
  if (quote) {
    // Like flex, this lets the end of the line close a quote.
    while (!reader.eat(quote) && reader.eat(/[^\\\n"']+|\\[^]|["']/y));
  } else {
    reader.eat(WORD_OR_OPERATOR);
  }
  return { text: reader.textFrom(offset), offset };
}
