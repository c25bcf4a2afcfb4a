import { createLexer } from '../../runtime/lexer.js';
import { Pool } from '../../runtime/engine/pool.js';
import { DRIVERS } from '../../runtime/formats/drivers.js';
import type { Lexer } from '../../runtime/contract/types.js';

function poolOf(wasm: Uint8Array): Pool {
  const module = new WebAssembly.Module(wasm as BufferSource);
  const instance = new WebAssembly.Instance(module);
  const version = (instance.exports.wasmlex as WebAssembly.Global).value;
  return new Pool(module, instance, DRIVERS[version - 1]);
}

/**
 * A lexer that uses its layout from the first byte. One from `loadSync` leaves its first input to the
 * general run, so on a short text it would test no fast path.
 */
export function loadWarm(wasm: Uint8Array): Lexer {
  return createLexer(Object.assign(poolOf(wasm), { coldBytes: 0 })) as Lexer;
}

/**
 * A lexer that is given `step` bytes at a time, in a window that soon has to slide and grow. The
 * runtime's other thresholds follow from those two sizes, so short inputs cross them all.
 */
export function loadTiny(wasm: Uint8Array, step: number, coldBytes = 0): Lexer {
  const pool = poolOf(wasm);
  Object.assign(pool.manifest, { step, capacity: 8 * step + 24 });
  pool.coldBytes = coldBytes;
  return createLexer(pool) as Lexer;
}
