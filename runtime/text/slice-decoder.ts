// Gives the text of tokens from bytes. A call of TextDecoder costs as much as decoding a kilobyte of
// ASCII, so bytes are decoded a block at a time, and tokens are sliced from the result.
//
// For that, each byte has to become one unit. So the bytes past ASCII are masked before the block is
// decoded, and are decoded apart for the tokens that contain them. For `a,bé` the block reads
// `a,bC)`, and the last token is the slice `b` with `é` added.

import type { Input } from '../contract/types.js';
import { decode, decodeOwn } from './utf8.js';

/** Blocks double in size from the first to the last, so that a few tokens don't pay for many. */
const FIRST_BLOCK = 512;
const LAST_BLOCK = 16384;

/** A token with more bytes past ASCII than this is decoded whole, and not put together from pieces. */
const FEW_GAPS = 8;

const HIGH_BITS = 0x80808080 | 0;

/** All decoders mask their blocks here. As words, sixteen bytes are tested at a time. */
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
    return start >= this.from && end <= this.to ? this.slice(start, end) : this.find(start, end);
  }

  private slice(start: number, end: number): string {
    const at = start - this.blockStart;
    return end - start === 1 ? this.block[at] : this.block.slice(at, at + end - start);
  }

  /** As `text`, outside the current run of ASCII. The run at `start` becomes the current one. */
  private find(start: number, end: number): string {
    const bytes = this.source.input as Uint8Array;
    if (end > this.blockEnd && end - start < FIRST_BLOCK) this.decodeBlock(bytes, start);
    if (start < this.blockStart || end > this.blockEnd) return decode(bytes, start, end);
    const { gaps } = this;
    while (gaps[this.gap] < start) this.gap++;
    while (gaps[this.gap - 1] >= start) this.gap--;
    let { gap } = this;
    this.from = gaps[gap - 1] + 1;
    this.to = gaps[gap];
    if (gap + FEW_GAPS < gaps.length && gaps[gap + FEW_GAPS] < end)
      return decode(bytes, start, end);

    let text = '';
    while (gaps[gap] < end) {
      const from = gaps[gap];
      let to = from;
      for (; to < end && gaps[gap] === to; gap++) to++;
      text += this.slice(start, from) + decode(bytes, from, to);
      start = to;
    }
    return text + this.slice(start, end);
  }

  private decodeBlock(bytes: Uint8Array, start: number): void {
    const follows = start < this.blockEnd + FIRST_BLOCK;
    const size = Math.min(Math.max(follows ? 2 * this.block.length : 0, FIRST_BLOCK), LAST_BLOCK);
    const length = Math.min(size, bytes.length - start);
    const gaps = [start - 1];
    masked.set(bytes.subarray(start, start + length));
    mask(words, masked, length, start, gaps);
    gaps.push(start + length);
    this.block = decodeOwn(masked.subarray(0, length));
    this.blockStart = this.from = this.to = start;
    this.blockEnd = start + length;
    this.gaps = gaps;
    this.gap = 1;
  }
}

/** Clears the high bit of the first `length` bytes, and lists the offsets of those that had it. */
function mask(
  words: Int32Array,
  bytes: Uint8Array,
  length: number,
  offset: number,
  gaps: number[],
): void {
  for (let word = 0; word < (length + 3) >> 2; word += 4) {
    if (((words[word] | words[word + 1] | words[word + 2] | words[word + 3]) & HIGH_BITS) === 0)
      continue;
    for (let at = 4 * word, end = Math.min(at + 16, length); at < end; at++) {
      if (bytes[at] < 0x80) continue;
      gaps.push(offset + at);
      bytes[at] &= 0x7f;
    }
  }
}
