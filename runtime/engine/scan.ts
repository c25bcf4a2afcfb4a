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
import type { Cells, Extension } from './extension.js';
import type { Batch, Instance, User } from './instance.js';
import { type Levels, NO_LEVELS, widthOfLine } from './levels.js';
import { type Modes, type Stack, tidy, withPageLoaded } from './modes.js';
import { NOWHERE, Place } from './place.js';
import type { Pool } from './pool.js';
import { MIN_PIECE, Window } from './window.js';

/** A call of at most this many bytes costs little more than the call itself. See `abi.BRIEF`. */
const BRIEF_STRIDE = 256;

/** Stands in for a batch that is done with, whose views would keep an instance's memory alive. */
const NO_BATCH = {} as Batch;

export class Scan implements Modes, User {
  /** The latest tokens, in the first `count` entries. The next `advance` overwrites them. */
  batch = NO_BATCH;
  count = 0;
  /** The offset of the first text that is in no token yet. */
  offset: number;
  /** The modes at `offset`. The contexts of the batch's tokens lead into the same stack. */
  context: number;
  stack: Stack;
  /** The levels of indentation at `offset`, but at the end those that the input left open. */
  levels: Levels;
  extension: Extension | undefined;
  /** The index in the input where the text begins, for lookbehind and indentation. */
  origin = 0;
  /** The index in the input up to which the scan may read. See `feed`. */
  end = 0;
  /** The width of the blanks that begin the first line, if the input doesn't reach back to them. */
  lineWidth: number | undefined = undefined;
  /** The flags that every call of the module gets. */
  flags: number;
  /** Under `strict`: if an error follows this batch, at `offset`, the last place before it. */
  beforeError: Place | undefined = undefined;
  /** If `more` had kept text from that place on, where that text ends. The modes are those there. */
  afterPending: Pick<Place, 'offset' | 'back'> | undefined = undefined;
  /** Whether to stop before the first `error` token. */
  isStrict: boolean;

  protected readonly window: Window;
  protected status = abi.PAUSED;
  /** The index in the input up to which it has been copied into the window. */
  protected fed = 0;
  /** The `back` of the place where the window will next be opened. */
  protected back: number;
  /**
   * How many bytes the next call is to make tokens of. It grows with the text matched, up to the
   * most that the module takes.
   */
  protected stride: number;
  /** Where the batch ends the input, the number of its tokens before those that the end has made. */
  private countBeforeEnd = 0;
  /** Whether the batch's offsets were counted in UTF-16 units. If not, addresses follow from them. */
  private countedUnits = false;
  private addressOfZero = 0;
  /** Whether the text ends at `end`. */
  private isLast = true;
  /** Whether a caller is reading the instance's own arrays. See `pin`. */
  private isPinned = false;
  /** With indentation: the place where the text at `offset` began, and the same a call earlier. */
  protected atStart?: Place = undefined;
  private earlier?: Place = undefined;
  /** The cells that the extensions of the batch lead to. */
  private cells?: Cells = undefined;

  constructor(
    readonly pool: Pool,
    place: Place,
    { strict, keepSkipped }: Options,
  ) {
    this.offset = place.offset;
    this.context = place.context;
    this.stack = place.stack;
    this.levels = place.levels;
    this.extension = place.extension;
    this.back = place.back;
    this.flags = keepSkipped ? abi.KEEP_SKIPPED : 0;
    this.isStrict = !!strict;
    this.stride = pool.manifest.step;
    this.window = new Window(pool, this);
  }

  /** Where the scan stands: before its first batch, or after its latest. */
  get place(): Place {
    const { context, stack, levels, extension, offset } = this;
    return new Place(
      context,
      stack,
      levels,
      extension,
      offset,
      NOWHERE,
      0,
      this.status === abi.FINISHED,
    );
  }

  /** Whether `more` has kept text, so that a scan from `place` would not go on as this one does. */
  get hasPendingText(): boolean {
    if (!this.window.filled) return false;
    const { registers } = this.window.instance();
    return registers[abi.START] !== registers[abi.POSITION];
  }

  get waste(): number {
    return this.isPinned ? Infinity : this.window.waste;
  }

  /**
   * Says which part of their input the coming calls of `advance` may read, and whether the text
   * ends there. A stream calls this for each chunk.
   */
  feed(from: number, to: number, isLast: boolean): void {
    this.fed = from;
    this.end = to;
    this.isLast = isLast;
    this.status = abi.PAUSED;
    if (this.pool.coldBytes > 0) this.pool.coldBytes -= to - from;
  }

  /** Scans a batch of at least one token. False at the end, at a strict error, or for want of input. */
  advance(input: Input): boolean {
    const { window } = this;
    do {
      this.batch = NO_BATCH;
      this.count = 0;
      this.isPinned = false;
      if (this.stack.size > 1 || this.stack.below)
        this.enter(withPageLoaded(tidy(this, this.pool.pageSize)));
      if (this.status === abi.FINISHED || this.beforeError) {
        this.finish();
        return false;
      }
      const hasReadAll = this.fed === this.end && window.waitingAt === window.filled;
      if (this.status === abi.STARVED && hasReadAll) return false;
      if (!window.filled) {
        const from = Math.max(this.origin, this.fed - abi.LOOKBEHIND);
        window.open(from < this.fed ? part(input, from, this.fed) : '', this.back);
      }
      if (this.isStrict) this.callStrictly(input);
      else this.call(input);
    } while (this.count === 0);
    return true;
  }

  /**
   * Tries to reserve the instance until the next `advance`, so that the caller can hand out the
   * batch itself and not a copy. The last batch is refused, since no `advance` would end the
   * reservation.
   */
  pin(): boolean {
    const { pool } = this;
    if (pool.batchesToCopy > 0) pool.batchesToCopy--;
    else this.isPinned = this.fed < this.end && !this.beforeError;
    return this.isPinned;
  }

  /** The context right after a token of the batch. */
  contextAfter(index: number): number {
    const { contexts } = this.batch;
    const context = contexts === undefined ? this.context : contexts[index];
    return context === abi.EARLIER ? this.earlier!.context : context;
  }

  /**
   * The place right after a token of the batch. A parser may ask at every token, and V8 compares with
   * `undefined` more quickly than it tests an object for truth.
   */
  placeAfter(index: number): Place {
    const { window } = this;
    const { ends, endAddresses, contexts, levels, extensions } = this.batch;
    const context = contexts === undefined ? this.context : contexts[index];
    const end = ends[index];
    const address = this.countedUnits ? endAddresses[index] : end + this.addressOfZero;
    const place = new Place(
      context,
      this.stack,
      levels === undefined ? NO_LEVELS : { nodes: this.levels.nodes, top: levels[index] },
      extensions === undefined || context === abi.EARLIER
        ? undefined
        : this.cells!.read(extensions[index]),
      end,
      address + window.slid,
      this.countedUnits ? window.continuationsAt(address) : 0,
      this.status === abi.FINISHED && index >= this.countBeforeEnd,
    );
    return context === abi.EARLIER
      ? place.withModes(this.earlier!, this.earlier!.extension)
      : place;
  }

  evict(): void {
    this.batch = NO_BATCH;
    this.window.trim();
    this.window.evict();
  }

  /** Ends the scan early, and frees its instance. */
  close(): void {
    this.batch = NO_BATCH;
    this.window.close();
  }

  /** Frees the instance at the end of the input, unless a cursor that was saved may come back. */
  protected finish(): void {
    this.count = 0;
    if (this.window.history === 0) this.close();
  }

  protected enter({ context, stack }: Modes): void {
    this.context = context;
    this.stack = stack;
  }

  /** Copies about `length` more of the input into the window, and returns the number of bytes. */
  protected append(input: Input, length: number): number {
    const { fed } = this;
    if (fed >= this.end) return 0;
    let end = fed + Math.max(length, Math.min(MIN_PIECE, this.pool.manifest.step));
    // The last batch has to be copied (see `pin`), so a long input ends with a small piece.
    const lastPiece = this.end - MIN_PIECE;
    if (fed >= length && fed < lastPiece) end = Math.min(end, lastPiece);
    if (end >= this.end) end = this.end;
    // The halves of a surrogate pair have to be encoded together.
    else if (beginsPair(input, end - 1) && !beginsPair(input, end)) end++;
    this.fed = end;
    return this.window.append(part(input, fed, end));
  }

  /** Gives the module more input if it needs that, calls it once, and takes over its batch. */
  protected call(input: Input): void {
    const { window, stride } = this;
    const { step } = this.pool.manifest;
    const before = window.instance().registers;
    const from = Math.max(window.waitingAt, before[abi.POSITION]);
    const alreadyRead = from - before[abi.POSITION];
    // An attempt that is waiting for input gets as much again as it has read.
    let length = Math.min(stride + alreadyRead, step);
    // It gets all that the memo covers, since the memo may already know where it ends.
    const remembered = window.waitingAt > 0 ? before[abi.MEMO_END] - from : 0;
    let unread = window.filled - from;
    if (unread < length) unread += this.append(input, length);
    length = Math.max(length, remembered);

    // Appending may have slid the window, or moved it to another instance.
    const instance = window.instance();
    const { registers } = instance;
    const { filled } = window;
    const start = registers[abi.START];
    const position = registers[abi.POSITION];
    checkLimit('the length of one attempt at a match', filled - unread - start, MAX_ATTEMPT);
    const limit = Math.min(filled - unread + length, filled);
    this.countedUnits = start < window.multibyteEnd;
    this.addressOfZero = start - this.offset;
    const isFinal = this.isLast && this.fed === this.end && limit === filled;
    const isBrief = stride < step && (stride <= BRIEF_STRIDE || length > 2 * stride);
    const flags =
      this.flags |
      (isFinal ? abi.FINAL : 0) |
      (this.countedUnits ? abi.UTF16_OFFSETS : 0) |
      (isBrief ? abi.BRIEF : 0) |
      (this.pool.coldBytes > 0 ? abi.COLD : 0);
    registers[abi.OFFSET] = this.offset;
    if (instance.levels) instance.putLevels(this.levels);
    if (instance.batch.extensions) this.cells = instance.putExtension(this.extension);

    this.count = instance.scan(limit, flags, filled, this);
    this.batch = instance.batch;
    this.offset = registers[abi.OFFSET] >>> 0;
    this.context = registers[abi.CONTEXT];
    this.status = registers[abi.STATUS];
    this.countBeforeEnd = registers[abi.BEFORE_END];
    window.waitingAt = this.status === abi.STARVED ? limit : 0;
    this.stride = Math.min(stride + Math.max(registers[abi.POSITION] - position, 0), step);
    if (this.cells) this.extension = instance.takeExtension(this.cells);
    if (instance.levels) this.followIndentation(instance, input);
  }

  private followIndentation(instance: Instance, input: Input): void {
    const context = instance.levels![abi.START_CONTEXT];
    this.levels = instance.takeLevels();
    this.earlier = this.atStart;
    if (context !== abi.EARLIER) {
      const extension = this.cells?.read(instance.registers[abi.START_EXTENSION]);
      this.atStart = this.place.withModes({ context, stack: this.stack }, extension);
    }
    if (this.context === abi.EARLIER) {
      this.enter(this.earlier!);
      this.extension = this.earlier!.extension;
    }
    if (this.status === abi.LINE_WANTED) {
      instance.registers[abi.LINE_WIDTH] =
        this.lineWidth ??
        widthOfLine(
          part(input, 0, this.end),
          this.origin,
          this.offset,
          this.pool.manifest.tabWidth,
        );
    }
  }

  /** As `call`, but ends the batch before its first `error` token, if it has one. */
  private callStrictly(input: Input): void {
    const { context, stack, levels, extension, offset, window } = this;
    const { registers } = window.instance();
    const start = registers[abi.START] + window.slid;
    const position = registers[abi.POSITION] + window.slid;
    this.call(input);
    const { kinds, starts } = this.batch;
    let index = 0;
    while (index < this.count && kinds[index] !== abi.ERROR_KIND) index++;
    if (index === this.count) return;
    if (index > 0) this.beforeError = this.placeAfter(index - 1);
    else {
      const [from, to] = [start - window.slid, position - window.slid];
      const [back, backAtEnd] = [from, to].map((it) => window.continuationsAt(it));
      const length = this.countedUnits ? window.unitsIn(from + back, to + backAtEnd) : to - from;
      this.beforeError = new Place(context, stack, levels, extension, offset, NOWHERE, back, false);
      if (to > from) this.afterPending = { offset: offset + length, back: backAtEnd };
    }
    const after = this.placeAfter(index);
    this.enter(after);
    this.levels = after.levels;
    this.extension = after.extension;
    this.count = index;
    this.offset = starts[index];
    this.status = abi.PAUSED;
  }
}
