import binaryen from 'binaryen';
import { expect, test } from 'vitest';
import { compile, defineLexer } from 'wasmlex';
import c from '../../examples/c.js';
import { LAYOUTS } from '../../src/plan/layout-names.js';
import { spansOf } from '../support/reference.js';
import { loadWarm } from '../support/tiny.js';

test.each(LAYOUTS)('%s gives the same bytes each time', async (layout) => {
  const { wasm } = await compile(c, { layout });
  await compile(defineLexer({ tokens: { other: /a+/ } }), { layout });
  expect((await compile(c, { layout })).wasm).toEqual(wasm);
});

test('the C lexer is at most 30 KB, and imports nothing', async () => {
  const { wasm } = await compile(c);
  expect(wasm.length).toBeLessThanOrEqual(30_000);
  expect(WebAssembly.Module.imports(new WebAssembly.Module(wasm))).toEqual([]);
});

test('a module still describes itself once it is stripped and optimised', async () => {
  const module = binaryen.readBinary((await compile(c)).wasm);
  module.setFeatures(binaryen.Features.SIMD128);
  module.runPasses(['strip', 'strip-producers']);
  module.optimize();
  expect(spansOf(loadWarm(module.emitBinary()).tokenize('int x'))).toEqual([
    { type: 'int', start: 0, end: 3 },
    { type: 'identifier', start: 4, end: 5 },
  ]);
  module.dispose();
});

test.each(LAYOUTS)('%s scans with more states than it has blocks or rows for', async (layout) => {
  const lexer = loadWarm(
    (await compile(defineLexer({ tokens: { run: /a{3000}b/, a: 'a', b: 'b' } }), { layout })).wasm,
  );
  const tokens = lexer.tokenize(`ab${'a'.repeat(3001)}b`.repeat(20));
  expect(Array.from(tokens, ({ type }) => type).join()).toBe(Array(20).fill('a,b,a,run').join());
});
