// What is the same for strings and bytes, and what differs.

import { checkLimit } from '../contract/limits.js';
import type { Input } from '../contract/types.js';

export function checkInput(input: Input, limit: number): void {
  // `instanceof` would refuse an array from another realm.
  if (
    typeof input !== 'string' &&
    (input as Partial<Uint8Array>)?.[Symbol.toStringTag] !== 'Uint8Array'
  ) {
    throw new TypeError('wasmlex: the input must be a string or a Uint8Array.');
  }
  checkLimit('the length of the input', input.length, limit);
}

/** Copies nothing. */
export function part(input: Input, start: number, end: number): Input {
  if (start === 0 && end >= input.length) return input;
  return typeof input === 'string' ? input.slice(start, end) : input.subarray(start, end);
}

export function beginsPair(input: Input, index: number): boolean {
  return typeof input === 'string' && (input.charCodeAt(index) & 0xfc00) === 0xd800;
}

/** The length of the byte-order mark that the input begins with, if any. */
export function markLength(input: Input): number {
  if (typeof input === 'string') return input[0] === '\ufeff' ? 1 : 0;
  if (input[0] >= 0xfe && input[0] + input[1] === 0xfe + 0xff)
    throw new TypeError('wasmlex: the input begins with a UTF-16 mark; decode it to a string.');
  return input[0] === 0xef && input[1] === 0xbb && input[2] === 0xbf ? 3 : 0;
}

/** Whether more bytes could yet make these the beginning of a mark. */
export function mayBecomeMark(input: Input): boolean {
  if (typeof input === 'string') return !input;
  const [first = 0xef, second = 0xbb] = input;
  return first >= 0xfe ? input.length < 2 : input.length < 3 && first === 0xef && second === 0xbb;
}
