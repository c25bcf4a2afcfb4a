import type { Tokens } from '../contract/types.js';

/** Thrown under `strict` at the first `error` token. */
export class LexError extends Error {
  override readonly name = 'LexError';
  declare readonly offset: number;
  declare readonly line: number;
  declare readonly column: number;
  /** From a stream's `end`, which can't both return and throw: the tokens before the error. */
  declare tokens?: Tokens;

  constructor(message: string, offset: number, line: number, column: number) {
    super(message);
    this.offset = offset;
    this.line = line;
    this.column = column;
  }
}
