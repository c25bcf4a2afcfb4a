import { createLexer } from '../../runtime/lexer.js';
import { Host } from '../../runtime/engine/host.js';
import { Format1Machine } from '../../runtime/format1/machine.js';
import type { Lexer } from '../../runtime/contract/types.js';

/** A lexer that is given `step` bytes at a time, in a window that soon has to slide and grow. */
export function loadTiny(wasm: Uint8Array, step: number): Lexer {
  const module = new WebAssembly.Module(wasm as BufferSource);
  const instance = new WebAssembly.Instance(module);
  const isFormat1 = (instance.exports.wasmlex as WebAssembly.Global).value === 1;
  const host = new Host(module, instance, isFormat1 ? Format1Machine : undefined);
  Object.assign(host.manifest, { step, capacity: 8 * step + 24 });
  return createLexer(host) as Lexer;
}
