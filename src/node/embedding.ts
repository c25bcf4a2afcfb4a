// How a generated JavaScript module holds its WebAssembly module: as a string literal, in hexadecimal.
//
// Node decodes that natively, where a loop takes milliseconds of a fresh process. Base64 would be
// shorter, but it spells a byte differently at different positions, which hides repeats from gzip.

/**
 * A literal that begins with `\0asm`, in the quotes that a formatter may have given it. In hexadecimal,
 * which a spec could well hold, it also has to spell the export `wasmlex`.
 */
const LITERAL =
  /["'](?:(?<hex>0061736d(?=[\da-f]*7761736d6c6578)[\da-f]*)|(?<earlier>\?1`1r1l[1-3?-~]*))["']/g;

/** A digit's value is the low four bits of its code, and nine more if it is a letter. */
const DECODE =
  's=>globalThis.Buffer?.from?.(s,"hex")??new Uint8Array(s.length/2).map((_,i)=>{' +
  'const h=s.charCodeAt(2*i),l=s.charCodeAt(2*i+1);return h+9*(h>>6)<<4|l+9*(l>>6)&15})';

/** JavaScript that evaluates to these bytes. */
export function bytesExpression(bytes: Uint8Array): string {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'));
  return `(${DECODE})("${digits.join('')}")`;
}

/**
 * The WebAssembly module in a script that `wasmlex build` wrote, in this release or an earlier one.
 * It is undefined for any other script. The script is not run.
 */
export function embeddedModule(script: Uint8Array): Uint8Array | undefined {
  const literals = [...new TextDecoder().decode(script).matchAll(LITERAL)];
  if (literals.length !== 1) return undefined;
  const { hex, earlier } = literals[0].groups!;
  return hex ? new Uint8Array(Buffer.from(hex, 'hex')) : decodeEarlier(earlier);
}

/**
 * Earlier releases wrote the low six bits of a byte as one character from `?` to `~`. If its high two
 * bits were not 0, they came first, as a digit.
 */
function decodeEarlier(literal: string): Uint8Array {
  const text = literal.replaceAll('\\\\', '\\');
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 63) bytes[length] = code << 6;
    else bytes[length++] |= code - 63;
  }
  return bytes.subarray(0, length);
}
