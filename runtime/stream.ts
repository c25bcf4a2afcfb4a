// The scan takes each chunk as it comes. The stream keeps a copy of the text that is in no token
// yet, hands it on with the tokens, and counts its lines so that nothing older has to be kept.

import { beginsPair, checkInput, markLength, mayBecomeMark } from './input.js';
import { MAX_COLLECTED } from './limits.js';
import type { Place } from './lines.js';
import type { Scan } from './scan.js';
import { Source, type Vocabulary } from './source.js';
import { beforeMark } from './state.js';
import { Collector, TokenList } from './tokens.js';
import type { Input, Stream, Tokens } from './types.js';

export class ChunkStream implements Stream<string, string, unknown> {
  /** The text from `#base` on. Bytes have spare room after them in their buffer. */
  #pending?: Input;
  #base = 0;
  #place: Place;
  /** The first half of a surrogate pair, which the scan must get with the second. */
  #held = '';
  #begun = false;
  /** Thrown by every further call. */
  #error?: unknown;
  readonly #scan: Scan;
  readonly #vocabulary: Vocabulary;
  readonly #hasMarks: boolean;

  constructor(scan: Scan, vocabulary: Vocabulary, place: Place, hasMarks: boolean) {
    this.#scan = scan;
    this.#vocabulary = vocabulary;
    this.#place = place;
    this.#hasMarks = hasMarks;
  }

  write(chunk: Input): TokenList {
    checkInput(chunk, MAX_COLLECTED);
    if (typeof (this.#pending ?? chunk) !== typeof chunk) {
      throw new TypeError('wasmlex: one stream takes bytes or strings, not both.');
    }
    return this.#take(chunk, false);
  }

  end(): TokenList {
    const tokens = this.#take(typeof this.#pending === 'object' ? new Uint8Array() : '', true);
    this.#error = new TypeError('wasmlex: the stream has ended.');
    return tokens;
  }

  #take(chunk: Input, isLast: boolean): TokenList {
    if (this.#error) throw this.#error;
    try {
      const text = (this.#pending = join(this.#pending, chunk));
      this.#supply(text, chunk, isLast);
      const found = this.#begun ? new Collector().drain(this.#scan, text.length) : new Collector();
      return this.#deliver(text, found, isLast);
    } catch (error) {
      this.#pending = undefined;
      throw (this.#error = error);
    }
  }

  #supply(text: Input, chunk: Input, isLast: boolean): void {
    if (!this.#begun && !isLast && this.#hasMarks && mayBecomeMark(text)) return;
    let fresh = this.#begun ? chunk : text;
    if (typeof fresh === 'string') {
      fresh = this.#held + fresh;
      this.#held = !isLast && beginsPair(fresh, fresh.length - 1) ? fresh.slice(-1) : '';
      if (this.#held) fresh = fresh.slice(0, -1);
    }
    if (this.#begun) return this.#scan.supply(fresh, isLast);
    const origin = this.#hasMarks ? markLength(text) : 0;
    this.#place = beforeMark(this.#place, origin);
    this.#scan.begin(fresh, isLast, origin);
    this.#begun = true;
  }

  #deliver(text: Input, { arrays, length }: Collector, isLast: boolean): TokenList {
    const scan = this.#scan;
    const { offset, failure } = scan;
    // Text is touched only once some of it is done with, or a long token would take quadratic time.
    const source = new Source(
      this.#vocabulary,
      offset > 0 || failure === 0 ? text : '',
      this.#place,
      this.#base,
    );
    const tokens = new TokenList(source, arrays, length, scan);
    if (failure !== undefined) {
      const error = (this.#error = source.errorAt(failure));
      if (isLast) error.tokens = tokens as Tokens;
      if (isLast || length === 0) throw error;
    } else if (offset > 0) {
      this.#place = { ...source.place(offset) };
      this.#pending = text.slice(offset);
      this.#base += offset;
      scan.offset = 0;
    }
    return tokens;
  }
}

/** Copies the chunk's bytes, to the spare room after `pending` if there is enough. */
function join(pending: Input | undefined, chunk: Input): Input {
  if (typeof chunk === 'string') return (pending ?? '') + chunk;
  const before = (pending ?? new Uint8Array()) as Uint8Array;
  const length = before.length + chunk.length;
  const fits = length <= before.buffer.byteLength;
  const joined = new Uint8Array(
    fits ? before.buffer : new ArrayBuffer(length + before.length),
    0,
    length,
  );
  if (!fits) joined.set(before);
  joined.set(chunk, before.length);
  return joined;
}
