// Lezer may ask for several ranges of its input to be parsed as one text, such as the lines of a code
// block in Markdown without the `> ` before each. Here an offset counts the units of that text, and a
// position those of the whole input.

import type { Input } from '@lezer/common';
import { firstIndex } from './search.js';
import type { Text } from './segments.js';

export interface Range {
  readonly from: number;
  readonly to: number;
}

export class JoinedRanges implements Text {
  readonly length: number;
  /** The positions at which the first range starts and the last one ends. */
  readonly from: number;
  readonly to: number;
  readonly #input: Input;
  /** Each range with the offset at which it starts. */
  readonly #ranges: (Range & { offset: number })[] = [];

  constructor(input: Input, ranges: readonly Range[]) {
    this.#input = input;
    this.from = ranges[0].from;
    this.to = ranges.at(-1)!.to;
    this.length = 0;
    for (const { from, to } of ranges) {
      this.#ranges.push({ from, to, offset: this.length });
      this.length += to - from;
    }
  }

  slice(start: number, end: number): string {
    let text = '';
    for (let i = this.#indexAt(start); this.#ranges[i]?.offset < end; i++) {
      const { from, to, offset } = this.#ranges[i];
      text += this.#input.read(
        from + Math.max(start - offset, 0),
        Math.min(from + end - offset, to),
      );
    }
    return text;
  }

  /** The position of the unit at an offset, which is after any gap there. */
  startOf(offset: number): number {
    const range = this.#ranges[this.#indexAt(offset)];
    return range.from + offset - range.offset;
  }

  /** The position after the unit before an offset, which is before any gap there. */
  endOf(offset: number): number {
    return this.startOf(offset - 1) + 1;
  }

  /** Whether there is no gap between two offsets, nor at the second. */
  isUnbroken(start: number, end: number): boolean {
    return this.startOf(end) - this.startOf(start) === end - start;
  }

  /** The offset of a position. One in a gap has the offset of the gap. */
  offsetOf(position: number): number {
    const ranges = this.#ranges;
    const range = ranges[firstIndex(ranges.length, (i) => ranges[i].to > position)];
    return range ? range.offset + Math.max(position - range.from, 0) : this.length;
  }

  #indexAt(offset: number): number {
    const ranges = this.#ranges;
    return firstIndex(ranges.length, (i) => ranges[i].offset > offset) - 1;
  }
}
