import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import type { Spec } from '../../../src/grammar/spec.js';

export async function lexerFor(spec: Spec) {
  return loadSync((await compile(spec)).wasm);
}
