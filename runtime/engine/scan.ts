// The one engine behind `tokenize`, `batches`, `cursor` and `stream`: it feeds the window, calls
// the module, and follows the changes of mode. It is handed the input at each turn and never keeps
// it, because a lexer holds on to an abandoned scan until the next one begins.

import * as abi from '../contract/abi.js';
import { beginsPair, part } from '../text/input.js';
import { checkLimit, MAX_ATTEMPT } from '../contract/limits.js';
import type { Batch, Host } from './machine.js';
import { changeModes, type Modes } from './modes.js';
import type { Input, Options } from '../contract/types.js';
import { Window } from './window.js';

/** After steering, a scan reads this far ahead, and then twice as far each time. */
const FIRST_STRIDE = 32;

/** Copying less than this costs no less. */
const MIN_PIECE = 512;

/** Stands in for a batch that is done with, whose views would keep a machine's memory alive. */
const NO_BATCH = {} as Batch;

/** A place between two tokens, with all that is needed to go on from there. */
export interface Mark {
  readonly offset: number;
  readonly modes: Modes;
  /** A `bytes` lexer may stand this many bytes short of `offset`, inside a character of a string. */
  readonly back?: number;
  /** Nothing follows, not even what the end of the input makes. */
  readonly ended?: boolean;
}

export class Scan extends Window {
  /** Good until the next `advance`. Only the first `count` tokens are in it. */
  batch = NO_BATCH;
  count = 0;
  /** The offset of the first text that is in no token yet. */
  offset = 0;
  /** Under `strict`: an error follows this batch, at `offset`. */
  failed = false;

  /** As far as `settle` has followed them. */
  #modes: Modes;
  #origin = 0;
  #fed = 0;
  #isLast = true;
  #pinned = false;
  #status = abi.PAUSED;
  #beforeEnd = 0;
  #changeCount = 0;
  #changesMade = 0;
  #stride: number;
  readonly #step: number;
  readonly #flags: number;
  readonly #strict?: boolean;

  constructor(host: Host, modes: Modes, { strict, keepSkipped }: Options) {
    super(host);
    this.#modes = modes;
    this.#strict = strict;
    this.#flags = keepSkipped ? abi.KEEP_SKIPPED : 0;
    this.#stride = this.#step = host.manifest.step;
  }

  /** Before `origin` there is only a byte-order mark. */
  begin(origin: number): void {
    this.#origin = this.#fed = this.offset = origin;
    this.open('', 0);
  }

  /** From now on `advance` is given the next chunk, having used up the one before. */
  nextChunk(isLast: boolean): void {
    this.#isLast = isLast;
    this.#fed = 0;
    this.#status = abi.PAUSED;
  }

  /** Scans a batch of at least one token. False at the end, once `failed`, or for want of input. */
  advance(input: Input): boolean {
    do {
      this.settle();
      this.#dropBatch();
      if (this.#status === abi.FINISHED || this.failed) {
        this.close();
        return false;
      }
      if (this.#status === abi.STARVED && this.#fed === input.length && this.head === this.filled)
        return false;
      this.#call(input);
    } while (this.count === 0);
    return true;
  }

  /**
   * Whether the caller may hand out the batch itself, not a copy: the machine then stays ours until
   * the next `advance`. The last batch has none, so it can't be pinned.
   */
  pin(input: Input): boolean {
    return (this.#pinned = this.#fed < input.length && !this.failed && !this.host.crowded);
  }

  // Below, `index` is that of a token in the batch. With the batch empty, it is no matter.

  /** Whether nothing follows the token, not even what the end of the input makes. */
  #endsWith(index: number): boolean {
    return this.#status === abi.FINISHED && (index >= this.#beforeEnd || this.count === 0);
  }

  /** Follows the changes of mode up to and with the token's own. */
  settle(index = this.count): Modes {
    // In a local: once a long scan is old to the collector, each store to it pays a write barrier.
    let modes = this.#modes;
    let made = this.#changesMade;
    for (; made < this.#changeCount && this.batch.changes[2 * made] <= index; made++)
      modes = changeModes(modes, this.batch.changes[2 * made + 1]);
    this.#changesMade = made;
    return (this.#modes = modes);
  }

  /** The place right after the token. */
  mark(index: number): Mark {
    const ended = this.#endsWith(index);
    let back = 0;
    if (!ended && this.wideEnd > 0) {
      const { bytes, registers } = this.machine();
      const cut = this.count > 0 ? this.batch.cuts[index] : registers[abi.START];
      while (cut + back < this.wideEnd && bytes[cut + back] >> 6 === 0b10) back++;
    }
    const offset = this.count > 0 ? this.batch.ends[index] : this.offset;
    return { offset, modes: this.settle(index), back, ended };
  }

  /** Begins anew, with an empty window. */
  jump(input: Input, { offset, modes, back = 0, ended }: Mark): void {
    this.#restart(modes, ended);
    this.#fed = this.offset = Math.max(this.#origin, offset);
    this.open(part(input, Math.max(this.#origin, offset - abi.LOOKBEHIND), offset), back);
  }

  /** Changes mode after the token, and forgets what was read ahead. The window and its memo stay. */
  steer(index: number, change: number): void {
    const modes = changeModes(this.settle(index), change);
    if (this.count > 0) {
      const { registers } = this.machine();
      registers[abi.START] = registers[abi.POSITION] = this.batch.cuts[index];
      registers[abi.SUSPENDED] = this.head = 0;
      this.offset = this.batch.ends[index];
    }
    this.#restart(modes, this.#endsWith(index));
  }

  /** The batch goes along, since a cursor may be half way through it. */
  override vacate(): boolean {
    if (this.#pinned) {
      this.host.crowded = true;
      return false;
    }
    const length = Math.max(this.count, 2 * this.#changeCount);
    this.batch = Object.fromEntries(
      Object.entries(this.batch).map(([name, all]) => [name, all.slice(0, length)]),
    ) as Batch;
    return super.vacate();
  }

  #restart(modes: Modes, ended?: boolean): void {
    this.#modes = modes;
    this.#status = ended ? abi.FINISHED : abi.PAUSED;
    this.#stride = Math.min(FIRST_STRIDE, this.#step);
    this.failed = false;
    this.#dropBatch();
  }

  #dropBatch(): void {
    this.batch = NO_BATCH;
    this.#pinned = false;
    this.count = this.#changeCount = 0;
  }

  #call(input: Input): void {
    const stride = this.#stride;
    if (this.#from() + stride > this.filled && this.#fed < input.length) {
      let end = this.#fed + Math.max(stride, Math.min(MIN_PIECE, this.#step));
      if (beginsPair(input, end - 1) && !beginsPair(input, end)) end++;
      this.append(part(input, this.#fed, end));
      this.#fed = Math.min(end, input.length);
    }

    const { registers, exports, batch } = this.machine();
    const from = this.#from();
    checkLimit('the length of one attempt at a match', from - registers[abi.START], MAX_ATTEMPT);
    const limit = Math.min(from + stride, this.filled);
    const isFinal = this.#isLast && this.#fed === input.length && limit === this.filled;
    registers[abi.MODE] = this.#modes.mode;
    registers[abi.OFFSET] = this.offset;
    this.count = exports.scan(
      limit,
      this.#flags |
        (isFinal ? abi.FINAL : 0) |
        (registers[abi.START] < this.wideEnd ? abi.UTF16_OFFSETS : 0) |
        (this.#modes.saved ? abi.MODES_SAVED : 0),
    );
    this.batch = batch;
    this.offset = registers[abi.OFFSET] >>> 0;
    this.#status = registers[abi.STATUS];
    this.#beforeEnd = registers[abi.BEFORE_END];
    this.#changeCount = registers[abi.CHANGE_COUNT];
    this.#changesMade = 0;
    this.head = this.#status === abi.STARVED ? limit : 0;
    this.#stride = Math.min(2 * stride, this.#step);

    const error = this.#strict ? batch.kinds.subarray(0, this.count).indexOf(0) : -1;
    if (error >= 0) {
      this.count = error;
      this.offset = batch.starts[error];
      this.#status = abi.PAUSED;
      this.failed = true;
    }
  }

  /** The address from which the next call reads. */
  #from(): number {
    return Math.max(this.head, this.machine().registers[abi.POSITION]);
  }
}
