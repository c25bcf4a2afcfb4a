// The package's types beside those of its hosts: Node's, the DOM's and nearley's. Each
// `@ts-expect-error` is a check too.

import { expect, test } from 'vitest';
import { project } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

const cwd = project(
  {
    'node.ts': `import { readFile } from 'node:fs/promises';
      import type nearley from 'nearley';
      import 'wasmlex';
      import toNearley from 'wasmlex/nearley';
      import { load, loadSync } from 'wasmlex/runtime';
      const url = new URL('file:///a.wasm');
      for (const source of [url, fetch(url), await fetch(url), readFile(url), new Blob([])]) load(source);
      const lexer = loadSync(await readFile(url));
      export const adapters: nearley.Lexer[] = [toNearley(lexer), toNearley(lexer.withValues({ a: Number }))];
      // @ts-expect-error
      load('./a.wasm');
      // @ts-expect-error
      load(Promise.resolve('./a.wasm'));
      // @ts-expect-error
      loadSync('./a.wasm');
      // @ts-expect-error
      loadSync(url);
      // @ts-expect-error
      loadSync(readFile(url));
      // @ts-expect-error
      loadSync(await fetch(url));`,
    'dom.ts': `import { load, loadSync } from 'wasmlex/runtime';
      const module = WebAssembly.compileStreaming(fetch('a.wasm'));
      for (const source of [module, await module, fetch('a.wasm'), new URL('a.wasm')]) load(source);
      for (const source of [await module, new ArrayBuffer(0), new DataView(new ArrayBuffer(0))]) loadSync(source);
      // @ts-expect-error
      load('./a.wasm');`,
  },
  ['@types/nearley'],
);

test("they need only Node's types, refuse what would throw, and fit nearley's", () => {
  const options = { lib: ['lib.es2022.d.ts'], skipLibCheck: false, skipDefaultLibCheck: true };
  expect(typeErrors(cwd, ['node.ts'], options)).toEqual([]);
});

test("with the DOM's types, a lexer loads from a WebAssembly.Module and not from a string", () => {
  expect(typeErrors(cwd, ['dom.ts'], { types: [] })).toEqual([]);
});
