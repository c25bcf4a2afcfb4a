// A cursor reads the module's arrays in place, so the scan is up to a batch of tokens ahead of the
// caller. Going back to a token of that batch only changes an index. When the caller steers, by
// changing mode, the tokens ahead are wrong, and the scan goes on anew from the current token.
//
// How far it then reads ahead follows how far the caller got since it last steered or jumped. So a
// parser that steers at every token has a token or two scanned in vain, and not a whole batch.
//
// Most steering is between modes that are kin (see abi.ts), such as JavaScript's before and after an
// operand. The tokens ahead then stay good up to the next one for which the mode mattered, a `/`. So
// until there, the cursor only notes how its mode differs from the batch's.

import { TOUCHED } from './contract/abi.js';
import { STATE } from './contract/hooks.js';
import type { Cursor, SavedCursor, State, Token } from './contract/types.js';
import type { Host } from './engine/host.js';
import { atNewPlace } from './engine/levels.js';
import { modeNamed, modeOf, type Modes, popped, pushed, withMode } from './engine/modes.js';
import { type Mark, NOWHERE, type Scan } from './engine/scan.js';
import { stateOf } from './state.js';
import type { Lines } from './text/lines.js';
import type { Source } from './text/source.js';
import { fieldsOf, INSPECT } from './token.js';

interface Saved extends SavedCursor {
  readonly source: Source;
  readonly mark: Mark;
  /** The number of the batch that was current, and the index in it. */
  readonly batch: number;
  readonly index: number;
  readonly detour: number;
  readonly kind: number;
  readonly start: number;
  readonly end: number;
}

/** The index of a cursor that stands before the first token of its batch. */
const BEFORE_BATCH = -1;

/**
 * Spreading this into a call keeps V8 from inlining that call. V8 inlines only so much into the
 * caller's loop, and getters last, so a rare call would take the room that `line` and `column` need.
 */
const NOT_INLINED: [] = [];

export class BatchCursor implements Cursor<string, string, unknown> {
  // These begin as numbers, not `undefined`, so that the engine stores them as plain integers.
  kind = 0;
  start = 0;
  end = 0;
  /** The cursor takes this over from its scan, which has to go past an error for `peek`. */
  #strict?: boolean;
  /** The index of the current token in the scan's batch, or BEFORE_BATCH. */
  #index = BEFORE_BATCH;
  /** Numbers the batches, the empty ones after a jump too. */
  #batch = 0;
  /** Where the batch begins. */
  #beginning: Mark;
  /** The index in the batch before at which this one begins, unless a jump came between them. */
  #joint?: number;
  /** The bits in which the cursor's context differs from the batch's, after steering to a kin mode. */
  #detour = 0;
  /** The offset of the latest jump. */
  #jumpedTo = 0;
  readonly #host: Host;
  readonly #scan: Scan;
  readonly #source: Source;
  readonly #lines: Lines;

  constructor(host: Host, scan: Scan, source: Source) {
    this.start = scan.offset;
    this.end = scan.offset;
    this.#strict = scan.strict;
    scan.strict = false;
    this.#host = host;
    this.#scan = scan;
    this.#source = source;
    this.#lines = source.lines;
    this.#beginning = scan.markAtEdge();
  }

  next(): boolean {
    const scan = this.#scan;
    const next = this.#index + 1;
    const isStale = next >= scan.count || (this.#detour !== 0 && scan.contextAfter(next) & TOUCHED);
    if (isStale && !this.#readAhead(...NOT_INLINED)) return false;
    const index = this.#index + 1;
    const { kinds, starts, ends } = scan.batch;
    const kind = kinds[index];
    if (kind === 0 && this.#strict) throw this.#source.errorAt(starts[index]);
    this.#index = index;
    this.kind = kind;
    this.start = starts[index];
    this.end = ends[index];
    return true;
  }

  peek(count = 1): string | undefined {
    if (count !== count >>> 0) throw new RangeError(`wasmlex: no token is ${count} ahead.`);
    const ahead = this.#index + count;
    if (count > 0 && ahead < this.#scan.count && this.#detour === 0)
      return this.#source.vocabulary.types[this.#scan.batch.kinds[ahead]];

    const saved = this.save();
    const strict = this.#strict;
    this.#strict = false;
    try {
      for (let taken = 0; taken < count; taken++) if (!this.next()) return undefined;
      return this.type;
    } finally {
      this.#strict = strict;
      this.restore(saved);
    }
  }

  is(type: string): boolean {
    return this.type === type;
  }

  get type(): string {
    return this.#source.vocabulary.types[this.kind];
  }

  get text(): string {
    return this.#source.text(this.start, this.end);
  }

  get value(): unknown {
    const convert = this.#source.vocabulary.converters[this.kind];
    return convert ? convert(this.text) : this.text;
  }

  get line(): number {
    return this.#lines.lineAt(this.start);
  }

  get column(): number {
    return this.#lines.columnAt(this.start);
  }

  get endLine(): number {
    return this.#lines.lineAt(this.end);
  }

  get endColumn(): number {
    return this.#lines.columnAt(this.end);
  }

  get [STATE](): State {
    const here = this.#here();
    return stateOf(this.#source.vocabulary, here, here.levels, this.#lines.placeAt(here.offset));
  }

  toJSON(): Token<string, unknown> {
    return fieldsOf(this);
  }

  [INSPECT](): Token<string, unknown> {
    return fieldsOf(this);
  }

  get mode(): string {
    return this.#source.vocabulary.modes[this.#mode()];
  }

  setMode(name: string): void {
    const { modes, modeShift, kin } = this.#host.manifest;
    const current = this.#mode();
    if (name === modes[current]) return;
    const mode = modeNamed(name, modes);
    if (kin && kin[mode] === kin[current] && this.#index !== BEFORE_BATCH) {
      this.#detour ^= (current ^ mode) << modeShift;
    } else {
      const here = this.#here();
      this.#steer(here, withMode(here, mode, modeShift));
    }
  }

  pushMode(name: string): void {
    const { modes, modeShift } = this.#host.manifest;
    const mode = modeNamed(name, modes);
    const here = this.#here();
    this.#steer(here, withMode(pushed(here, this.#host.pageSize), mode, modeShift));
  }

  popMode(): void {
    const here = this.#here();
    const modes = popped(here, this.#host.manifest.modeShift);
    if (modes !== here) this.#steer(here, modes);
  }

  seek(offset: number): void {
    if (offset !== offset >>> 0 || offset > this.#source.input.length)
      throw new RangeError(`wasmlex: the input has no offset ${offset}.`);
    const here = this.#here();
    const levels = atNewPlace(here.levels);
    this.#jump({ ...here, levels, offset, position: NOWHERE, back: 0, ended: false });
  }

  save(): Saved {
    // A cursor that is saved may go back, so from now on the window keeps what it has passed.
    this.#scan.history = this.#host.manifest.step;
    const mark = this.#here();
    return {
      offset: mark.offset,
      source: this.#source,
      mark,
      batch: this.#batch,
      index: this.#index,
      detour: this.#detour,
      kind: this.kind,
      start: this.start,
      end: this.end,
    };
  }

  restore(from: SavedCursor): void {
    const saved = from as Saved;
    if (saved?.source !== this.#source)
      throw new TypeError('wasmlex: `restore` takes a `save` of this cursor.');
    const isJoint = saved.batch === this.#batch - 1 && saved.index === this.#joint;
    if (saved.batch === this.#batch || (isJoint && saved.detour === 0)) {
      this.#index = isJoint ? BEFORE_BATCH : saved.index;
      this.#detour = saved.detour;
    } else this.#jump(saved.mark);
    this.kind = saved.kind;
    this.start = saved.start;
    this.end = saved.end;
  }

  #here(): Mark {
    return this.#index < 0 ? this.#beginning : this.#scan.markAfter(this.#index, this.#detour);
  }

  #mode(): number {
    const index = this.#index;
    const context = index < 0 ? this.#beginning.context : this.#scan.contextAfter(index);
    return modeOf(context ^ this.#detour, this.#host.manifest.modeShift);
  }

  #steer({ levels, offset, position, back, ended }: Mark, { context, stack }: Modes): void {
    this.#jump({ context, stack, levels, offset, position, back, ended });
  }

  #jump(mark: Mark): void {
    const progress = this.#index < 0 ? 0 : this.end - this.#jumpedTo;
    this.#scan.jump(this.#source.input, mark, 2 * progress);
    this.#jumpedTo = mark.offset;
    this.#beginBatch(mark);
  }

  #beginBatch(beginning: Mark, joint?: number): void {
    this.#batch++;
    this.#beginning = beginning;
    this.#joint = joint;
    this.#index = BEFORE_BATCH;
    this.#detour = 0;
  }

  /** If this throws, the cursor stays where it was, so that a parser can recover by steering. */
  #readAhead(): boolean {
    const scan = this.#scan;
    const here = this.#here();
    if (this.#detour !== 0) this.#jump(here);
    try {
      if (scan.advance(this.#source.input)) {
        this.#beginBatch(here, this.#index);
        return true;
      }
      this.#beginBatch(scan.markAtEdge());
      return false;
    } catch (error) {
      // The window is filled anew, since it may have grown as far as the limits allow.
      this.#jump({ ...here, position: NOWHERE });
      throw error;
    }
  }
}
