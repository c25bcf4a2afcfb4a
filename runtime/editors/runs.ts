// Picks the tokens that touch a range out of a list of segments, without copying them.

import type { TokenArrays } from '../contract/pieces.js';
import { firstIndex } from './search.js';
import type { Located, ScannedSegment } from './segments.js';

/** The tokens of one segment from the index `first` up to `last`. */
export interface Run {
  readonly tokens: TokenArrays;
  /** What has to be added to their starts and ends to give offsets in the text. */
  readonly shift: number;
  readonly first: number;
  readonly last: number;
}

/** For each segment, its tokens with `end >= from` and `start <= to`. */
export function runsOf(
  segments: readonly Located<ScannedSegment>[],
  from: number,
  to: number,
): Run[] {
  return segments.map(([{ tokens, base }, offset]) => {
    const { starts, ends } = tokens;
    const shift = offset - base;
    const first = firstIndex(ends.length, (i) => ends[i] + shift >= from);
    const last = firstIndex(starts.length, (i) => starts[i] + shift > to);
    return { tokens, shift, first, last };
  });
}
