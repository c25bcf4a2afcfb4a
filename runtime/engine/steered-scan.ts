// The scan behind a cursor. It is up to a batch of tokens ahead of its reader, and `index` says
// which of them the reader is at. When the reader changes mode, the tokens ahead are wrong, so the
// scan jumps back to the place after the current token and goes on from there.
//
// How far it then reads ahead follows how far the reader got since the jump before. So a parser
// that steers at every token has a token or two scanned in vain, and not a whole batch.
//
// Most steering is between compatible modes (see abi.ts), such as JavaScript's modes before and
// after an operand. The tokens ahead then stay good up to the next one for which the mode mattered,
// a `/`. So until there, the scan only notes how the reader's mode differs from the batch's.

import * as abi from '../contract/abi.js';
import type { Input, Options } from '../contract/types.js';
import type { Batch } from './instance.js';
import { NO_LEVELS } from './levels.js';
import { modeOf, tidy, withMode } from './modes.js';
import type { Place } from './place.js';
import type { Pool } from './pool.js';
import { Scan } from './scan.js';

/** The `index` of a reader that stands before the first token of the batch. */
const BEFORE_BATCH = -1;

/** The fewest bytes that a call scans after a jump. */
const MIN_STRIDE = 16;

/** A scan that has been evicted reads an eighth of a step at a time, about 8 KB. */
const STRIDES_PER_STEP = 8;

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A place, and what lets the reader return to it without scanning while its batch is at hand. */
export interface Bookmark {
  readonly place: Place;
  readonly batchNumber: number;
  readonly index: number;
  readonly modeChange: number;
}

export class SteeredScan extends Scan {
  /** The index in the batch of the reader's token, or BEFORE_BATCH. */
  index = BEFORE_BATCH;
  /** After a change to a compatible mode, the bits in which the reader's context differs. */
  modeChange = 0;
  /** Where the batch begins. */
  private beginning: Place;
  /** Counts the batches, the empty ones after a jump too. */
  batchNumber = 0;
  /** The index in the batch before at which this one begins, unless a jump came between them. */
  private indexBefore: number | undefined = undefined;
  /** The offset of the latest jump. */
  private jumpedTo: number;
  /** The arrays that held the batch after the latest eviction. */
  private copies: Batch | undefined = undefined;

  constructor(pool: Pool, place: Place, options: Options) {
    super(pool, place, options);
    // The cursor itself stops at an error, since `peek` has to go past one.
    this.isStrict = false;
    this.beginning = place;
    this.jumpedTo = place.offset;
  }

  /** The place right after the reader's token. */
  here(): Place {
    if (this.index < 0) return this.beginning;
    const place = this.placeAfter(this.index);
    if (this.modeChange === 0) return place;
    return place.withModes({ context: place.context ^ this.modeChange, stack: place.stack });
  }

  /** The number of the mode at `here`. */
  mode(): number {
    const context = this.index < 0 ? this.beginning.context : this.contextAfter(this.index);
    return modeOf(context ^ this.modeChange, this.pool.manifest.modeShift);
  }

  setMode(current: number, mode: number): void {
    const { modeShift, compatibleModes } = this.pool.manifest;
    const isCompatible = compatibleModes && compatibleModes[mode] === compatibleModes[current];
    if (isCompatible && this.index !== BEFORE_BATCH) {
      this.modeChange ^= (current ^ mode) << modeShift;
    } else {
      const here = this.here();
      this.jump(here.steered(withMode(here, mode, modeShift)));
    }
  }

  /** From now on the window keeps at least `history` bytes that it has passed, to return to. */
  keep(history: number): void {
    this.window.history = Math.max(this.window.history, history);
  }

  /** As `here`, for a reader that may want to return. */
  keepHere(): Place {
    if (this.window.history === 0) this.window.history = this.pool.manifest.step;
    return this.here();
  }

  returnTo({ place, batchNumber, index, modeChange }: Bookmark): void {
    if (batchNumber === this.batchNumber) this.index = index;
    else if (batchNumber === this.batchNumber - 1 && index === this.indexBefore && modeChange === 0)
      this.index = BEFORE_BATCH;
    else return this.jump(place);
    this.modeChange = modeChange;
  }

  /** Drops the batch and goes on from a place, which may be anywhere in the input. */
  jump(place: Place): void {
    const progress = this.index < 0 ? 0 : this.batch.ends[this.index] - this.jumpedTo;
    this.stride = Math.min(Math.max(2 * progress, MIN_STRIDE), this.pool.manifest.step);
    this.enter(place);
    this.levels = place.levels;
    this.extension = place.extension;
    this.offset = this.jumpedTo = Math.max(this.origin, place.offset);
    this.status = place.ended ? abi.FINISHED : abi.PAUSED;
    this.count = 0;
    this.beginBatch(place, undefined);
    if (this.window.rewind(place.position)) return;
    this.close();
    this.fed = this.offset;
    this.back = place.back;
  }

  /**
   * Scans the tokens that follow the reader's, and returns false if there are none. If this throws,
   * the reader stays where it was, so that a parser can recover by steering.
   */
  readAhead(input: Input): boolean {
    if (this.modeChange !== 0) this.jump(this.here());
    if (this.status !== abi.FINISHED) {
      const here = this.here();
      const { index } = this;
      this.index = BEFORE_BATCH;
      try {
        if (this.advance(input)) {
          this.beginBatch(here, index);
          return true;
        }
      } catch (error) {
        // The window is filled anew, since it may have grown as far as the limits allow.
        this.close();
        this.jump(here);
        throw error;
      }
    }
    this.finish();
    this.levels = NO_LEVELS;
    this.beginBatch(this.place, undefined);
    return false;
  }

  /**
   * A scan that has read far ahead, or to the end, drops what it has read, and will start again in
   * small strides. So an abandoned cursor costs nothing, and an open one has little to copy out.
   */
  override evict(): void {
    const { window, batch, index } = this;
    const here = this.here();
    // A parser leaves its cursor at the last token, where nothing remains to keep or to scan.
    if (this.status === abi.FINISHED && index === this.count - 1 && this.modeChange === 0) {
      this.count = 0;
      this.close();
      return this.beginBatch(here, undefined);
    }
    const smallStride = Math.ceil(this.pool.manifest.step / STRIDES_PER_STEP);
    const isSmall = window.size <= 3 * smallStride;
    // The module counts the empty tokens in a row, to catch an endless series, and would lose count.
    const isAtEmptyToken = index >= 0 && batch.starts[index] === here.offset;
    if (isAtEmptyToken || (isSmall && this.status !== abi.FINISHED)) {
      this.copyBatch();
      this.stride = Math.min(this.stride, smallStride);
      return window.evict();
    }
    window.drop(here.position);
    this.index = BEFORE_BATCH;
    this.jump(here.withModes(tidy(here, this.pool.pageSize)));
  }

  override close(): void {
    this.copies = undefined;
    super.close();
  }

  /**
   * Moves the batch out of the instance. Cursors that take turns do so at every batch, so the arrays
   * are used again if they are long enough.
   */
  private copyBatch(): void {
    const { batch, count } = this;
    const isReused = this.copies?.kinds && this.copies.kinds.length >= count;
    const copies: Writable<Batch> = isReused ? this.copies! : { ...batch };
    for (const name of Object.keys(batch) as (keyof Batch)[]) {
      if (isReused) copies[name]?.set(batch[name]!.subarray(0, count));
      else copies[name] = batch[name]?.slice(0, count) as never;
    }
    this.batch = this.copies = copies;
  }

  private beginBatch(beginning: Place, indexBefore: number | undefined): void {
    this.batchNumber++;
    this.beginning = beginning;
    this.indexBefore = indexBefore;
    this.index = BEFORE_BATCH;
    this.modeChange = 0;
  }
}
