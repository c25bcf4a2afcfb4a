// The way in for a generated module. Its bytes come from the same compiler as this runtime, so they
// need no checks, and none of the code for earlier formats.

import type { Lexer } from './contract/types.js';
import { instantiate } from './engine/instance.js';
import { Pool } from './engine/pool.js';
import { createLexer } from './lexer.js';
import { checkSimd } from './simd.js';

export function loadOwn(bytes: BufferSource): Lexer<string, string, unknown> {
  checkSimd();
  const module = new WebAssembly.Module(bytes);
  return createLexer(new Pool(module, instantiate(module)));
}
