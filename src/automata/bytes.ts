// The DFA steps by characters, but a module reads bytes. This is the DFA as seen a byte at a time.
//
// A narrow character is one byte: ASCII, or any byte under the encoding `bytes`. A wide one is several
// bytes of UTF-8, and mostly needs no decoding either: a state that treats all wide characters alike
// can die on the first byte, as `[0-9]+` does, or loop over each of the bytes, as `[^"]*` does.

import type { Encoding } from '../pattern/code-set.js';
import { DEAD, type Dfa } from './dfa.js';

/** Stands for the next state where one byte is not enough: the character has to be decoded. */
export const DECODE = -2;

export const FIRST_WIDE = 0x80;

export class ByteView {
  /** The class of each byte that is a character by itself. */
  readonly narrowSymbols: readonly number[];
  /** The classes with a character of several bytes. */
  readonly wideSymbols: readonly number[];

  constructor(
    private readonly dfa: Dfa,
    encoding: Encoding,
  ) {
    const narrow = encoding === 'bytes' ? 256 : FIRST_WIDE;
    const { alphabet } = dfa;
    this.narrowSymbols = Array.from({ length: narrow }, (_, byte) => alphabet.symbolOf(byte));
    const wideSpans = alphabet.spans.filter(({ last }) => last >= narrow);
    this.wideSymbols = [...new Set(wideSpans.map(({ symbol }) => symbol))];
  }

  /**
   * The state that a byte leads to. State `id` must choose by character: `read`, `ahead` or
   * `behind`.
   */
  target(id: number, byte: number): number {
    const { narrowSymbols } = this;
    if (byte >= narrowSymbols.length) return this.wideTarget(id);
    return this.dfa.states[id].next[narrowSymbols[byte]];
  }

  /** The `target` of each of the 256 bytes. */
  row(id: number): number[] {
    const { next } = this.dfa.states[id];
    const row = this.narrowSymbols.map((symbol) => next[symbol]);
    return row.concat(Array<number>(256 - row.length).fill(this.wideTarget(id)));
  }

  /** The `target` of any byte of a wide character. */
  wideTarget(id: number): number {
    const target = this.commonWideTarget(id);
    if (target === DEAD || target === DECODE || this.dfa.states[id].type !== 'read') return target;
    const loops =
      this.dfa.states[target].type === 'read' && this.commonWideTarget(target) === target;
    return loops ? target : DECODE;
  }

  private commonWideTarget(id: number): number {
    const [first = DEAD, ...rest] = this.wideSymbols.map((s) => this.dfa.states[id].next[s]);
    return rest.every((target) => target === first) ? first : DECODE;
  }
}
