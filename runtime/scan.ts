// The one engine behind `tokenize`, `batches`, `cursor` and `stream`: it feeds the window, calls
// the module, and follows the changes of mode.

import * as abi from './abi.js';
import { beginsPair, part } from './input.js';
import type { Batch, Host } from './machine.js';
import { changeModes, type Modes } from './modes.js';
import type { Input, Options } from './types.js';
import { Window } from './window.js';

/** After steering, a scan reads this far ahead, and then twice as far each time. */
const FIRST_STRIDE = 32;

/** Copying less than this costs no less. */
const MIN_PIECE = 512;

export class Scan extends Window {
  /** Good until the next `advance`. Only the first `count` tokens are in it. */
  batch!: Batch;
  count = 0;
  /** The offset of the first text that is in no token yet. */
  offset = 0;
  /** As far as `settle` has followed them. */
  modes: Modes;
  /** Under `strict`, the offset of the error that follows this batch. */
  failure?: number;

  #input: Input = '';
  #fed = 0;
  #isLast = false;
  #status = abi.PAUSED;
  #beforeEnd = 0;
  #changeCount = 0;
  #changesMade = 0;
  #stride: number;
  readonly #step: number;
  readonly #options: Options;

  constructor(host: Host, modes: Modes, options: Options) {
    super(host);
    this.modes = modes;
    this.#options = options;
    this.#stride = this.#step = host.manifest.step;
  }

  /**
   * Begins at `offset` in an input that begins at `origin`. A `bytes` lexer may have stopped `back`
   * bytes short of that offset, inside a character of a string.
   */
  begin(input: Input, isLast: boolean, origin: number, offset = origin, back = 0): void {
    this.supply(input, isLast);
    this.#fed = this.offset = offset;
    this.#restart(abi.PAUSED);
    this.open(
      offset > origin ? part(input, Math.max(origin, offset - abi.LOOKBEHIND), offset) : '',
      back,
    );
  }

  /** The next chunk, once `advance` has used up the one before. */
  supply(input: Input, isLast: boolean): void {
    this.#input = input;
    this.#isLast = isLast;
    this.#fed = 0;
    this.#status = abi.PAUSED;
  }

  /** Scans a batch of at least one token. False at the end, at a `failure`, or for want of input. */
  advance(): boolean {
    for (this.count = 0; this.count === 0; this.#call()) {
      this.settle();
      if (this.#status === abi.FINISHED || this.failure !== undefined) {
        this.close();
        return false;
      }
      if (
        this.#status === abi.STARVED &&
        this.#fed === this.#input.length &&
        this.head === this.filled
      )
        return false;
    }
    return true;
  }

  /** Whether nothing follows the token at `index`, not even what the end of the input makes. */
  endsWith(index: number): boolean {
    return this.#status === abi.FINISHED && (index >= this.#beforeEnd || this.count === 0);
  }

  /** Follows the changes of mode up to and with that of the token at `index`. */
  settle(index = this.failure === undefined ? Infinity : this.count - 1): Modes {
    for (; this.#changesMade < this.#changeCount; this.#changesMade++) {
      const { changes } = this.batch;
      if (changes[2 * this.#changesMade] > index) break;
      this.modes = changeModes(this.modes, changes[2 * this.#changesMade + 1]);
    }
    return this.modes;
  }

  /** Forgets all that was read ahead of the token at `index`. The window and its memo stay. */
  rewind(index: number): void {
    this.settle(index);
    this.#stride = Math.min(FIRST_STRIDE, this.#step);
    if (this.count === 0) return;
    if (this.endsWith(index)) return this.finish();
    const { registers } = this.machine();
    registers[abi.START] = registers[abi.POSITION] = this.batch.cuts[index];
    registers[abi.SUSPENDED] = this.head = 0;
    this.offset = this.batch.ends[index];
    this.#restart(abi.PAUSED);
  }

  finish(): void {
    this.#restart(abi.FINISHED);
  }

  /** How many bytes of a string's character lie past the end of the token at `index`. */
  bytesPast(index: number): number {
    const { bytes } = this.machine();
    const cut = this.batch.cuts[index];
    let end = cut;
    while (end < this.wideEnd && bytes[end] >> 6 === 0b10) end++;
    return end - cut;
  }

  override vacate(): boolean {
    const { batch, count } = this;
    if (count + this.#changeCount > 0) {
      const copies = Object.entries(batch).map(([name, array]) => [
        name,
        array.slice(0, Math.max(count, 2 * this.#changeCount)),
      ]);
      this.batch = Object.fromEntries(copies);
    }
    return super.vacate();
  }

  #restart(status: number): void {
    this.#status = status;
    this.count = this.#changeCount = 0;
    this.failure = undefined;
  }

  #call(): void {
    const input = this.#input;
    const stride = this.#stride;
    this.#changeCount = 0;
    if (this.#from() + stride > this.filled && this.#fed < input.length) {
      let end = this.#fed + Math.max(stride, Math.min(MIN_PIECE, this.#step));
      if (end < input.length && beginsPair(input, end - 1)) end += beginsPair(input, end) ? 0 : 1;
      this.append(part(input, this.#fed, end));
      this.#fed = Math.min(end, input.length);
    }

    const { registers, exports, batch } = this.machine();
    const limit = Math.min(this.#from() + stride, this.filled);
    const isFinal = this.#isLast && this.#fed === input.length && limit === this.filled;
    registers[abi.MODE] = this.modes.mode;
    registers[abi.OFFSET] = this.offset;
    this.count = exports.scan(
      limit,
      (isFinal ? abi.FINAL : 0) |
        (this.#options.keepSkipped ? abi.KEEP_SKIPPED : 0) |
        (registers[abi.START] < this.wideEnd ? abi.UTF16_OFFSETS : 0) |
        (this.modes.saved ? abi.MODES_SAVED : 0),
    );
    this.batch = batch;
    this.offset = registers[abi.OFFSET] >>> 0;
    this.#status = registers[abi.STATUS];
    this.#beforeEnd = registers[abi.BEFORE_END];
    this.#changeCount = registers[abi.CHANGE_COUNT];
    this.#changesMade = 0;
    this.head = this.#status === abi.STARVED ? limit : 0;
    this.#stride = Math.min(2 * stride, this.#step);

    const error = this.#options.strict ? batch.kinds.subarray(0, this.count).indexOf(0) : -1;
    if (error >= 0) {
      this.count = error;
      this.#status = abi.PAUSED;
      this.failure = this.offset = batch.starts[error];
    }
  }

  /** The address from which the next call reads. */
  #from(): number {
    return Math.max(this.head, this.machine().registers[abi.POSITION]);
  }
}
