import { isUtf8 } from 'node:buffer';
import type { Encoding } from '../../src/pattern/code-set.js';

export interface Decoded {
  /** What patterns see: code points, or bytes. */
  codes: number[];
  /** Where each code begins in the input, and then where the input ends. */
  offsets: number[];
}

type Piece = [code: number, width: number];

export function decode(input: string | Uint8Array, encoding: Encoding): Decoded {
  const pieces = [
    ...(typeof input === 'string' ? ofText(input, encoding) : ofBytes(input, encoding)),
  ];
  const marked = encoding === 'utf8' && pieces[0]?.[0] === 0xfeff;
  const offsets = [marked ? pieces.shift()![1] : 0];
  for (const [, width] of pieces) offsets.push(offsets.at(-1)! + width);
  return { codes: pieces.map(([code]) => code), offsets };
}

/** Under `bytes`, the first byte has a character's whole width: a cut inside falls at its end. */
function* ofText(text: string, encoding: Encoding): Generator<Piece> {
  for (const character of text) {
    const bytes = Buffer.from(character); // U+FFFD for a lone surrogate
    const codes = encoding === 'bytes' ? [...bytes] : [bytes.toString().codePointAt(0)!];
    yield* codes.map((code, i): Piece => [code, i === 0 ? character.length : 0]);
  }
}

function* ofBytes(input: Uint8Array, encoding: Encoding): Generator<Piece> {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length;) {
    let piece: Piece = [bytes[at], 1];
    if (encoding === 'utf8' && bytes[at] >= 0x80) {
      const whole = [2, 3, 4].map((n) => bytes.subarray(at, at + n)).find((part) => isUtf8(part));
      piece = whole ? [whole.toString().codePointAt(0)!, whole.length] : [0xfffd, 1];
    }
    yield piece;
    at += piece[1];
  }
}
