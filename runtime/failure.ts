// The LexError for an `error` token. In `"a\q"` that token is only the first quote, but the mistake
// is the `q`, where the attempt to match a string failed. Scanning keeps no record of that, so the
// token is scanned once more, alone and by the general run, which does.

import * as abi from './contract/abi.js';
import type { Input } from './contract/types.js';
import type { Place } from './engine/place.js';
import { Scan } from './engine/scan.js';
import { escapeControls } from './text/escape.js';
import type { LexError } from './text/lex-error.js';
import type { Source } from './text/source.js';

/** A character takes at most this many units or bytes. */
const MAX_CHARACTER = 4;

/**
 * The error for a scan's token at `offset`, which is the next after the place `before`. A stream
 * gives an `input` that has the text for lookbehind in front of that of the source.
 */
export function errorAfter(
  scan: Scan,
  before: Place,
  source: Source,
  offset: number,
  input = source.input,
): LexError {
  const characterAt = (at: number): string => {
    const [character] = source.text(at, Math.min(at + MAX_CHARACTER, source.to));
    return character ? escapeControls(JSON.stringify(character)) : 'end of input';
  };
  const rescan = new Rescan(scan, before);
  const shift = input.length - source.input.length;
  rescan.feed(shift + rescan.offset, shift + source.to, true);
  // Indentation may put empty tokens first, but they start where the `error` token does. A module of
  // an earlier format ignores the flags, and gives the same token again.
  const failedAt = rescan.advance(input) ? rescan.batch.starts[0] : rescan.offset;
  rescan.close();
  const note =
    failedAt > offset
      ? `\nThe match fails on the ${characterAt(failedAt)} ${source.excerptAt(failedAt)}`
      : '';
  return source.errorAt(offset, `Unexpected ${characterAt(offset)}`, note);
}

/** Goes on as another scan did from a place, up to its next token. An `error` starts at the failure. */
class Rescan extends Scan {
  constructor({ pool, origin, afterPending }: Scan, before: Place) {
    super(pool, before, {});
    this.origin = origin;
    this.offset = Math.max(origin, before.offset);
    this.flags = abi.COLD | abi.BRIEF | abi.LOCATE_FAILURE;
    this.afterPending = afterPending;
    this.atStart = before;
  }

  protected override call(input: Input): void {
    const { window, afterPending, end } = this;
    // The text that `more` had kept is passed over, as the modes in which it matched are not known.
    if (afterPending) {
      this.end = this.fed + afterPending.offset - this.offset;
      while (this.fed < this.end) this.append(input, this.stride);
      window.instance().registers[abi.POSITION] = window.filled - afterPending.back;
      this.end = end;
      this.afterPending = undefined;
    }
    super.call(input);
    // The module has taken the token back to measure its line, so `offset` is the token's start.
    if (this.status === abi.LINE_WANTED) this.status = abi.FINISHED;
  }
}
