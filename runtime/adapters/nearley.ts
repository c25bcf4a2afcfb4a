// A lexer with the interface that nearley expects, which is moo's.

import type { Lexer, Token, Tokens } from '../contract/types.js';

type State = Tokens['endState'];

interface NearleyToken<Type extends string> {
  readonly type: Type;
  /** The text, unless `withValues` says otherwise. nearley's own types allow only a string. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  readonly value: any;
  readonly text: string;
  /** From the start of the chunk that was fed. */
  readonly offset: number;
  readonly line: number;
  readonly col: number;
}

interface NearleyLexer<Type extends string> {
  reset(chunk?: string, saved?: { state?: State }): void;
  next(): NearleyToken<Type> | undefined;
  save(): { state?: State };
  formatError(token: NearleyToken<Type>, message: string): string;
  has(type: string): boolean;
}

/** How much of a line an error shows on each side of the token's start. */
const CONTEXT = 40;

export default function toNearley<Type extends string, Mode extends string>(
  lexer: Lexer<Type, Mode, unknown>,
): NearleyLexer<Type> {
  let input = '';
  let startState: Tokens<Type, Mode>['endState'] | undefined;
  let tokens = lexer.tokenize(input);
  let index = 0;

  return {
    reset(chunk = '', saved) {
      input = chunk;
      startState = saved?.state as typeof startState;
      tokens = lexer.tokenize(input, { state: startState });
      index = 0;
    },

    next() {
      if (index === tokens.length) return undefined;
      const token = convert(tokens.at(index++)!);
      if (token.type !== 'error') return token;
      throw Object.assign(new Error(formatError(input, token, 'Unexpected input')), { token });
    },

    save() {
      if (index === tokens.length) return { state: tokens.endState };
      // With `keepHistory` nearley saves after every token, and seldom goes back to one.
      const consumed = input.slice(0, index > 0 ? tokens.ends[index - 1] : 0);
      const state = startState;
      return {
        get state() {
          return lexer.tokenize(consumed, { state }).endState;
        },
      };
    },

    formatError: (token, message) => formatError(input, token, message),
    has: (type) => (lexer.types as readonly string[]).includes(type),
  };
}

function convert<Type extends string>(token: Token<Type, unknown>): NearleyToken<Type> {
  const { type, value, text, start: offset, line, column: col } = token;
  const converted = { type, value, text, offset, line, col, toString };
  return converted;
}

/** Grammars written for moo join tokens as if they were strings. */
function toString(this: NearleyToken<string>): string {
  return String(this.value);
}

function formatError(input: string, token: NearleyToken<string>, message: string): string {
  const { offset, line, col } = token;
  const before = input.slice(Math.max(0, offset - CONTEXT), offset).replace(/^[^]*[\n\r]/, '');
  const after = input.slice(offset, offset + CONTEXT).replace(/[\n\r][^]*/, '');
  const caret = `${before.replace(/[^\t]/g, ' ')}^`;
  return `${message} at line ${line} col ${col}:\n\n  ${before}${after}\n  ${caret}`;
}
