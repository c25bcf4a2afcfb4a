// A text that is edited, with its tokens kept up to date. segments.ts explains how little of it an
// edit has to scan again.

import type { AnyLexer } from '../adapters/any-lexer.js';
import { MAX_COLLECTED, checkLimit } from '../contract/limits.js';
import type { Options } from '../contract/types.js';
import { firstChange, lastChange } from './changed-range.js';
import { ChunkedText } from './chunked-text.js';
import { DocumentTokens } from './document-tokens.js';
import {
  type Earlier,
  type Located,
  NOTHING_EARLIER,
  reachOf,
  type ScannedSegment,
  scanSegments,
} from './segments.js';
import { Zipper } from './zipper.js';

type DocumentOptions<Mode extends string = string> = Pick<Options<Mode>, 'keepSkipped' | 'mode'>;

interface Range {
  readonly from: number;
  readonly to: number;
}

/** Offsets count UTF-16 units. One that is out of bounds is a RangeError. */
export interface TokenDocument<Tokens> {
  readonly length: number;
  /**
   * Replaces a part of the text, and returns a range of the new text. The tokens that don't touch
   * that range are the old ones, moved.
   */
  edit(start: number, end: number, inserted: string): Range;
  /** The tokens with `end >= from` and `start <= to`. Later edits leave the result as it is. */
  tokens(from?: number, to?: number): Tokens;
}

export default function openDocument<Lexer extends AnyLexer & { modes: readonly string[] }>(
  lexer: Lexer,
  text: string,
  { keepSkipped, mode }: DocumentOptions<Lexer['modes'][number]> = {},
): TokenDocument<ReturnType<Lexer['tokenize']>> {
  return new OpenDocument(lexer, text, { keepSkipped, mode }) as never;
}

class OpenDocument implements TokenDocument<DocumentTokens> {
  readonly #lexer: AnyLexer;
  readonly #options: DocumentOptions;
  #text: ChunkedText;
  #segments = new Zipper<ScannedSegment>();

  constructor(lexer: AnyLexer, text: string, options: DocumentOptions) {
    checkText(text, 0);
    this.#lexer = lexer;
    this.#options = options;
    this.#text = new ChunkedText().replace(0, 0, text);
    for (const segment of scanSegments(lexer, options, text, 0, undefined, NOTHING_EARLIER))
      this.#segments.insert(segment);
    // The lines are counted now, so that the first key is as quick as the others.
    this.#text.lineAt(text.length);
  }

  get length(): number {
    return this.#text.length;
  }

  /** It works on copies, so the document stays as it was if the scan throws. */
  edit(start: number, end: number, inserted: string): Range {
    this.#checkRange(start, end);
    checkText(inserted, this.length - (end - start));
    const text = this.#text.replace(start, end, inserted);
    const growth = text.length - this.length;
    const insertedEnd = end + growth;

    const segments = this.#segments.copy();
    segments.seek(start);
    while (segments.before && isAffected(segments.before.item, segments.offset, start))
      segments.back();
    const origin = segments.offset;

    const ahead = segments.copy();
    const earlier: Earlier = {
      distanceToEdit: (offset) =>
        Math.min(Math.abs(offset - start), Math.abs(offset - insertedEnd)),
      segmentFrom(offset) {
        const oldOffset = Math.max(offset - growth, end);
        ahead.seek(oldOffset);
        if (ahead.offset < oldOffset) ahead.forward();
        return ahead.after && [ahead.after.item, ahead.offset + growth];
      },
    };
    const fresh: Located<ScannedSegment>[] = [];
    const restart = segments.before?.item.end;
    for (const it of scanSegments(this.#lexer, this.#options, text, origin, restart, earlier)) {
      fresh.push([it, segments.offset]);
      segments.insert(it);
    }

    const old: Located<ScannedSegment>[] = [];
    const oldEnd = segments.before!.item.end ? segments.offset - growth : Infinity;
    for (let offset = origin; segments.after && offset < oldEnd;) {
      const segment = segments.remove();
      old.push([segment, offset]);
      offset += segment.length;
    }

    this.#text = text;
    this.#segments = segments;
    const moved = old.map(([segment, offset]) => [segment, offset + growth] as const);
    return { from: firstChange(old, fresh, start), to: lastChange(moved, fresh, insertedEnd) };
  }

  tokens(from = 0, to = this.length): DocumentTokens {
    this.#checkRange(from, to);
    // A token that ends at `from` may be in the segment before.
    this.#segments.seek(from - 1);
    const found: Located<ScannedSegment>[] = [];
    for (let { after, offset } = this.#segments; after && offset <= to; after = after.rest) {
      found.push([after.item, offset]);
      offset += after.item.length;
    }
    return new DocumentTokens(this.#lexer, this.#options, this.#text, found, from, to);
  }

  #checkRange(from: number, to: number): void {
    if (Number.isInteger(from) && Number.isInteger(to))
      if (0 <= from && from <= to && to <= this.length) return;
    throw new RangeError(`wasmlex: a text of length ${this.length} has no range ${from} to ${to}.`);
  }
}

/** Whether an edit at `start` may change the tokens of the segment that ends at `end`. */
function isAffected(segment: ScannedSegment, end: number, start: number): boolean {
  return reachOf(segment, end - segment.length) > start;
}

function checkText(text: string, lengthOfRest: number): void {
  if (typeof text !== 'string') throw new TypeError('wasmlex: a document takes strings.');
  checkLimit('the length of the input', lengthOfRest + text.length, MAX_COLLECTED);
}
