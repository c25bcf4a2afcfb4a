// The text of a document. It is kept in chunks, since an edit of one long string would copy all of
// it. An edit makes a new text that shares most chunks with the old one, which stays as it was.

import { lineStartsOf } from './line-starts.js';
import type { Text } from './segments.js';
import { type Link, Zipper } from './zipper.js';

/** The most that a chunk holds. Every key copies one, and may count its lines. */
const CHUNK = 4096;

/** A line's number, and the offset at which it starts. */
export interface Line {
  readonly number: number;
  readonly start: number;
}

/** No chunk ends inside a `\r\n`, so each can count its own line breaks. */
class Chunk {
  readonly text: string;
  readonly length: number;
  #breaks?: number;
  #lastLineStart = 0;

  constructor(text: string) {
    this.text = text;
    this.length = text.length;
  }

  /** The line on which the chunk ends, if it starts at `offset` on `line`. */
  lineAfter(line: Line, offset: number): Line {
    if (this.#breaks === undefined) {
      const starts = lineStartsOf(this.text);
      this.#breaks = starts.length;
      this.#lastLineStart = starts.at(-1) ?? 0;
    }
    if (this.#breaks === 0) return line;
    return { number: line.number + this.#breaks, start: offset + this.#lastLineStart };
  }
}

/** A link before the gap stands for all the text up to there, so it can keep the line it ends on. */
type CountedLink = Link<Chunk> & { lastLine?: Line };

export class ChunkedText implements Text {
  readonly length: number;
  readonly hasByteOrderMark: boolean;
  readonly #chunks: Zipper<Chunk>;
  /** How many units edits have removed since the chunks were last copied. */
  readonly #removed: number;

  constructor(chunks = new Zipper<Chunk>(), length = 0, removed = 0, hasByteOrderMark = false) {
    this.hasByteOrderMark = hasByteOrderMark;
    this.#chunks = chunks;
    this.length = length;
    this.#removed = removed;
  }

  slice(from: number, to: number): string {
    const chunks = this.#chunks;
    let text = '';
    chunks.seek(from);
    for (let { after, offset } = chunks; after && offset < to; after = after.rest) {
      text += after.item.text.slice(Math.max(from - offset, 0), to - offset);
      offset += after.item.length;
    }
    return text;
  }

  replace(start: number, end: number, inserted: string): ChunkedText {
    const length = this.length - (end - start) + inserted.length;
    const chunks = this.#chunks.copy();
    // The chunks on both sides of the edit are made anew, since it may join a `\r` and a `\n`.
    chunks.seek(start - 1);
    const head = chunks.after?.item.text.slice(0, start - chunks.offset) ?? '';
    let tail = '';
    const isShort = (): boolean => head.length + inserted.length + tail.length < CHUNK / 2;
    for (let offset = chunks.offset; chunks.after && (offset <= end || isShort());) {
      const { text } = chunks.remove();
      tail += text.slice(Math.max(end - offset, 0));
      offset += text.length;
    }

    const isMarked = start > 0 ? this.hasByteOrderMark : (inserted || tail)[0] === '\ufeff';

    // A slice keeps the whole of its string alive, so removed text may still take memory.
    const removed = this.#removed + end - start;
    if (removed <= length + CHUNK) {
      insertText(chunks, [head, inserted, tail]);
      return new ChunkedText(chunks, length, removed, isMarked);
    }
    const copies = copyChunks(chunks);
    insertText(copies, [copyOf(head), inserted, copyOf(tail)]);
    return new ChunkedText(copies, length, 0, isMarked);
  }

  /** The line of an offset. One inside a `\r\n` is on the line after it, which starts there. */
  lineAt(offset: number): Line {
    const chunks = this.#chunks;
    const first = { number: 1, start: 0 };
    chunks.seek(offset);
    const uncounted: CountedLink[] = [];
    let link: CountedLink | undefined = chunks.before;
    let start = chunks.offset;
    for (; link && !link.lastLine; link = link.rest) {
      uncounted.push(link);
      start -= link.item.length;
    }
    let line = link?.lastLine ?? first;
    for (const next of uncounted.reverse()) {
      next.lastLine = line = next.item.lineAfter(line, start);
      start += next.item.length;
    }
    return new Chunk(this.slice(start, offset)).lineAfter(line, start);
  }
}

/** Inserts strings in a row, in chunks of about equal length. Joining them would copy a long one. */
function insertText(chunks: Zipper<Chunk>, parts: readonly string[]): void {
  const slice = (from: number, to: number): string => {
    let text = '';
    for (const part of parts) {
      if (to > 0) text += part.slice(Math.max(from, 0), to);
      from -= part.length;
      to -= part.length;
    }
    return text;
  };
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const size = Math.ceil(length / Math.ceil(length / CHUNK));
  for (let from = 0, to = size; from < length; from = to, to += size) {
    if (slice(to - 1, to + 1) === '\r\n') to++;
    chunks.insert(new Chunk(slice(from, to)));
  }
}

/** The same text in a string of its own. To slice a joined string, the engine has to copy it. */
function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}

/** The same chunks with the same gap, in strings of their own. */
function copyChunks(chunks: Zipper<Chunk>): Zipper<Chunk> {
  const copy = new Zipper<Chunk>();
  const source = chunks.copy();
  source.seek(0);
  while (source.after) copy.insert(new Chunk(copyOf(source.forward().text)));
  while (copy.offset > chunks.offset) copy.back();
  return copy;
}
