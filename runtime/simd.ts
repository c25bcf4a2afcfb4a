/** A module that declares one type, `() -> v128`. Only SIMD makes it valid. */
const PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

/** Throws if the engine lacks SIMD. Such an engine takes every lexer for an invalid module. */
export function checkSimd(): void {
  if (!WebAssembly.validate(new Uint8Array(PROBE)))
    throw new Error('wasmlex: this engine lacks WebAssembly SIMD.');
}
