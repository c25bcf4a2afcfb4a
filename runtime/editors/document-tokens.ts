// The `Tokens` of a range of a document. It has arrays of its own, and the text as it then was.

import type { AnyLexer, AnyState } from '../adapters/any-lexer.js';
import { STATE } from '../contract/hooks.js';
import type { TokenObjects } from '../contract/pieces.js';
import type { Options, Token } from '../contract/types.js';
import type { ChunkedText } from './chunked-text.js';
import { runsOf } from './runs.js';
import { firstIndex } from './search.js';
import { type Located, piecesOf, type ScannedSegment } from './segments.js';

type AnyToken = Token<string, unknown>;

export class DocumentTokens {
  readonly length: number;
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly base = 0;
  readonly #lexer: AnyLexer;
  readonly #options: Options;
  readonly #text: ChunkedText;
  readonly #to: number;
  #objects?: TokenObjects;
  #errorCount?: number;
  #endState?: AnyState;

  /** Takes those tokens of the segments that touch the range. */
  constructor(
    lexer: AnyLexer,
    options: Options,
    text: ChunkedText,
    segments: readonly Located<ScannedSegment>[],
    from: number,
    to: number,
  ) {
    const runs = runsOf(segments, from, to);
    this.length = runs.reduce((sum, { first, last }) => sum + last - first, 0);
    this.kinds = new Uint16Array(this.length);
    this.starts = new Uint32Array(this.length);
    this.ends = new Uint32Array(this.length);
    let at = 0;
    for (const { tokens, shift, first, last } of runs) {
      for (let i = first; i < last; i++, at++) {
        this.kinds[at] = tokens.kinds[i];
        this.starts[at] = tokens.starts[i] + shift;
        this.ends[at] = tokens.ends[i] + shift;
      }
    }
    this.#lexer = lexer;
    this.#options = options;
    this.#text = text;
    this.#to = to;
    if (!piecesOf(lexer))
      this.#objects = partOf(runs[0].tokens as never, runs[0].first, this.length);
  }

  get errorCount(): number {
    this.#errorCount ??= this.kinds.reduce((count, kind) => count + Number(kind === 0), 0);
    return this.#errorCount;
  }

  /** No state is kept for single tokens, so this scans the text from its beginning. */
  get endState(): AnyState {
    this.#endState ??= stateAfter(this.#lexer, this.#options, this.#text, this.#to);
    return this.#endState;
  }

  text(index: number): string {
    const start = this.starts.at(index);
    if (start === undefined) throw new RangeError(`wasmlex: there is no token ${index}.`);
    return this.#text.slice(start, this.ends.at(index)!);
  }

  at(index: number): AnyToken | undefined {
    return (this.#objects ??= this.#makeObjects()).at(index);
  }

  [Symbol.iterator](): Iterator<AnyToken> {
    return (this.#objects ??= this.#makeObjects())[Symbol.iterator]();
  }

  /** The lexer makes the objects, from just the text that they cover. */
  #makeObjects(): TokenObjects {
    if (this.length === 0) return [];
    const text = this.#text;
    const pieces = piecesOf(this.#lexer)!;
    let base = this.starts[0];
    if (base > 0 && text.slice(base - 1, base + 1) === '\r\n') base--;
    const line = text.lineAt(base);
    const followsMark = line.number === 1 && pieces.skipsByteOrderMark && text.hasByteOrderMark;
    const column = base - line.start + (followsMark ? 0 : 1);
    const { kinds } = this;
    const [starts, ends] = [this.starts, this.ends].map((all) => all.map((at) => at - base));
    const covered = text.slice(base, this.ends[this.length - 1]);
    return pieces.list({ kinds, starts, ends }, covered, base, line.number, column);
  }
}

/** Some of the tokens that `tokenize` gave, for a lexer that can't scan in pieces. */
function partOf(all: TokenObjects, first: number, length: number): TokenObjects {
  return {
    at(index) {
      const whole = Math.trunc(index) || 0;
      const i = whole < 0 ? whole + length : whole;
      return i >= 0 && i < length ? all.at(first + i) : undefined;
    },
    *[Symbol.iterator]() {
      for (let i = 0; i < length; i++) yield all.at(first + i)!;
    },
  };
}

/** The state after the last token that starts at or before `to`, or else at the end of the text. */
function stateAfter(lexer: AnyLexer, options: Options, chunks: ChunkedText, to: number): AnyState {
  const text = chunks.slice(0, chunks.length);
  const { starts, ends, endState } = lexer.tokenize(text, options);
  if (to === text.length) return endState;
  const count = firstIndex(starts.length, (i) => starts[i] > to);
  const cursor = lexer.cursor(text, options);
  for (let taken = 0; taken < count; taken++) cursor.next();
  // The cursors of the first release don't tell their state.
  return (
    (cursor as { [STATE]?: AnyState })[STATE] ??
    lexer.tokenize(text.slice(0, ends[count - 1] ?? 0), options).endState
  );
}
