// What the examples cost: the memory that they reserve, and the work that they leave to the general run.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { GENERATED } from '../../bench/inputs/generated.js';
import { type Input, PUBLISHED } from '../../bench/inputs/published.js';
import { countGeneralRun } from '../../src/measure/general-run.js';
import { example, EXAMPLES } from '../support/examples.js';
import { textOf } from './support.js';

// A module of this layout has the memory of `code` and of the general run's tables, and its own.
test.each(EXAMPLES)('%s reserves at most 16 MB in `lanes`, the largest layout', async (name) => {
  const { wasm } = await compile(await example(name), { layout: 'lanes' });
  const { memory } = new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports;
  expect((memory as WebAssembly.Memory).buffer.byteLength).toBeLessThan(16e6);
});

/** A small file of this project, repeated so that the end of the input counts for little. */
const own = (path: string): Input => ({
  origin: path,
  read: () => Buffer.from(readFileSync(new URL(path, import.meta.url), 'utf8').repeat(50)),
});

const TEXTS: Record<string, Input> = {
  'access-log': GENERATED.log,
  c: PUBLISHED.sqlite,
  css: PUBLISHED.bulma,
  go: own('go-tokens.go'),
  html: PUBLISHED.manual,
  javascript: PUBLISHED.three,
  json: own('../../package-lock.json'),
  lua: PUBLISHED.bull,
  python: PUBLISHED.gyp,
  rust: own('rust-tokens.rs'),
  shell: own('../../.ci/run'),
  sql: GENERATED.sql,
};

test.for(EXAMPLES)('%s leaves little to the general run', async (name, context) => {
  const input = Buffer.from(textOf(TEXTS[name], context).slice(0, 1e6));
  const { shares } = await countGeneralRun(await example(name), [input], { layout: 'code' });
  expect(shares.matches).toBeLessThan(0.002);
  // A long comment counts whole if it reaches the end of a call.
  expect(shares.bytes).toBeLessThan(0.1);
});
