// The LexError for an `error` token. In `"a\q"` that token is only the first quote, but the mistake
// is the `q`, where the attempt to match a string failed. Scanning keeps no record of that, so the
// token is scanned once more, alone and by the general run, which does.

import { BRIEF, COLD, ERROR_KIND, LOCATE_FAILURE } from './contract/abi.js';
import type { Place } from './engine/place.js';
import { Scan } from './engine/scan.js';
import { escapeControls } from './text/escape.js';
import type { LexError } from './text/lex-error.js';
import type { Source } from './text/source.js';

/** A character takes at most this many units or bytes. */
const MAX_CHARACTER = 4;

/** The error for a scan's token at `offset`, which is the next after the place `before`. */
export function errorAfter(
  { pool, origin }: Scan,
  before: Place,
  source: Source,
  offset: number,
): LexError {
  const characterAt = (at: number): string => {
    const [character] = source.text(at, Math.min(at + MAX_CHARACTER, source.to));
    return character ? escapeControls(JSON.stringify(character)) : 'end of input';
  };
  const scan = new Scan(pool, before, {});
  scan.origin = origin;
  scan.offset = Math.max(origin, before.offset);
  scan.flags = COLD | BRIEF | LOCATE_FAILURE;
  scan.feed(scan.offset, source.to, true);
  // A module of an earlier format ignores the flags, and gives the same token again.
  const index = scan.advance(source.input) ? scan.batch.kinds.indexOf(ERROR_KIND) : -1;
  const failedAt = index >= 0 && index < scan.count ? scan.batch.starts[index] : offset;
  scan.close();
  const note =
    failedAt > offset
      ? `\nThe match fails on the ${characterAt(failedAt)} ${source.excerptAt(failedAt)}`
      : '';
  return source.errorAt(offset, `Unexpected ${characterAt(offset)}`, note);
}
