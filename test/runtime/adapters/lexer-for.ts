import { compile } from 'wasmlex';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { CONVERTERS, STATE } from '../../../runtime/contract/hooks.js';
import type { Spec } from '../../../src/grammar/spec.js';

export async function lexerFor(spec: Spec) {
  return loadSync((await compile(spec)).wasm);
}

/** The lexer as it would be in a module that was generated before the adapters had their hooks. */
export function withoutHooks(lexer: Lexer<string, string, unknown>) {
  const missing = { value: undefined };
  const lacking = { [STATE]: missing, endLine: missing, endColumn: missing, peek: missing };
  return {
    ...lexer,
    [CONVERTERS]: undefined,
    cursor: (input, options) => Object.defineProperties(lexer.cursor(input, options), lacking),
  };
}
