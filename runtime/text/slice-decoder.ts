// Gives the text of tokens from bytes. A call of TextDecoder costs as much as decoding a kilobyte of
// ASCII, so bytes are decoded a block at a time, and tokens are sliced from the result.
//
// For that, each byte has to become one unit. So the bytes past ASCII are masked before the block is
// decoded, and the few tokens that contain one are decoded on their own. In `a,é,b` the block reads
// `a,C),b`, and serves for all but `é`.

import type { Input } from '../contract/types.js';
import { decode, decodeOwn } from './utf8.js';

/** Blocks double in size from the first to the last, so that a few tokens don't pay for many. */
const FIRST_BLOCK = 512;
const LAST_BLOCK = 16384;

const HIGH_BITS = 0x80808080 | 0;

/** All decoders mask their blocks here, a word at a time. */
const words = new Int32Array(LAST_BLOCK / 4);
const masked = new Uint8Array(words.buffer);

export class SliceDecoder {
  /** The text of the offsets from `blockStart` to `blockEnd`. */
  private block = '';
  private blockStart = 0;
  private blockEnd = 0;
  /** The offsets of the block's bytes past ASCII, between those just outside the block. */
  private gaps = [-1, 0];
  /** The current run of ASCII lies before `gaps[gap]`, and has the offsets from `from` to `to`. */
  private gap = 1;
  private from = 0;
  private to = 0;

  constructor(private readonly source: { readonly input: Input }) {}

  text(start: number, end: number): string {
    const bytes = this.source.input as Uint8Array;
    if ((start < this.from || end > this.to) && !this.findRun(bytes, start, end))
      return decode(bytes, start, end);
    const at = start - this.blockStart;
    return end - start === 1 ? this.block[at] : this.block.slice(at, at + end - start);
  }

  /** Makes the run of ASCII that holds these offsets the current one, if there is such a run. */
  private findRun(bytes: Uint8Array, start: number, end: number): boolean {
    if (end > this.blockEnd && end - start < FIRST_BLOCK) this.decodeBlock(bytes, start);
    if (start < this.blockStart || end > this.blockEnd) return false;
    const { gaps } = this;
    while (gaps[this.gap] < start) this.gap++;
    while (gaps[this.gap - 1] >= start) this.gap--;
    this.from = gaps[this.gap - 1] + 1;
    this.to = gaps[this.gap];
    return end <= this.to;
  }

  private decodeBlock(bytes: Uint8Array, start: number): void {
    const follows = start < this.blockEnd + FIRST_BLOCK;
    const size = Math.min(Math.max(follows ? 2 * this.block.length : 0, FIRST_BLOCK), LAST_BLOCK);
    const length = Math.min(size, bytes.length - start);
    const gaps = [start - 1];
    masked.set(bytes.subarray(start, start + length));
    for (let word = 0; 4 * word < length; word++) {
      if ((words[word] & HIGH_BITS) === 0) continue;
      for (let at = 4 * word; at < Math.min(4 * word + 4, length); at++)
        if (masked[at] >= 0x80) gaps.push(start + at);
      words[word] &= ~HIGH_BITS;
    }
    gaps.push(start + length);
    this.block = decodeOwn(masked.subarray(0, length));
    this.blockStart = this.from = this.to = start;
    this.blockEnd = start + length;
    this.gaps = gaps;
    this.gap = 1;
  }
}
