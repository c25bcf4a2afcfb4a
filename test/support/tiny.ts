import { createLexer } from '../../runtime/lexer.js';
import { Host } from '../../runtime/engine/host.js';
import { DRIVERS } from '../../runtime/load.js';
import type { Lexer } from '../../runtime/contract/types.js';

/** A lexer that is given `step` bytes at a time, in a window that soon has to slide and grow. */
export function loadTiny(wasm: Uint8Array, step: number): Lexer {
  const module = new WebAssembly.Module(wasm as BufferSource);
  const instance = new WebAssembly.Instance(module);
  const version = (instance.exports.wasmlex as WebAssembly.Global).value;
  const host = new Host(module, instance, DRIVERS[version - 1]);
  Object.assign(host.manifest, { step, capacity: 8 * step + 24 });
  return createLexer(host) as Lexer;
}
