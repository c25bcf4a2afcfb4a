// Sets of characters, kept as sorted ranges so that even `\p{L}` is small. A code is the number of
// one character: a code point, or a byte under the encoding `bytes`. `[a-cx]` is the set `[[0x61,
// 0x63], [0x78, 0x78]]`.

/** A run of consecutive codes, with both ends included. */
export type CodeRange = readonly [first: number, last: number];

/** A set of codes. Its ranges are sorted, and never overlap or touch. */
export type CodeSet = readonly CodeRange[];

/** What a spec's patterns match one at a time: the characters of UTF-8, or single bytes. */
export type Encoding = 'utf8' | 'bytes';

export const MAX_CODE_POINT = 0x10ffff;
export const REPLACEMENT_CHARACTER = 0xfffd;
export const ASCII: CodeSet = [[0, 0x7f]];
export const SURROGATES: CodeSet = [[0xd800, 0xdfff]];

/** Every code that input can hold. A lone surrogate reads as U+FFFD, so no surrogate is here. */
export const UNIVERSE: Readonly<Record<Encoding, CodeSet>> = {
  utf8: [
    [0, 0xd7ff],
    [0xe000, MAX_CODE_POINT],
  ],
  bytes: [[0, 0xff]],
};

export function fromRanges(ranges: Iterable<CodeRange>): CodeSet {
  const merged: [number, number][] = [];
  for (const [first, last] of [...ranges].sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function fromCodes(codes: Iterable<number>): CodeSet {
  return fromRanges(Array.from(codes, (code) => [code, code]));
}

export function union(...sets: CodeSet[]): CodeSet {
  return fromRanges(sets.flat());
}

export function intersect(left: CodeSet, right: CodeSet): CodeSet {
  const common: CodeRange[] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const first = Math.max(left[i][0], right[j][0]);
    const last = Math.min(left[i][1], right[j][1]);
    if (first <= last) common.push([first, last]);
    if (left[i][1] === last) i++;
    else j++;
  }
  return common;
}

export function subtract(set: CodeSet, removed: CodeSet): CodeSet {
  const gaps: CodeRange[] = [];
  let next = 0;
  for (const [first, last] of removed) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  gaps.push([next, Infinity]);
  return intersect(set, gaps);
}

export function contains(set: CodeSet, code: number): boolean {
  let low = 0;
  let high = set.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (code > set[middle][1]) low = middle + 1;
    else high = middle;
  }
  return low < set.length && set[low][0] <= code;
}

export function sizeOf(set: CodeSet): number {
  return set.reduce((size, [first, last]) => size + last - first + 1, 0);
}
