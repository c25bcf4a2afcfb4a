// What the adapters ask of a lexer. A generated module holds the runtime and the types of the version
// that built it, so this has only what every version has given.

import type { Options, Token, Tokens } from '../contract/types.js';

interface AnyCursor<Type extends string> extends Token<Type, unknown> {
  next(): boolean;
  seek(offset: number): void;
}

export type AnyTokens<Type extends string, Mode extends string> = Tokens<
  Type,
  Mode,
  unknown,
  Token<Type, unknown>
>;

export interface AnyLexer<Type extends string = string, Mode extends string = string> {
  readonly types: readonly Type[];
  tokenize(input: string, options?: Options<Mode>): AnyTokens<Type, Mode>;
  batches(input: string, options?: Options<Mode>): Iterable<AnyTokens<Type, Mode>>;
  cursor(input: string, options?: Options<Mode>): AnyCursor<Type>;
}
