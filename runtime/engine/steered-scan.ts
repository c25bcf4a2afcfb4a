// The scan behind a cursor. It is up to a batch of tokens ahead of its reader, and `index` says
// which of them the reader is at. When the reader changes mode, the tokens ahead are wrong, so the
// scan jumps back to the place after the current token and goes on from there.
//
// How far it then reads ahead follows how far the reader got since the jump before. So a parser
// that steers at every token has a token or two scanned in vain, and not a whole batch.
//
// Most steering is between modes of one family (see abi.ts), such as JavaScript's modes before and
// after an operand. The tokens ahead then stay good up to the next one for which the mode mattered,
// a `/`. So until there, the scan only notes how the reader's mode differs from the batch's.

import * as abi from '../contract/abi.js';
import type { Input, Options } from '../contract/types.js';
import type { Batch } from './instance.js';
import { NO_LEVELS } from './levels.js';
import { modeOf, tidy, withMode } from './modes.js';
import { NOWHERE, type Place } from './place.js';
import type { Pool } from './pool.js';
import { NO_BATCH, Scan } from './scan.js';
import { MIN_PIECE, ORDINARY_READ_AHEAD, RESCAN_COST } from './window.js';

/** The `index` of a reader that stands before the first token of the batch. */
const BEFORE_BATCH = -1;

/** The fewest bytes that a call scans after a jump. */
const MIN_STRIDE = 16;

/** An evicted scan keeps one token for each so many bytes of a step: 1,008 tokens, or about 20 KB. */
const STEP_PER_KEPT_TOKEN = 64;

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
  /** The bits in which the reader's context differs from the batch's, after a change within a family. */
  modeChange = 0;
  /** Where the batch begins. */
  private beginning: Place;
  /** Counts the batches, the empty ones after a jump too. */
  private batchNumber = 0;
  /** The index in the batch before at which this one begins, unless a jump came between them. */
  private indexBefore: number | undefined = undefined;
  /** The offset of the latest jump. */
  private jumpedTo: number;
  private wasEvicted = false;
  /** Whether an eviction has dropped what followed the batch, which then has to be scanned again. */
  private isCutShort = false;

  /** The scan goes past errors even under `strict`, since `peek` has to. */
  constructor(pool: Pool, place: Place, { keepSkipped }: Options) {
    super(pool, place, { keepSkipped });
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
    const { modeShift, kin } = this.pool.manifest;
    if (kin && kin[mode] === kin[current] && this.index !== BEFORE_BATCH) {
      this.modeChange ^= (current ^ mode) << modeShift;
    } else {
      const here = this.here();
      this.jump(here.withModes(withMode(here, mode, modeShift)));
    }
  }

  /** From now on the window keeps at least `history` bytes that it has passed, to return to. */
  keep(history: number): void {
    this.window.history = Math.max(this.window.history, history);
  }

  bookmark(): Bookmark {
    const { batchNumber, index, modeChange } = this;
    this.keep(this.pool.manifest.step);
    return { place: this.here(), batchNumber, index, modeChange };
  }

  returnTo({ place, batchNumber, index, modeChange }: Bookmark): void {
    const isBeginning =
      batchNumber === this.batchNumber - 1 && index === this.indexBefore && modeChange === 0;
    if (isBeginning || batchNumber === this.batchNumber) {
      this.index = isBeginning ? BEFORE_BATCH : index;
      this.modeChange = modeChange;
    } else this.jump(place);
  }

  /** Drops the batch and goes on from a place, which may be anywhere in the input. */
  jump(place: Place): void {
    const progress = this.index < 0 ? 0 : this.batch.ends[this.index] - this.jumpedTo;
    this.stride = Math.min(Math.max(2 * progress, MIN_STRIDE), this.pool.manifest.step);
    this.enter(place);
    this.levels = place.levels;
    this.offset = this.jumpedTo = Math.max(this.origin, place.offset);
    this.status = place.ended ? abi.FINISHED : abi.PAUSED;
    this.count = 0;
    this.isCutShort = false;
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
    const here = this.here();
    if (this.modeChange !== 0 || this.isCutShort) this.jump(here);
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
    this.levels = NO_LEVELS;
    this.beginBatch(this.place, undefined);
    return false;
  }

  /**
   * Copies out the next few tokens, and drops the rest with the window. The first time it keeps none,
   * because most cursors that are evicted have been abandoned.
   */
  override evict(): void {
    const { window, batch, count, index } = this;
    const here = this.here();
    const isSteered = this.modeChange !== 0;
    const wanted =
      this.wasEvicted && !isSteered ? this.pool.manifest.step / STEP_PER_KEPT_TOKEN : 0;
    let end = Math.min(index + 1 + Math.ceil(wanted), count);
    if (!isSteered) while (end < count && !this.canRestartBefore(end)) end++;
    const hasAll = end === count && !isSteered;
    const isFinished = hasAll && this.status === abi.FINISHED;
    const needsWindow = hasAll && !isFinished && count > 0 && !this.canRestartBefore(end);
    this.isCutShort = !isFinished && !needsWindow;

    const last = end > index + 1 ? this.placeAfter(end - 1) : here;
    this.batch = last === here ? NO_BATCH : this.copyOf(batch, index + 1, end);
    this.count = end - index - 1;
    this.countBeforeEnd -= index + 1;
    this.wasEvicted = true;
    this.beginBatch(here, undefined);
    if (needsWindow) return window.evict();
    if (this.isCutShort) this.dropAfter(last);
    window.close();
  }

  /**
   * Whether scanning anew after the token before this one is sure to give the same tokens. After an
   * empty token it is not, since the module counts those in a row to catch an endless series.
   */
  private canRestartBefore(index: number): boolean {
    const { starts, ends } = this.batch;
    return index > 0 && starts[index - 1] < ends[index - 1];
  }

  private copyOf(batch: Batch, from: number, to: number): Batch {
    const backs = new Uint8Array(to - from);
    if (this.countedUnits) backs.forEach((_, i) => (backs[i] = this.placeAfter(from + i).back));
    const [kinds, starts, ends, contexts, levels] = [
      batch.kinds,
      batch.starts,
      batch.ends,
      batch.contexts,
      batch.levels,
    ].map((array) => array?.slice(from, to));
    return { kinds, starts, ends, endAddresses: ends, contexts, levels, backs } as Batch;
  }

  /** Accounts for the text after a place, which will be scanned again, and frees the dead nodes. */
  private dropAfter({ position, offset }: Place): void {
    const { window } = this;
    const dropped = position === NOWHERE ? 0 : window.filled + window.slid - position;
    const ordinary = ORDINARY_READ_AHEAD * (Math.max(offset - this.jumpedTo, 0) + MIN_PIECE);
    window.waste = Math.max(window.waste + RESCAN_COST * (dropped - ordinary), 0);
    if (this.count > 0) return;
    this.beginning = this.beginning.withModes(tidy(this.beginning, this.pool.pageSize));
    this.enter(this.beginning);
  }

  private beginBatch(beginning: Place, indexBefore: number | undefined): void {
    this.batchNumber++;
    this.beginning = beginning;
    this.indexBefore = indexBefore;
    this.index = BEFORE_BATCH;
    this.modeChange = 0;
  }
}
