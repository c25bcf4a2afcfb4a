import type { Tokens } from './types.js';

/** Thrown under `strict` at the first `error` token. */
export class LexError extends Error {
  override readonly name = 'LexError';
  /** From a stream's `end`, which can't both return and throw: the tokens before the error. */
  declare tokens?: Tokens;

  constructor(
    message: string,
    readonly offset: number,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}
