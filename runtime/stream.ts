// The scan takes each chunk as it comes. The stream keeps a copy of the text that is in no token
// yet, hands it on with the tokens, and counts its lines so that nothing older has to be kept.

import {
  beginsPair,
  byteOrderMarkLength,
  checkInput,
  mayBecomeByteOrderMark,
} from './text/input.js';
import { LOOKBEHIND } from './contract/abi.js';
import { MAX_COLLECTED } from './contract/limits.js';
import type { Scan } from './engine/scan.js';
import { Source, type Vocabulary } from './text/source.js';
import { errorAfter } from './failure.js';
import type { LineColumn } from './text/lines.js';
import { Collector, TokenList } from './tokens.js';
import type { Input, Stream, Tokens } from './contract/types.js';

export function createStream(
  scan: Scan,
  vocabulary: Vocabulary,
  first: LineColumn,
): Stream<string, string, unknown> {
  /**
   * The text that is in no token yet, which begins at the offset `base` and at `first`. Bytes may
   * have spare room after them in their buffer.
   */
  let pending: Input | undefined;
  let base = 0;
  /** Under `strict`, the text just before that, which lookbehind sees as an error is scanned again. */
  let behind: Input | undefined;
  /** The first half of a surrogate pair, which the scan must get with the second. */
  let held = '';
  let begun = false;
  /** Once the stream has failed or ended, the error that every further call throws. */
  let fault: unknown;

  function collect(text: Input, chunk: Input, isLast: boolean): Collector {
    const found = new Collector();
    let from = 0;
    if (!begun) {
      const { isUtf8 } = vocabulary;
      if (isUtf8 && !isLast && mayBecomeByteOrderMark(text)) return found;
      from = scan.origin = scan.offset = isUtf8 ? byteOrderMarkLength(text) : 0;
      chunk = text;
      begun = true;
    }
    if (typeof chunk === 'string') {
      chunk = held + chunk;
      held = !isLast && beginsPair(chunk, chunk.length - 1) ? chunk.slice(-1) : '';
      if (held) chunk = chunk.slice(0, -1);
    }
    scan.feed(from, chunk.length, isLast);
    return found.drain(scan, chunk, text.length);
  }

  function deliver(text: Input, found: Collector, isLast: boolean): TokenList {
    const { offset, beforeError } = scan;
    // Reading a joined string makes the engine flatten it. So the text is passed on only once a
    // token has ended in it, or a token that spans many chunks would take quadratic time.
    const shown = offset > 0 || beforeError ? text : '';
    const source = new Source(vocabulary, shown, first, base, 0, shown.length);
    const tokens = new TokenList(source, found, scan.place);
    if (beforeError) {
      const error = errorAfter(scan, beforeError, source, offset, join(behind, text));
      fault = error;
      if (isLast) error.tokens = tokens as Tokens;
      if (isLast || tokens.length === 0) throw error;
    } else if (offset > 0) {
      first = source.lines.lineColumnAt(offset);
      if (scan.isStrict) behind = text.slice(Math.max(offset - LOOKBEHIND, scan.origin), offset);
      pending = text.slice(offset);
      base += offset;
      scan.origin = scan.offset = 0;
    }
    return tokens;
  }

  function take(chunk: Input, isLast: boolean): TokenList {
    checkInput(chunk, MAX_COLLECTED);
    if (typeof (pending ?? chunk) !== typeof chunk)
      throw new TypeError('wasmlex: a stream takes bytes or strings, not both.');
    if (fault) throw fault;
    try {
      const text = join(pending, chunk);
      pending = text;
      return deliver(text, collect(text, chunk, isLast), isLast);
    } catch (error) {
      pending = undefined;
      scan.close();
      fault = error;
      throw error;
    }
  }

  return {
    write: (chunk) => take(chunk, false),

    end(chunk = typeof pending === 'object' ? new Uint8Array() : '') {
      const tokens = take(chunk, true);
      fault = new TypeError('wasmlex: the stream has ended.');
      return tokens;
    },
  };
}

/** Copies the chunk's bytes, to the spare room after `pending` if there is enough. */
function join(pending: Input | undefined, chunk: Input): Input {
  if (typeof chunk === 'string') return (pending ?? '') + chunk;
  const before = (pending ?? new Uint8Array()) as Uint8Array;
  const length = before.length + chunk.length;
  let room = new Uint8Array(before.buffer);
  if (length > room.length) {
    room = new Uint8Array(length + before.length);
    room.set(before);
  }
  room.set(chunk, before.length);
  return room.subarray(0, length);
}
