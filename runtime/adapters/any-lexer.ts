// What the adapters ask of a lexer. A generated module holds the runtime and the types of the version
// that built it, so this has only what every version has given.

import type { Options, State, Token, Tokens } from '../contract/types.js';

interface AnyCursor<Type extends string> extends Token<Type, unknown> {
  next(): boolean;
  seek(offset: number): void;
}

export type AnyState<Mode extends string = string> = Pick<State<Mode>, 'mode'>;

export interface AnyOptions<Mode extends string = string> extends Pick<
  Options<Mode>,
  'strict' | 'keepSkipped' | 'mode'
> {
  state?: AnyState<Mode>;
}

export interface AnyTokens<Type extends string, Mode extends string>
  extends
    Iterable<Token<Type, unknown>>,
    Pick<Tokens, 'length' | 'kinds' | 'starts' | 'ends' | 'base' | 'errorCount'> {
  readonly endState: AnyState<Mode>;
  at(index: number): Token<Type, unknown> | undefined;
}

export interface AnyLexer<Type extends string = string, Mode extends string = string> {
  readonly types: readonly Type[];
  tokenize(input: string, options?: AnyOptions<Mode>): AnyTokens<Type, Mode>;
  batches(input: string, options?: AnyOptions<Mode>): Iterable<AnyTokens<Type, Mode>>;
  cursor(input: string, options?: AnyOptions<Mode>): AnyCursor<Type>;
}
