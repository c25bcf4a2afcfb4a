// Helpers that let the rest of the runtime treat a string and a Uint8Array alike.

import { checkLimit } from '../contract/limits.js';
import type { Input } from '../contract/types.js';

const BYTE_ORDER_MARK = 0xfeff;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const UTF16_BE_MARK = [0xfe, 0xff];
const UTF16_LE_MARK = [0xff, 0xfe];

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

/** A stretch of the input. Bytes are not copied. */
export function part(input: Input, start: number, end: number): Input {
  if (start === 0 && end >= input.length) return input;
  return typeof input === 'string' ? input.slice(start, end) : input.subarray(start, end);
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** Whether the unit at `index` is the first half of a surrogate pair. */
export function beginsPair(input: Input, index: number): boolean {
  return typeof input === 'string' && (input.charCodeAt(index) & 0xfc00) === 0xd800;
}

export function hasByteOrderMark(input: Input): boolean {
  return typeof input === 'string'
    ? input !== '' && input.charCodeAt(0) === BYTE_ORDER_MARK
    : startsWith(input, UTF8_MARK);
}

/** The length of the byte-order mark that the input begins with, if any. One of UTF-16 is refused. */
export function byteOrderMarkLength(input: Input): number {
  if (typeof input === 'string') return hasByteOrderMark(input) ? 1 : 0;
  if (startsWith(input, UTF16_BE_MARK) || startsWith(input, UTF16_LE_MARK))
    throw new TypeError('wasmlex: the input begins with a UTF-16 mark; decode it to a string.');
  return hasByteOrderMark(input) ? UTF8_MARK.length : 0;
}

/** Whether the input is too short to tell if it begins with a byte-order mark. */
export function mayBecomeByteOrderMark(input: Input): boolean {
  if (typeof input === 'string') return input === '';
  return [UTF8_MARK, UTF16_BE_MARK, UTF16_LE_MARK].some(
    (bytes) => input.length < bytes.length && startsWith(bytes, input),
  );
}

export function startsWith(bytes: ArrayLike<number>, prefix: ArrayLike<number>): boolean {
  for (let index = 0; index < prefix.length; index++) {
    if (bytes[index] !== prefix[index]) return false;
  }
  return true;
}
