// A segment that was scanned again mostly has the tokens that it had before. Comparing the old tokens
// with the new, from either end, narrows an edit's range down to those that differ.

import { type Run, runsOf } from './runs.js';
import type { Located, ScannedSegment } from './segments.js';

type Segments = readonly Located<ScannedSegment>[];

/** The start of the first token that differs, in either list, but at most `editStart`. */
export function firstChange(old: Segments, fresh: Segments, editStart: number): number {
  const walks = walkToDifference(
    [old, fresh].map((it) => runsOf(it, -Infinity, editStart)),
    1,
  );
  return Math.min(editStart, ...walks.map((walk) => walk.offsetIn(walk.starts)));
}

/** The end of the last token that differs, in either list, but at least `editEnd`. */
export function lastChange(old: Segments, fresh: Segments, editEnd: number): number {
  const walks = walkToDifference(
    [old, fresh].map((it) => runsOf(it, editEnd, Infinity)),
    -1,
  );
  return Math.max(editEnd, ...walks.map((walk) => walk.offsetIn(walk.ends)));
}

/** Stands at a token of a list of runs, and goes through them forwards or backwards. */
class Walk {
  kinds!: Uint16Array;
  starts!: Uint32Array;
  ends!: Uint32Array;
  shift = 0;
  index = 0;
  /** How many tokens of this run are left, the current one included. */
  left = 0;
  /** The runs to come, the next one last. */
  readonly #rest: Run[];
  readonly #step: number;

  constructor(runs: Run[], step: number) {
    this.#rest = step > 0 ? runs.reverse() : runs;
    this.#step = step;
    this.pass(0);
  }

  pass(count: number): void {
    this.index += count * this.#step;
    this.left -= count;
    while (this.left === 0 && this.#rest.length > 0) {
      const { tokens, shift, first, last } = this.#rest.pop()!;
      ({ kinds: this.kinds, starts: this.starts, ends: this.ends } = tokens);
      this.shift = shift;
      this.left = last - first;
      this.index = this.#step > 0 ? first : last - 1;
    }
  }

  offsetIn(offsets: Uint32Array): number {
    return offsets[this.index] + this.shift;
  }
}

/** Passes over the tokens that are equal, and returns the walks that have not come to their end. */
function walkToDifference(lists: Run[][], step: number): Walk[] {
  const walks = lists.map((runs) => new Walk(runs, step));
  for (;;) {
    const count = countEqual(walks[0], walks[1], step);
    if (count === 0) return walks.filter(({ left }) => left > 0);
    for (const walk of walks) walk.pass(count);
  }
}

/** How many tokens in a row are equal, within the two current runs. */
function countEqual(a: Walk, b: Walk, step: number): number {
  const { kinds, starts, ends } = a;
  const { kinds: otherKinds, starts: otherStarts, ends: otherEnds } = b;
  const most = Math.min(a.left, b.left);
  const shift = b.shift - a.shift;
  let count = 0;
  for (let i = a.index, j = b.index; count < most; count++, i += step, j += step) {
    const differences =
      (kinds[i] ^ otherKinds[j]) |
      (starts[i] ^ (otherStarts[j] + shift)) |
      (ends[i] ^ (otherEnds[j] + shift));
    if (differences !== 0) break;
  }
  return count;
}
