// A cursor reads the module's arrays in place, so the scan is up to a batch of tokens ahead of the
// caller. When the caller steers, by changing mode, those tokens are wrong: the scan is rewound to
// the end of the current token, and reads ahead only a little at first.

import { POP, PUSH } from './contract/abi.js';
import { changeTo } from './engine/modes.js';
import type { Mark, Scan } from './engine/scan.js';
import type { Source } from './text/source.js';
import { LazyToken } from './token.js';
import type { Cursor, SavedCursor } from './contract/types.js';

interface Saved extends Mark {
  readonly source: Source;
  readonly token: [kind: number, start: number, end: number];
}

export class BatchCursor extends LazyToken implements Cursor<string, string, unknown> {
  /** The index of the current token in the scan's batch. It means nothing while that is empty. */
  #index = 0;
  readonly #scan: Scan;
  readonly #source: Source;

  constructor(scan: Scan, source: Source) {
    super(source, 0, scan.offset, scan.offset);
    this.#scan = scan;
    this.#source = source;
  }

  next(): boolean {
    const scan = this.#scan;
    if (this.#index + 1 < scan.count) this.#index++;
    else if (!this.#readAhead()) return false;
    const index = this.#index;
    const { kinds, starts, ends } = scan.batch;
    this.kind = kinds[index];
    this.start = starts[index];
    this.end = ends[index];
    return true;
  }

  get mode(): string {
    return this.#source.vocabulary.modes[this.#scan.settle(this.#index).mode];
  }

  setMode(name: string): void {
    if (name !== this.mode)
      this.#scan.steer(this.#index, changeTo(name, this.#source.vocabulary.modes));
  }

  pushMode(name: string): void {
    this.#scan.steer(this.#index, changeTo(name, this.#source.vocabulary.modes) + PUSH);
  }

  popMode(): void {
    this.#scan.steer(this.#index, POP);
  }

  seek(offset: number): void {
    if (offset !== offset >>> 0 || offset > this.#source.input.length)
      throw new RangeError(`wasmlex: the input has no offset ${offset}.`);
    this.#scan.jump(this.#source.input, { offset, modes: this.#scan.settle(this.#index) });
  }

  save(): Saved {
    return {
      ...this.#scan.mark(this.#index),
      source: this.#source,
      token: [this.kind, this.start, this.end],
    };
  }

  restore(saved: SavedCursor): void {
    if ((saved as Saved)?.source !== this.#source)
      throw new TypeError('wasmlex: `restore` takes a `save` of this cursor.');
    this.#scan.jump(this.#source.input, saved as Saved);
    [this.kind, this.start, this.end] = (saved as Saved).token;
  }

  /** If this throws, the cursor stays where it was, so that a parser can recover by steering. */
  #readAhead(): boolean {
    const here = this.#scan.mark(this.#index);
    this.#index = 0;
    try {
      if (this.#scan.advance(this.#source.input)) return true;
      if (this.#scan.failed) throw this.#source.errorAt(this.#scan.offset);
      return false;
    } catch (error) {
      this.#scan.jump(this.#source.input, here);
      throw error;
    }
  }
}
