// The one engine behind `tokenize`, `batches`, `cursor` and `stream`. Each `advance` copies a piece
// of input into the window (the part of the module's memory that holds input), calls the module,
// and exposes the tokens of that call as a batch. For example, 200 KB of ASCII takes four batches.
//
// The module lists the changes of mode that it made in a call, and `settle` applies them to the
// mode stack, which is kept here. The scan is handed the input at each turn and never keeps it,
// because a lexer holds on to an abandoned scan until the next one begins.

import * as abi from '../contract/abi.js';
import { beginsPair, part } from '../text/input.js';
import { checkLimit, MAX_ATTEMPT } from '../contract/limits.js';
import type { Batch, Host } from './machine.js';
import { changeModes, type Modes } from './modes.js';
import type { Input, Options } from '../contract/types.js';
import { Window } from './window.js';

/**
 * After a cursor changes mode or jumps, the next call scans only this many bytes, and each further
 * call twice as many. A parser that steers often would otherwise throw most of the work away.
 */
const FIRST_STRIDE = 32;

/** The smallest piece of input worth copying: below this, the call costs more than the bytes. */
const MIN_PIECE = 512;

/** Stands in for a batch that is done with, whose views would keep a machine's memory alive. */
const NO_BATCH = {} as Batch;

/** A place between two tokens, with all that is needed to go on from there. */
export interface Mark {
  readonly offset: number;
  readonly modes: Modes;
  /** A `bytes` lexer may stand this many bytes short of `offset`, inside a character of a string. */
  readonly back?: number;
  /** Whether no token follows, not even that of a rule for the end of the input. */
  readonly ended?: boolean;
}

/** Whether a byte of UTF-8 is any but the first of its character. */
function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export class Scan extends Window {
  /** The latest tokens, in the first `count` entries. The next `advance` overwrites them. */
  batch = NO_BATCH;
  count = 0;
  /** The offset of the first text that is in no token yet. */
  offset = 0;
  /** Under `strict`: an error follows this batch, at `offset`. */
  failed = false;

  /** The mode stack, after those of the batch's changes that `settle` has applied. */
  #modes: Modes;
  /** The offset where the text begins, after any byte-order mark. */
  #origin = 0;
  /** How much of the input, or of a stream's current chunk, has been copied into the window. */
  #fed = 0;
  /** Whether no further chunk will follow this input. */
  #isLast = true;
  /** Whether a caller is reading the machine's own arrays. See `pin`. */
  #pinned = false;
  #status = abi.PAUSED;
  #beforeEnd = 0;
  #changeCount = 0;
  /** How many of the batch's changes of mode `settle` has applied. */
  #changesMade = 0;
  /**
   * How many bytes the next call is to scan. It grows to `#step`, the most that the module takes.
   */
  #stride: number;
  readonly #step: number;
  readonly #flags: number;
  readonly #strict?: boolean;

  constructor(host: Host, modes: Modes, { strict, keepSkipped }: Options) {
    super(host);
    this.#modes = modes;
    this.#strict = strict;
    this.#flags = keepSkipped ? abi.KEEP_SKIPPED : 0;
    this.#step = host.manifest.step;
    this.#stride = this.#step;
  }

  /** Starts the scan at the offset `origin`, before which there is only a byte-order mark. */
  begin(origin: number): void {
    this.#origin = origin;
    this.#fed = origin;
    this.offset = origin;
    this.open('', 0);
  }

  /**
   * Tells a stream's scan that its chunk is used up, and that `advance` will be given a new one.
   */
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
      this.#feed(input);
      this.#call(input);
    } while (this.count === 0);
    return true;
  }

  /**
   * Tries to reserve the machine until the next `advance`, so that the caller can hand out the
   * batch itself and not a copy. The last batch is refused, since no `advance` would end the
   * reservation.
   */
  pin(input: Input): boolean {
    this.#pinned = this.#fed < input.length && !this.failed && !this.host.crowded;
    return this.#pinned;
  }

  // In the methods below, `index` picks a token of the batch. It is ignored if the batch is empty.

  /** Whether no token follows this one, not even that of a rule for the end of the input. */
  #endsWith(index: number): boolean {
    return this.#status === abi.FINISHED && (index >= this.#beforeEnd || this.count === 0);
  }

  /**
   * Applies the batch's changes of mode, up to and including the token's own. Returns the stack.
   */
  settle(index = this.count): Modes {
    // The loop works on locals, since each store to a long-lived object pays the garbage
    // collector's write barrier.
    let modes = this.#modes;
    let made = this.#changesMade;
    // Each change is two numbers: the index of its token, and what changes.
    while (made < this.#changeCount && this.batch.changes[2 * made] <= index) {
      modes = changeModes(modes, this.batch.changes[2 * made + 1]);
      made++;
    }
    this.#changesMade = made;
    this.#modes = modes;
    return modes;
  }

  /** The place right after the token. */
  mark(index: number): Mark {
    const ended = this.#endsWith(index);
    let back = 0;
    if (!ended && this.wideEnd > 0) {
      const { bytes, registers } = this.machine();
      const address = this.count > 0 ? this.batch.endAddresses[index] : registers[abi.START];
      while (address + back < this.wideEnd && isContinuation(bytes[address + back])) back++;
    }
    const offset = this.count > 0 ? this.batch.ends[index] : this.offset;
    return { offset, modes: this.settle(index), back, ended };
  }

  /** Goes on from a mark, which may be anywhere in the input. The window is filled anew. */
  jump(input: Input, { offset, modes, back = 0, ended }: Mark): void {
    this.#restart(modes, ended);
    this.offset = Math.max(this.#origin, offset);
    this.#fed = this.offset;
    this.open(part(input, Math.max(this.#origin, offset - abi.LOOKBEHIND), offset), back);
  }

  /**
   * Changes mode after the token, and drops the tokens that were read ahead. The window stays, and
   * with it what the module remembers of earlier attempts.
   */
  steer(index: number, change: number): void {
    const modes = changeModes(this.settle(index), change);
    if (this.count > 0) {
      const { registers } = this.machine();
      const address = this.batch.endAddresses[index];
      registers[abi.START] = address;
      registers[abi.POSITION] = address;
      registers[abi.SUSPENDED] = 0;
      this.head = 0;
      this.offset = this.batch.ends[index];
    }
    this.#restart(modes, this.#endsWith(index));
  }

  /** Frees the machine. The batch is copied out too, since a cursor may be half way through it. */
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
    this.count = 0;
    this.#changeCount = 0;
  }

  /** Copies more input into the window, if the next call would otherwise run short. */
  #feed(input: Input): void {
    if (this.#from() + this.#stride <= this.filled || this.#fed >= input.length) return;
    let end = this.#fed + Math.max(this.#stride, Math.min(MIN_PIECE, this.#step));
    // The halves of a surrogate pair have to be encoded together.
    if (beginsPair(input, end - 1) && !beginsPair(input, end)) end++;
    this.append(part(input, this.#fed, end));
    this.#fed = Math.min(end, input.length);
  }

  /** Calls the module once, and takes over its batch and the registers that describe it. */
  #call(input: Input): void {
    const stride = this.#stride;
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
    if (this.#strict) this.#stopAtError();
  }

  /** Ends the batch before its first `error` token, whose kind is 0, if it has one. */
  #stopAtError(): void {
    const error = this.batch.kinds.subarray(0, this.count).indexOf(0);
    if (error < 0) return;
    this.count = error;
    this.offset = this.batch.starts[error];
    this.#status = abi.PAUSED;
    this.failed = true;
  }

  /** The address from which the next call reads. */
  #from(): number {
    return Math.max(this.head, this.machine().registers[abi.POSITION]);
  }
}
