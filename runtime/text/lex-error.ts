import type { Tokens } from '../contract/types.js';

/** Thrown under `strict` at the first `error` token. */
export class LexError extends Error {
  override readonly name = 'LexError';
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  /**
   * The tokens before the error. Only a stream's `end` sets this, since it can't both return and
   * throw; `declare` keeps the property off every other error.
   */
  declare tokens?: Tokens;

  constructor(message: string, offset: number, line: number, column: number) {
    super(message);
    this.offset = offset;
    this.line = line;
    this.column = column;
  }
}
