// How a generated JavaScript module holds its WebAssembly module: as a string literal.
//
// The low six bits of a byte are written as one character from `?` to `~`. If its high two bits are
// not 0, they come first, as a digit. Base64 would be shorter, but it spells a byte differently at
// different positions, which hides repeats from gzip. There is no `<` to close a script element.

/** A literal that begins with `\0asm`, in the quotes that a formatter may have given it. */
const LITERAL = /["'](\?1`1r1l[1-3?-~]*)["']/g;

/** JavaScript that evaluates to these bytes. */
export function bytesExpression(bytes: Uint8Array): string {
  const spell = (byte: number): string => (byte >> 6 || '') + String.fromCharCode(63 + (byte & 63));
  const text = JSON.stringify(Array.from(bytes, spell).join(''));
  return `((s,b)=>{for(let i=0,n=0,c;c=s.charCodeAt(i++);)c<63?b[n]=c<<6:b[n++]|=c-63;return b})(${text},new Uint8Array(${bytes.length}))`;
}

/**
 * The WebAssembly module in a script that `wasmlex build` wrote, in this release or an earlier one.
 * It is undefined for any other script. The script is not run.
 */
export function embeddedModule(script: Uint8Array): Uint8Array | undefined {
  const literals = [...new TextDecoder().decode(script).matchAll(LITERAL)];
  if (literals.length !== 1) return undefined;
  const text = literals[0][1].replaceAll('\\\\', '\\');
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 63) bytes[length] = code << 6;
    else bytes[length++] |= code - 63;
  }
  return bytes.subarray(0, length);
}
