import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import type { ModuleExports } from '../../runtime/contract/abi.js';

const folder = new URL('../../examples/', import.meta.url);
const PROGRAMS = ['compile-lex-file.ts', 'steering.ts'];
const specs = readdirSync(folder).filter((it) => it.endsWith('.ts') && !PROGRAMS.includes(it));

// A module of this layout has the memory of `code` and of the general run's tables, and its own.
test.each(specs)('%s reserves at most 16 MB in `lanes`, the largest layout', async (name) => {
  const { default: spec } = await import(new URL(name, folder).href);
  const { wasm } = await compile(spec, { layout: 'lanes' });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm));
  expect((exports as unknown as ModuleExports).memory.buffer.byteLength).toBeLessThan(16e6);
});
