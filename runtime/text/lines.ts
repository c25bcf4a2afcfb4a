// Turns offsets into lines and columns. Scanning counts neither, so they cost nothing until they
// are asked for. Then the module looks through the input, a block at a time, and describes it in
// stretches (see abi.ts). A question about the same stretch as the last one takes a subtraction.
//
// The line and column where each block begins are kept, so no question has to start from the beginning. For
// example, offset 20,000 needs only the ends of blocks 0 and 1, and the stretches of block 2.

import { LINE_BLOCK, STRETCH_SIZE } from '../contract/abi.js';
import type { Input } from '../contract/types.js';
import { part } from './input.js';

/** A line and a column, with what is needed to go on counting from there. */
export interface LineColumn {
  readonly line: number;
  readonly column: number;
  /**
   * The two bytes before this point, the later one lowest. They tell whether the next byte completes
   * a CR LF or continues a UTF-8 character. Of a string, only ASCII is kept.
   */
  readonly recent: number;
}

export interface LineFinder {
  /** The stretches of a block that follows the bytes of `recent`, or only the last of them. */
  findLines(block: Input, recent: number, lastOnly: boolean): Int32Array;
}

export const FIRST_COLUMN: LineColumn = { line: 1, column: 1, recent: 0 };

const NO_STRETCHES = new Int32Array();

export class Lines {
  // The current stretch has the offsets from `#from` up to `#to`, and column 0 would be at `#zero`.
  #from = 0;
  #to = 0;
  #line = 0;
  #zero = 0;
  // The current block begins at the offset `#base`, and the current stretch at `#at` in its list.
  #base = -LINE_BLOCK;
  #blockStart = FIRST_COLUMN;
  #at = 0;
  #stretches: Int32Array = NO_STRETCHES;
  /** Where each block begins, as far as that has been needed. */
  readonly #blockStarts: LineColumn[];
  readonly #source: { readonly input: Input };
  readonly #finder: LineFinder;

  constructor(source: { readonly input: Input }, first: LineColumn, finder: LineFinder) {
    this.#source = source;
    this.#blockStarts = [first];
    this.#finder = finder;
    // A short string is mostly a single line, and then it is not worth a call to the module.
    const { input } = source;
    if (typeof input !== 'string' || input.length > LINE_BLOCK) return;
    if (input.includes('\n') || input.includes('\r')) return;
    this.#to = input.length + 1;
    this.#line = first.line;
    this.#zero = 0 - first.column;
  }

  lineAt(offset: number): number {
    if (offset >= this.#to || offset < this.#from) this.#moveTo(offset);
    return this.#line;
  }

  columnAt(offset: number): number {
    if (offset >= this.#to || offset < this.#from) this.#moveTo(offset);
    return offset - this.#zero;
  }

  lineColumnAt(offset: number): LineColumn {
    return {
      line: this.lineAt(offset),
      column: this.columnAt(offset),
      recent: this.#recent(offset),
    };
  }

  /** Makes the offset's stretch the current one. */
  #moveTo(offset: number): void {
    if (offset < this.#base || offset >= this.#base + LINE_BLOCK) this.#open(offset);
    const stretches = this.#stretches;
    const base = this.#base;
    let at = this.#at;
    while (stretches[at + STRETCH_SIZE] <= offset - base) at += STRETCH_SIZE;
    while (stretches[at] > offset - base) at -= STRETCH_SIZE;

    const { line, column } = this.#blockStart;
    const breaks = stretches[at + 1];
    this.#at = at;
    this.#from = base + stretches[at];
    this.#to = base + stretches[at + STRETCH_SIZE];
    this.#line = line + breaks;
    this.#zero = base + stretches[at + 2] - (breaks > 0 ? 1 : column);
  }

  /** Makes the offset's block the current one. */
  #open(offset: number): void {
    const block = Math.floor(offset / LINE_BLOCK);
    const starts = this.#blockStarts;
    while (starts.length <= block) starts.push(this.#endOf(starts.length - 1));
    this.#stretches = this.#find(block, false);
    this.#blockStart = starts[block];
    this.#base = block * LINE_BLOCK;
    this.#at = 0;
  }

  /** The line and column at the end of a whole block. */
  #endOf(block: number): LineColumn {
    const stretches = block * LINE_BLOCK === this.#base ? this.#stretches : this.#find(block, true);
    const last = stretches.length - 1 - STRETCH_SIZE;
    const { line, column } = this.#blockStarts[block];
    const breaks = stretches[last + 1];
    return {
      line: line + breaks,
      column: (breaks > 0 ? 1 : column) + LINE_BLOCK - stretches[last + 2],
      recent: this.#recent((block + 1) * LINE_BLOCK),
    };
  }

  #find(block: number, lastOnly: boolean): Int32Array {
    const text = part(this.#source.input, block * LINE_BLOCK, (block + 1) * LINE_BLOCK);
    return this.#finder.findLines(text, this.#blockStarts[block].recent, lastOnly);
  }

  #recent(offset: number): number {
    const { input } = this.#source;
    let { recent } = this.#blockStarts[0];
    for (let at = Math.max(0, offset - 2); at < offset; at++) {
      const byte = typeof input === 'string' ? Math.min(input.charCodeAt(at), 0x7f) : input[at];
      recent = ((recent & 0xff) << 8) | byte;
    }
    return recent;
  }
}
