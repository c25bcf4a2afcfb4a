// A set of characters as the byte sequences that encode it in UTF-8, for a tool that reads bytes.
// U+00E0 to U+017F is `[c3][a0-bf]` or `[c4-c5][80-bf]`.

import type { CodeRange, CodeSet } from '../../src/pattern/code-set.js';

/** The last code points that take one, two and three bytes. */
const LAST_OF_LENGTH = [0x7f, 0x7ff, 0xffff];
/** The bits of a code point that its last one, two and three bytes hold. */
const TAIL_MASKS = [0x3f, 0xfff, 0x3ffff];

/** Each sequence has a range for each of its bytes. The set must hold no surrogates. */
export function utf8Sequences(set: CodeSet): CodeRange[][] {
  return set.flatMap(([first, last]) => {
    const end = endOfFirstPart(first, last);
    if (end < last) {
      return utf8Sequences([
        [first, end],
        [end + 1, last],
      ]);
    }
    const [low, high] = [first, last].map((code) => Buffer.from(String.fromCodePoint(code)));
    return [Array.from(low, (byte, i): CodeRange => [byte, high[i]])];
  });
}

/**
 * Where to split a range, or `last` if it is one sequence. It is one if its characters are equally
 * long and, once a byte varies, each later byte takes every value.
 */
function endOfFirstPart(first: number, last: number): number {
  const boundary = LAST_OF_LENGTH.find((code) => first <= code && code < last);
  if (boundary !== undefined) return boundary;
  if (last <= LAST_OF_LENGTH[0]) return last;
  for (const mask of TAIL_MASKS) {
    if ((first | mask) >= last) break;
    if ((first & mask) !== 0) return first | mask;
    if ((last & mask) !== mask) return (last & ~mask) - 1;
  }
  return last;
}
