// What the editors' entries need of a lexer: a scan that is fed in pieces, as a stream is, and that
// names places from which another scan can go on. An entry may be given the lexer of a module that
// another release generated, so this must never change. Earlier releases lack it.

import type { Options, Token, Tokens } from './types.js';

/** On a lexer: its `Pieces`. */
export const PIECES = Symbol.for('wasmlex.pieces');

/** All that a scan remembers between two matches, apart from the text before them. It is opaque. */
export interface ScanState {
  equals(other: ScanState): boolean;
}

export type TokenArrays = Pick<Tokens, 'kinds' | 'starts' | 'ends'>;

export type TokenObjects = Iterable<Token<string, unknown>> & {
  at(index: number): Token<string, unknown> | undefined;
};

/** Its offsets count from the beginning of the first piece. */
export interface PieceScan {
  /**
   * Finds the tokens that no further text could change. Only the last piece may be empty, or end in
   * the first half of a surrogate pair. The result is a place after those tokens from which a scan can go on, if there
   * is one, and holds for any text that begins with the pieces so far.
   */
  write(piece: string, isLast: boolean): { offset: number; state: ScanState } | undefined;
  /** Hands over the tokens that were found since this was last called. */
  take(): TokenArrays;
  /** Gives the scan up before its last piece. */
  close(): void;
}

export interface Pieces {
  /** Whether the lexer passes over a byte-order mark, which then takes no column. */
  readonly skipsByteOrderMark: boolean;
  /** Without `from`, the text begins with the first piece. `before` is there for lookbehind. */
  open(
    options: Pick<Options, 'mode' | 'keepSkipped'>,
    from?: { readonly state: ScanState; readonly before: string },
  ): PieceScan;
  /**
   * Makes objects of tokens whose offsets are those of `text`. That is a part of a document, which
   * begins at its offset `base`, in this line and column, and not inside a `\r\n`.
   */
  list(arrays: TokenArrays, text: string, base: number, line: number, column: number): TokenObjects;
}
