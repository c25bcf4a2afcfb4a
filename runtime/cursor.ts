// The cursor that callers get. It reads the tokens of its scan in place, in the module's arrays,
// and leaves reading ahead and going back to that scan (see engine/steered-scan.ts).

import { ERROR_KIND, MODE_MATTERED } from './contract/abi.js';
import { INSIDE_MATCH, STATE } from './contract/hooks.js';
import { MAX_ATTEMPT } from './contract/limits.js';
import type { Cursor, SavedCursor, State, Token } from './contract/types.js';
import { afterPop, afterPush } from './engine/extension.js';
import { modeNamed, popped, pushed, withMode } from './engine/modes.js';
import type { Bookmark, SteeredScan } from './engine/steered-scan.js';
import { errorAfter } from './failure.js';
import { stateOf } from './state.js';
import type { LexError } from './text/lex-error.js';
import type { Source } from './text/source.js';
import { fieldsOf, INSPECT } from './token.js';

/** All that `restore` needs: the scan, a place in it, and the token that was current there. */
interface Stop extends Bookmark {
  readonly scan: SteeredScan;
  readonly kind: number;
  readonly start: number;
  readonly end: number;
  readonly isPastEnd: boolean;
}

/** Shows the caller an offset, and hides the rest. */
class Saved implements SavedCursor {
  readonly offset: number;
  readonly #stop: Stop;

  constructor(stop: Stop) {
    this.offset = stop.place.offset;
    this.#stop = stop;
  }

  static stopOf(saved: SavedCursor): Stop | undefined {
    // In V8, `instanceof` would make a loop of `save` and `restore` a quarter slower.
    try {
      return (saved as Saved).#stop;
    } catch {
      return undefined;
    }
  }
}

export class BatchCursor implements Cursor<string, string, unknown> {
  // These begin as numbers, not `undefined`, so that the engine stores them as plain integers.
  kind = 0;
  start = 0;
  end = 0;
  #strict?: boolean;
  /** Whether `next` has returned false. */
  #isPastEnd = false;
  readonly #scan: SteeredScan;
  readonly #source: Source;

  constructor(scan: SteeredScan, source: Source, strict: boolean | undefined) {
    this.start = this.end = scan.offset;
    this.#strict = strict;
    this.#scan = scan;
    this.#source = source;
  }

  next(): boolean {
    const scan = this.#scan;
    const next = scan.index + 1;
    const isStale =
      next >= scan.count || (scan.modeChange !== 0 && scan.contextAfter(next) & MODE_MATTERED);
    if (isStale && !this.#readAhead()) return false;
    const index = scan.index + 1;
    const { kinds, starts, ends } = scan.batch;
    const kind = kinds[index];
    if (kind === ERROR_KIND && this.#strict)
      throw errorAfter(scan, scan.here(), this.#source, starts[index]);
    scan.index = index;
    this.kind = kind;
    this.start = starts[index];
    this.end = ends[index];
    return true;
  }

  peek(count = 1): string | undefined {
    if (count !== count >>> 0) throw new RangeError(`wasmlex: no token is ${count} ahead.`);
    const scan = this.#scan;
    const ahead = scan.index + count;
    if (count > 0 && ahead < scan.count && scan.modeChange === 0)
      return this.#source.vocabulary.types[scan.batch.kinds[ahead]];

    const saved = this.save();
    const strict = this.#strict;
    this.#strict = false;
    try {
      for (let taken = 0; taken < count; taken++) if (!this.next()) return undefined;
      return this.type;
    } finally {
      const reached = this.#isPastEnd ? scan.end : this.end;
      // The next peek may go as far, and should find this place still in the window.
      scan.keep(Math.min(4 * (reached - saved.offset), MAX_ATTEMPT));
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
    return this.#source.lines.lineAt(this.start);
  }

  get column(): number {
    return this.#source.lines.columnAt(this.start);
  }

  get endLine(): number {
    return this.#source.lines.lineAt(this.end);
  }

  get endColumn(): number {
    return this.#source.lines.columnAt(this.end);
  }

  get [INSIDE_MATCH](): boolean {
    return !!this.#scan.here().extension?.tag;
  }

  get [STATE](): State {
    const here = this.#scan.here();
    return stateOf(this.#source.vocabulary, here, this.#source.lines.lineColumnAt(here.offset));
  }

  toJSON(): Token<string, unknown> {
    return fieldsOf(this);
  }

  [INSPECT](): Token<string, unknown> {
    return fieldsOf(this);
  }

  error(message: string): LexError {
    return this.#source.errorAt(this.#isPastEnd ? this.#scan.end : this.start, `${message}`);
  }

  get mode(): string {
    return this.#source.vocabulary.modes[this.#scan.mode()];
  }

  setMode(name: string): void {
    const scan = this.#scan;
    const { modes } = scan.pool.manifest;
    const current = scan.mode();
    // Steering drops the rest of a split match, even if the mode stays as it is.
    if (name !== modes[current] || (scan.extension !== undefined && this[INSIDE_MATCH]))
      scan.setMode(current, modeNamed(name, modes));
  }

  pushMode(name: string): void {
    const scan = this.#scan;
    const { modes, modeShift } = this.#source.vocabulary;
    const mode = modeNamed(name, modes);
    const here = scan.here();
    scan.jump(here.steered(withMode(pushed(here, scan.pool.pageSize), mode, modeShift), afterPush));
  }

  popMode(): void {
    const here = this.#scan.here();
    const modes = popped(here, this.#source.vocabulary.modeShift);
    if (modes !== here || here.extension?.tag) this.#scan.jump(here.steered(modes, afterPop));
  }

  seek(offset: number): void {
    const scan = this.#scan;
    const { from, input } = this.#source;
    if (offset !== offset >>> 0 || offset < from || offset > Math.min(scan.end, input.length))
      throw new RangeError(`wasmlex: the input has no offset ${offset}.`);
    this.#isPastEnd = false;
    scan.jump(scan.here().movedTo(offset));
  }

  save(): SavedCursor {
    const scan = this.#scan;
    const { kind, start, end } = this;
    const { batchNumber, index, modeChange } = scan;
    const isPastEnd = this.#isPastEnd;
    const place = scan.keepHere();
    return new Saved({ scan, place, batchNumber, index, modeChange, kind, start, end, isPastEnd });
  }

  restore(saved: SavedCursor): void {
    const stop = Saved.stopOf(saved);
    if (stop?.scan !== this.#scan)
      throw new TypeError('wasmlex: `restore` takes a `save` of this cursor.');
    this.#scan.returnTo(stop);
    this.#isPastEnd = stop.isPastEnd;
    this.kind = stop.kind;
    this.start = stop.start;
    this.end = stop.end;
  }

  #readAhead(): boolean {
    this.#isPastEnd = !this.#scan.readAhead(this.#source.input);
    return !this.#isPastEnd;
  }
}
