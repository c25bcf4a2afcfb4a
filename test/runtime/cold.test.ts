// A lexer leaves its first input to the general run, so that an engine has no cause to optimise the
// layout for a little text.

import { expect, test } from 'vitest';
import { compile, defineLexer } from 'wasmlex';
import { COLD, type ModuleExports } from '../../runtime/contract/abi.js';
import { Pool } from '../../runtime/engine/pool.js';
import { createLexer } from '../../runtime/lexer.js';
import { NESTING } from './support.js';

const module = new WebAssembly.Module((await compile(defineLexer(NESTING))).wasm);

/** For each input in turn, whether any of its calls were cold. */
function coldness(...lengths: number[]): boolean[] {
  const real = new WebAssembly.Instance(module).exports as unknown as ModuleExports;
  let allFlags = 0;
  const scan: ModuleExports['scan'] = (limit, flags, filled) => {
    allFlags |= flags;
    return real.scan(limit, flags, filled);
  };
  const lexer = createLexer(new Pool(module, { exports: { ...real, scan } }));
  return lengths.map((length) => {
    allFlags = 0;
    expect(lexer.tokenize('a '.repeat(length / 2)).length).toBe(length / 2);
    return (allFlags & COLD) !== 0;
  });
}

test('small inputs are cold until they add up', () => {
  expect(coldness(1000, 200_000, 100_000, 10)).toEqual([true, true, false, false]);
});

test('a large input is never cold', () => {
  expect(coldness(300_000, 10)).toEqual([false, false]);
});
