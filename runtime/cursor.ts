// A cursor reads the module's arrays in place, a batch ahead of its caller. Steering rewinds the
// scan to the end of the current token, after which it reads ahead only a little at first.

import { POP, PUSH } from './abi.js';
import { changeModes, changeTo, type Modes } from './modes.js';
import type { Scan } from './scan.js';
import type { Source } from './source.js';
import { LazyToken } from './token.js';
import type { Cursor, Input, SavedCursor } from './types.js';

/** Where scanning goes on. */
interface Resumption {
  readonly offset: number;
  /** As for `Scan.begin`. */
  readonly back: number;
  readonly ended: boolean;
}

interface Saved extends SavedCursor, Resumption {
  readonly cursor: BatchCursor;
  readonly modes: Modes;
  readonly token: [kind: number, start: number, end: number];
}

export class BatchCursor extends LazyToken implements Cursor<string, string, unknown> {
  /** Of the current token in the scan's batch, unless that is empty. */
  #index = -1;
  /** Holds while the batch is empty. */
  #resumption: Resumption;
  readonly #scan: Scan;
  readonly #source: Source;
  readonly #input: Input;
  readonly #origin: number;
  readonly #splitsCharacters: boolean;

  constructor(scan: Scan, source: Source, input: Input, splitsCharacters: boolean) {
    super(source, 0, scan.offset, scan.offset);
    this.#scan = scan;
    this.#source = source;
    this.#input = input;
    this.#origin = scan.offset;
    this.#splitsCharacters = splitsCharacters;
    this.#resumption = { offset: scan.offset, back: 0, ended: false };
  }

  next(): boolean {
    const scan = this.#scan;
    if (++this.#index >= scan.count && !this.#readAhead()) return false;
    const index = this.#index;
    const { kinds, starts, ends } = scan.batch;
    this.#become(kinds[index], starts[index], ends[index]);
    return true;
  }

  get mode(): string {
    return this.#source.vocabulary.modes[this.#modes().mode];
  }

  setMode(name: string): void {
    const change = changeTo(name, this.#source.vocabulary.modes);
    if (change !== 2 * this.#modes().mode) this.#steer(change);
  }

  pushMode(name: string): void {
    this.#steer(changeTo(name, this.#source.vocabulary.modes) + PUSH);
  }

  popMode(): void {
    this.#steer(POP);
  }

  seek(offset: number): void {
    const { length } = this.#input;
    if (!Number.isInteger(offset) || offset < 0 || offset > length) {
      throw new RangeError(`wasmlex: can't seek to ${offset}; offsets run from 0 to ${length}.`);
    }
    this.#jump({ offset: Math.max(offset, this.#origin), back: 0, ended: false }, this.#modes());
  }

  save(): Saved {
    const { offset, back, ended } = this.#here();
    return {
      offset,
      back,
      ended,
      cursor: this,
      modes: this.#modes(),
      token: [this.kind, this.start, this.end],
    };
  }

  restore(saved: SavedCursor): void {
    const { cursor, modes, token } = (saved ?? {}) as Saved;
    if (cursor !== this)
      throw new TypeError("wasmlex: `restore` takes what this cursor's `save` gave.");
    this.#jump(saved as Saved, modes);
    this.#become(...token);
  }

  #become(kind: number, start: number, end: number): void {
    this.type = this.#source.vocabulary.types[kind];
    this.kind = kind;
    this.start = start;
    this.end = end;
  }

  #readAhead(): boolean {
    const scan = this.#scan;
    this.#index = 0;
    if (scan.advance()) return true;
    const { failure, offset } = scan;
    this.#resumption = { offset, back: 0, ended: failure === undefined };
    if (failure === undefined) return false;
    // Begin again at the error, so that a parser can recover by steering.
    this.#jump(this.#resumption, scan.modes);
    throw this.#source.errorAt(failure);
  }

  #modes(): Modes {
    return this.#scan.settle(this.#scan.count > 0 ? this.#index : undefined);
  }

  #here(): Resumption {
    const scan = this.#scan;
    if (scan.count === 0) return this.#resumption;
    const back = this.#splitsCharacters ? scan.bytesPast(this.#index) : 0;
    return { offset: this.end, back, ended: scan.endsWith(this.#index) };
  }

  #steer(change: number): void {
    const modes = changeModes(this.#modes(), change);
    this.#resumption = this.#here();
    this.#scan.rewind(this.#index);
    this.#scan.modes = modes;
  }

  #jump(to: Resumption, modes: Modes): void {
    const scan = this.#scan;
    this.#resumption = to;
    scan.begin(this.#input, true, this.#origin, to.offset, to.back);
    scan.rewind(0);
    scan.modes = modes;
    if (to.ended) scan.finish();
  }
}
