// The LexError for an `error` token. In `"a\q"` that token is only the first quote, but the mistake
// is the `q`, where the attempt to match a string failed. Scanning keeps no record of that, so the
// token is scanned once more, alone and by the general run, which does.

import { BRIEF, COLD, ERROR_KIND } from './contract/abi.js';
import type { Place } from './engine/place.js';
import { Scan } from './engine/scan.js';
import { escapeControls } from './text/escape.js';
import type { LexError } from './text/lex-error.js';
import type { Source } from './text/source.js';

/** A character takes at most this many units or bytes. */
const MAX_CHARACTER = 4;

/**
 * The error for the token at `offset`, which is the next after the place `before`. The text of the
 * scan runs from `origin` to `end` in the source.
 */
export function errorAfter(
  failed: Scan,
  before: Place,
  source: Source,
  offset: number,
  origin = failed.origin,
  end = failed.end,
): LexError {
  const characterAt = (at: number): string => {
    const [character] = source.text(at, Math.min(at + MAX_CHARACTER, end));
    return character ? escapeControls(JSON.stringify(character)) : 'end of input';
  };
  const scan = new Scan(failed.pool, before, {});
  scan.origin = origin;
  scan.offset = Math.max(origin, before.offset);
  scan.flags = COLD | BRIEF;
  scan.feed(scan.offset, end, true);
  const isSame =
    scan.advance(source.input) &&
    scan.batch.kinds[0] === ERROR_KIND &&
    scan.batch.starts[0] === offset;
  const failedAt = isSame ? scan.failedAt(source.input) : 0;
  scan.close();
  const note = failedAt
    ? `\nThe match fails on the ${characterAt(failedAt)} ${source.excerptAt(failedAt)}`
    : '';
  return source.errorAt(offset, `Unexpected ${characterAt(offset)}`, note);
}
