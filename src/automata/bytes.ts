// The DFA as the bytes of the input show it. An ASCII byte is a character, and so is every byte
// under the encoding `bytes`. A wider character mostly needs no decoding either: a state that
// treats all of them alike can die on the first byte, or loop over each of the bytes in turn.

import type { Encoding } from '../pattern/code-set.js';
import { DEAD, type Dfa } from './dfa.js';

/** In place of a target: it takes the whole character to know. */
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

  /** Where a byte takes a state that goes by class. */
  target(id: number, byte: number): number {
    const { narrowSymbols } = this;
    if (byte >= narrowSymbols.length) return this.wideTarget(id);
    return this.dfa.states[id].next[narrowSymbols[byte]];
  }

  /** Where each of the 256 bytes takes a state that goes by class. */
  row(id: number): number[] {
    const { next } = this.dfa.states[id];
    const row = this.narrowSymbols.map((symbol) => next[symbol]);
    return row.concat(Array<number>(256 - row.length).fill(this.wideTarget(id)));
  }

  /** Where one byte of a wide character takes a state that goes by class. */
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
