// The one engine behind `tokenize`, `batches`, `cursor` and `stream`. Each `advance` copies a piece
// of input into the window (the part of the module's memory that holds input), calls the module,
// and exposes the tokens of that call as a batch. For example, 200 KB of ASCII takes four batches.
//
// The scan is handed the input at each turn and never keeps it, because a lexer holds on to an
// abandoned scan until the next one begins.

import * as abi from '../contract/abi.js';
import { checkLimit, MAX_ATTEMPT } from '../contract/limits.js';
import type { Input, Options } from '../contract/types.js';
import { beginsPair, part } from '../text/input.js';
import { isContinuation } from '../text/utf8.js';
import type { Host } from './host.js';
import { type Levels, NO_LEVELS, widthOfLine } from './levels.js';
import type { Batch, Machine } from './machine.js';
import { type Modes, type Stack, tidy, withPageLoaded } from './modes.js';
import { Window } from './window.js';

/** The fewest bytes that a call scans after a cursor has steered or jumped. */
const MIN_STRIDE = 16;

/** A call of at most this many bytes costs little more than the call itself. See `abi.BRIEF`. */
const BRIEF_STRIDE = 256;

/** The smallest piece of input worth copying: below this, the call costs more than the bytes. */
const MIN_PIECE = 512;

/** Stands in for a batch that is done with, whose views would keep a machine's memory alive. */
const NO_BATCH = {} as Batch;

/** A place between two tokens, with all that is needed to go on from there. */
export interface Mark extends Modes {
  readonly levels: Levels;
  readonly offset: number;
  /** The same place in the window (see `Window.slid`), or NOWHERE. */
  readonly position: number;
  /** A `bytes` lexer may stand this many bytes short of `offset`, inside a character of a string. */
  readonly back: number;
  /** Whether no token follows, not even that of a rule for the end of the input. */
  readonly ended: boolean;
}

/** The position of a mark that is known only by its offset. */
export const NOWHERE = -1;

export class Scan extends Window implements Modes {
  /** The latest tokens, in the first `count` entries. The next `advance` overwrites them. */
  batch = NO_BATCH;
  count = 0;
  /** The offset of the first text that is in no token yet. */
  offset = 0;
  /** Whether to stop before the first `error` token. */
  strict?: boolean;
  /** Under `strict`: an error follows this batch, at `offset`. */
  failed = false;
  /** The modes at `offset`. The contexts of the batch's tokens lead into the same stack. */
  context: number;
  stack: Stack;
  /** The levels of indentation at `offset`, but at the end those that the input left open. */
  levels: Levels;

  /** With indentation: the modes in which the text at `offset` began, and the same a call earlier. */
  #atStart?: Modes;
  #earlier?: Modes;
  /** The offset where the text begins, after any byte-order mark. */
  #origin = 0;
  /** How much of the input, or of a stream's current chunk, has been copied into the window. */
  #fed = 0;
  /** Whether no further chunk will follow this input. */
  #isLast = true;
  /** Whether a caller is reading the machine's own arrays. See `pin`. */
  #pinned = false;
  #status = abi.PAUSED;
  #tokensBeforeEndRule = 0;
  /** Unless the batch's offsets were counted in UTF-16 units, they are addresses less a constant. */
  #countedUnits = false;
  #addressOfZero = 0;
  /**
   * How many bytes the next call is to make tokens of. It grows with the text matched, up to
   * `#step`, the most that the module takes.
   */
  #stride: number;
  readonly #step: number;
  readonly #flags: number;

  constructor(
    host: Host,
    { modes, levels }: Pick<Scan, 'modes' | 'levels'>,
    { strict, keepSkipped }: Options,
  ) {
    super(host);
    this.context = modes.context;
    this.stack = modes.stack;
    this.levels = levels;
    this.strict = strict;
    this.#flags = keepSkipped ? abi.KEEP_SKIPPED : 0;
    this.#step = host.manifest.step;
    this.#stride = this.#step;
  }

  /** The modes at `offset`, as a value that further scanning does not change. */
  get modes(): Modes {
    return { context: this.context, stack: this.stack };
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
      this.#dropBatch();
      if (this.stack.size > 1 || this.stack.below)
        this.#enter(withPageLoaded(tidy(this, this.host.pageSize)));
      if (this.#status === abi.FINISHED || this.failed) {
        this.close();
        return false;
      }
      if (this.#status === abi.STARVED && this.#fed === input.length && this.head === this.filled)
        return false;
      const position = this.machine().registers[abi.POSITION];
      const from = Math.max(this.head, position);
      const ahead = this.filled - from;
      // An attempt that is waiting for input gets as much again as it has read.
      const length = Math.min(this.#stride + from - position, this.#step);
      this.#call(input, ahead + (ahead < length ? this.#feed(input, length) : 0), length);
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

  /** The context right after a token of the batch. */
  contextAfter(index: number): number {
    const { contexts } = this.batch;
    const context = contexts ? contexts[index] : this.context;
    return context === abi.EARLIER ? this.#earlier!.context : context;
  }

  /** The place right after a token of the batch, with the bits of `detour` flipped in its context. */
  markAfter(index: number, detour: number): Mark {
    const { ends, endAddresses, contexts, levels } = this.batch;
    const address = this.#countedUnits ? endAddresses[index] : ends[index] + this.#addressOfZero;
    return {
      context: this.contextAfter(index) ^ detour,
      stack: contexts?.[index] === abi.EARLIER ? this.#earlier!.stack : this.stack,
      levels: levels ? { nodes: this.levels.nodes, top: levels[index] } : NO_LEVELS,
      offset: ends[index],
      position: address + this.slid,
      back: address < this.wideEnd ? this.#continuationsAt(address) : 0,
      ended: this.#status === abi.FINISHED && index >= this.#tokensBeforeEndRule,
    };
  }

  /** The place where the scan stands, before its first batch or after its last. */
  markAtEdge(): Mark {
    const ended = this.#status === abi.FINISHED;
    return {
      context: this.context,
      stack: this.stack,
      levels: ended ? NO_LEVELS : this.levels,
      offset: this.offset,
      position: ended ? NOWHERE : this.filled + this.slid,
      back: 0,
      ended,
    };
  }

  /**
   * Drops the batch and goes on from a mark, which may be anywhere in the input. The next call scans
   * about `stride` bytes, and each further one as many more as have been scanned since.
   */
  jump(input: Input, mark: Mark, stride: number): void {
    this.count = 0;
    this.#enter(mark);
    this.levels = mark.levels;
    this.failed = false;
    this.offset = Math.max(this.#origin, mark.offset);
    this.#status = mark.ended ? abi.FINISHED : abi.PAUSED;
    this.#stride = Math.min(Math.max(stride, MIN_STRIDE), this.#step);
    if (this.rewind(mark.position)) return;
    this.#fed = this.offset;
    const before = Math.max(this.#origin, mark.offset - abi.LOOKBEHIND);
    this.open(part(input, before, mark.offset), mark.back);
  }

  /** Frees the machine. The batch is copied out too, since a cursor may be half way through it. */
  override vacate(): boolean {
    if (this.#pinned) {
      this.host.crowded = true;
      return false;
    }
    this.batch = Object.fromEntries(
      Object.entries(this.batch).map(([name, all]) => [name, all?.slice(0, this.count)]),
    ) as Batch;
    return super.vacate();
  }

  /** How many bytes of a string's character are left at an address. Only `bytes` stops inside one. */
  #continuationsAt(address: number): number {
    if (this.host.manifest.encoding !== 'bytes') return 0;
    const { bytes } = this.machine();
    let count = 0;
    while (address + count < this.wideEnd && isContinuation(bytes[address + count])) count++;
    return count;
  }

  #enter({ context, stack }: Modes): void {
    this.context = context;
    this.stack = stack;
  }

  #dropBatch(): void {
    this.batch = NO_BATCH;
    this.#pinned = false;
    this.count = 0;
  }

  /** Copies about `length` more of the input into the window, and returns the number of bytes. */
  #feed(input: Input, length: number): number {
    if (this.#fed >= input.length) return 0;
    let end = this.#fed + Math.max(length, Math.min(MIN_PIECE, this.#step));
    // The last batch has to be copied (see `pin`), so a long input ends with a small piece.
    const lastPiece = input.length - MIN_PIECE;
    if (this.#fed >= length && this.#fed < lastPiece) end = Math.min(end, lastPiece);
    // The halves of a surrogate pair have to be encoded together.
    if (beginsPair(input, end - 1) && !beginsPair(input, end)) end++;
    const piece = part(input, this.#fed, end);
    this.#fed += piece.length;
    return this.append(piece);
  }

  /**
   * Calls the module once, and takes over its batch and the registers that describe it. The last
   * `unread` bytes of the window are still to be read, and the call may read `length` of them.
   */
  #call(input: Input, unread: number, length: number): void {
    const stride = this.#stride;
    const machine = this.machine();
    const { registers } = machine;
    const from = this.filled - unread;
    const start = registers[abi.START];
    const position = registers[abi.POSITION];
    checkLimit('the length of one attempt at a match', from - start, MAX_ATTEMPT);
    const limit = Math.min(from + length, this.filled);
    const isFinal = this.#isLast && this.#fed === input.length && limit === this.filled;
    this.#countedUnits = start < this.wideEnd;
    this.#addressOfZero = start - this.offset;
    const isBrief = (stride <= BRIEF_STRIDE && stride < this.#step) || length > 2 * stride;
    const flags =
      this.#flags |
      (isFinal ? abi.FINAL : 0) |
      (this.#countedUnits ? abi.UTF16_OFFSETS : 0) |
      (isBrief ? abi.BRIEF : 0);
    registers[abi.OFFSET] = this.offset;
    if (machine.levels) machine.putLevels(this.levels);
    this.count = machine.scan(limit, flags, this.filled, this);
    this.batch = machine.batch;
    this.offset = registers[abi.OFFSET] >>> 0;
    this.context = registers[abi.CONTEXT];
    this.#status = registers[abi.STATUS];
    this.#tokensBeforeEndRule = registers[abi.BEFORE_END];
    this.head = this.#status === abi.STARVED ? limit : 0;
    this.#stride = Math.min(stride + Math.max(registers[abi.POSITION] - position, 0), this.#step);
    if (machine.levels) this.#followIndentation(machine, input);
    if (this.strict) this.#stopAtError();
  }

  #followIndentation(machine: Machine, input: Input): void {
    const context = machine.levels![abi.START_CONTEXT];
    this.levels = machine.takeLevels();
    this.#earlier = this.#atStart;
    if (context !== abi.EARLIER) this.#atStart = { context, stack: this.stack };
    if (this.context === abi.EARLIER) this.#enter(this.#earlier!);
    if (this.#status === abi.LINE_WANTED)
      machine.registers[abi.LINE_WIDTH] = widthOfLine(input, this.#origin, this.offset);
  }

  /** Ends the batch before its first `error` token, whose kind is 0, if it has one. */
  #stopAtError(): void {
    const error = this.batch.kinds.subarray(0, this.count).indexOf(0);
    if (error < 0) return;
    this.count = error;
    const mark = this.markAfter(error, 0);
    this.#enter(mark);
    this.levels = mark.levels;
    this.offset = this.batch.starts[error];
    this.#status = abi.PAUSED;
    this.failed = true;
  }
}
