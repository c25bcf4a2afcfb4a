// Decodes a Lex file without losing a byte. flex reads a file as bytes, so a Latin-1 `é` in a
// pattern matches the byte E9 and not its UTF-8 form. To carry that through a string, each stray
// byte, one that is not UTF-8, is decoded to the lone surrogate U+DC00 + byte, which no well-formed
// text can hold.

const STRAY_BASE = 0xdc00;
const UNPRINTABLE = /[\udc80-\udcff]|(?![\t\n\x80-\x9f])\p{Cc}/gu;

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and keeps bytes that are neither. */
export function decodeLexFile(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  for (let offset = 0; offset < bytes.length;) {
    const lead = bytes[offset];
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const sequence = bytes.subarray(offset, offset + length);
    const character = length === 1 ? String.fromCharCode(lead) : decoder.decode(sequence);
    const wellFormed = !character.includes('\ufffd') || sequence.join() === '239,191,189';
    text += wellFormed ? character : String.fromCharCode(STRAY_BASE + lead);
    offset += wellFormed ? length : 1;
  }
  return text.replace(/^\ufeff/, '');
}

/** The byte that `decodeLexFile` left as this code point, if it is one. */
export function strayByte(code: number): number | undefined {
  const byte = code - STRAY_BASE;
  return byte >= 0x80 && byte <= 0xff ? byte : undefined;
}

/** Writes stray bytes as `\xE9`, for messages, and likewise what a terminal would act on or hide. */
export function showUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const byte = character.charCodeAt(0) & 0xff;
    return `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

/**
 * Tells a file's encoding by its byte-order mark. Source code begins with ASCII, so UTF-16 without
 * one shows by which of its first two bytes is zero.
 */
export function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}
