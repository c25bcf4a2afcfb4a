// What users stored with an earlier version must keep working. Each folder has specs, and the
// modules that its format version made of them. Never change or rebuild those.

import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile, parseLex, type Spec } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { FORMAT_VERSION } from '../../runtime/contract/abi.js';
import { scanBy, WAY_NAMES } from '../runtime/support.js';
import { grammarOf } from '../support/grammar-of.js';
import { referenceScan, spansOf } from '../support/reference.js';
import template from './1/template.js';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
const words = parseLex(read('1/words.l').toString());

/** Long enough for several windows and for the lanes, and for attempts to fail far ahead. */
const TEXT = `${'If café (1.5) /* 🦊 */ if x.y else 2 ?\n'.repeat(3000)}"a {b "c"} d" ${'/* '.repeat(50)}"é`;

describe.each<[string, Spec, string[]]>([
  ['1/template', template, ['code', 'lanes']],
  ['1/words', words, ['table', 'switch']],
])('%s', (name, spec, layouts) => {
  test.each([TEXT, Buffer.from(TEXT)])('gives the tokens of its spec (%#)', async (input) => {
    const expected = JSON.stringify(referenceScan(grammarOf(spec), input).tokens);
    const stored = layouts.map((layout) => read(`${name}.${layout}.wasm`));
    for (const wasm of [...stored, (await compile(spec)).wasm]) {
      const lexer = loadSync(wasm);
      for (const way of WAY_NAMES)
        expect(JSON.stringify(spansOf(scanBy(way, lexer, input))) === expected, way).toBe(true);
    }
  });
});

test('the current format version has its folder', () => {
  expect(existsSync(new URL(String(FORMAT_VERSION), import.meta.url))).toBe(true);
});
