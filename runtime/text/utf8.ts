// Decodes UTF-8 as TextDecoder does, but keeps a byte-order mark, and works wherever the runtime
// does: Jest's jsdom environment and audio worklets have no TextDecoder.

const decoder = globalThis.TextDecoder && new TextDecoder('utf-8', { ignoreBOM: true });

/** For fewer bytes than this, a loop is quicker than the call to TextDecoder. */
const FEW = 24;

const REPLACEMENT = 0xfffd;

/** As `decode`, for all of an array whose buffer is a plain one. */
export function decodeOwn(bytes: Uint8Array): string {
  return decoder && bytes.length >= FEW ? decoder.decode(bytes) : decode(bytes, 0, bytes.length);
}

export function decode(bytes: Uint8Array, start: number, end: number): string {
  // The bytes are copied, since browsers refuse to decode a shared or a resizable buffer.
  if (decoder && end - start >= FEW)
    return decoder.decode(new Uint8Array(bytes.subarray(start, end)));

  let text = '';
  for (let at = start; at < end;) {
    const first = bytes[at++];
    let code = first;
    if (first >= 0x80) {
      let missing = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;
      code &= 0x3f >> missing;
      if (isSecond(first, bytes[at])) {
        for (; missing > 0 && at < end && isContinuation(bytes[at]); missing--)
          code = (code << 6) | (bytes[at++] & 0x3f);
      }
      if (missing > 0) code = REPLACEMENT;
    }
    text += String.fromCodePoint(code);
  }
  return text;
}

/** Whether a byte of UTF-8 is any but the first of its character. */
export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/**
 * Whether these can be the first two bytes of a character. Narrower bounds after some first bytes
 * rule out overlong forms, surrogates and all past U+10FFFF.
 */
export function isSecond(first: number, byte: number): boolean {
  const lowest = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const highest = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  return first >= 0xc2 && first <= 0xf4 && byte >= lowest && byte <= highest;
}
