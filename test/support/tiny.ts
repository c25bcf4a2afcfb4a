import { createLexer } from '../../runtime/lexer.js';
import { Pool } from '../../runtime/engine/pool.js';
import { DRIVERS } from '../../runtime/load.js';
import type { Lexer } from '../../runtime/contract/types.js';

/**
 * A lexer that is given `step` bytes at a time, in a window that soon has to slide and grow. The
 * runtime's other thresholds follow from those two sizes, so short inputs cross them all.
 */
export function loadTiny(wasm: Uint8Array, step: number, coldBytes = 0): Lexer {
  const module = new WebAssembly.Module(wasm as BufferSource);
  const instance = new WebAssembly.Instance(module);
  const version = (instance.exports.wasmlex as WebAssembly.Global).value;
  const pool = new Pool(module, instance, DRIVERS[version - 1]);
  Object.assign(pool.manifest, { step, capacity: 8 * step + 24 });
  pool.coldBytes = coldBytes;
  return createLexer(pool) as Lexer;
}
