// Just enough of C and C++ to find where an action ends, and to split code into tokens.

import { Source, SourceReader, type Span } from '../file/source.js';

export interface CodeToken {
  /** The token as written. For a preprocessor line it is only the directive, such as `#ifdef`. */
  readonly text: string;
  readonly offset: number;
  /** For a preprocessor line, the tokens that follow the directive. */
  readonly operands?: readonly CodeToken[];
}

const WORD_OR_OPERATOR = /[\w$]+|::|->|&&|\|\||<<=?|>>=?|\+\+|--|##|\.\.\.|[-+*/%&|^<>=!]=|[^]/uy;
const LINE_CONTINUATION = /\\[ \t]*\n/y;

/**
 * The most tokens that are read as one expression. Hardly any that can be understood is longer, and
 * the bound keeps the time linear.
 */
export const LONGEST_EXPRESSION = 200;

const KEYWORDS = new Set(
  `if else while do for switch case default break continue return goto try catch throw new delete
  sizeof void int char long short unsigned signed float double bool auto`.split(/\s+/),
);

/** Reads code up to the first line end outside braces, or a block from `%{` to `%}`. */
export function readCode(reader: SourceReader): CodeToken[] {
  const start = reader.offset;
  const fenced = reader.eat('%{') !== undefined;
  const tokens: CodeToken[] = [];
  let depth = 0;
  let startsLine = true;
  for (;;) {
    skipComments(reader);
    if (fenced ? reader.eat('%}') : depth <= 0 && (reader.done || reader.sees('\n'))) break;
    // Stopping at `%%` keeps user code out of an action that lacks a brace.
    if (reader.done || reader.sees('\n%%')) {
      reader.syntaxError(start, fenced ? 'This %{ has no %}.' : 'This action has a { with no }.');
      tokens.length = 0;
      break;
    }
    const token: CodeToken = startsLine ? readFirstOfLine(reader) : readToken(reader);
    startsLine = token.text === '\n';
    if (token.text === '{') depth++;
    if (token.text === '}') depth--;
    if (!startsLine) tokens.push(token);
  }
  reader.skipPast('\n');
  return tokens;
}

/** The tokens of code that flex only copies. Its faults are for a C compiler to report. */
export function readCopiedCode(source: Source, { start, end }: Span): CodeToken[] {
  const reader = new SourceReader(new Source(`${source.text.slice(start, end)}\n`, ''));
  const inFile = ({ text, offset }: CodeToken): CodeToken => ({ text, offset: start + offset });
  const tokens: CodeToken[] = [];
  let startsLine = true;
  for (skipComments(reader); !reader.done; skipComments(reader)) {
    const token: CodeToken = startsLine ? readFirstOfLine(reader) : readToken(reader);
    startsLine = token.text === '\n';
    if (!startsLine) tokens.push({ ...inFile(token), operands: token.operands?.map(inFile) });
  }
  return tokens;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

/** Whether this is an identifier that is none of the keywords which matter here. */
export function isName(text: string): boolean {
  return isIdentifier(text) && !KEYWORDS.has(text);
}

/** For each opening bracket, the index of the one that closes it. For any other token, its own. */
export function matchBrackets(tokens: readonly CodeToken[]): number[] {
  const closers = tokens.map((_, index) => index);
  const open: number[] = [];
  tokens.forEach(({ text }, index) => {
    if (/^[([{]$/.test(text)) open.push(index);
    else if (/^[)\]}]$/.test(text)) closers[open.pop() ?? index] = index;
  });
  return closers;
}

/** The texts of some tokens, with a space between each two. */
export function spell(tokens: readonly CodeToken[]): string {
  return tokens.map(({ text }) => text).join(' ');
}

function skipComments(reader: SourceReader): void {
  do reader.eat(/[^\S\n]+/y);
  while (reader.skipBlock('/*', '*/') || reader.eat(LINE_CONTINUATION));
  reader.eat(/\/\/[^\n]*/y);
}

/** Reads a token, or a whole preprocessor line as one token. */
function readFirstOfLine(reader: SourceReader): CodeToken {
  const offset = reader.offset;
  const directive = reader.eat(/#[ \t]*(\w*)/y);
  if (!directive) return readToken(reader);
  const operands: CodeToken[] = [];
  for (skipComments(reader); !reader.done && !reader.sees(/\n|%\}/y); skipComments(reader)) {
    operands.push(readToken(reader));
  }
  return { text: `#${directive[1]}`, offset, operands };
}

function readToken(reader: SourceReader): CodeToken {
  const offset = reader.offset;
  const quote = reader.eat(/["']/y)?.[0];
  if (quote) {
    // Like flex, this lets the end of the line close a quote.
    while (!reader.eat(quote) && reader.eat(/[^\\\n"']+|\\[^]|["']/y));
  } else {
    reader.eat(WORD_OR_OPERATOR);
  }
  return { text: reader.textFrom(offset), offset };
}
