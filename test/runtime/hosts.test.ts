// The built runtime, where the host lacks something that Node has, or does it slowly.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { transform } from 'esbuild';
import { expect, test } from 'vitest';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { MAIN, ROOT, run, succeed } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { NESTING, wasmOf } from './support.js';

const shipped = readFileSync(join(ROOT, 'dist/runtime/index.js'), 'utf8');
const { code: runtime } = await transform(shipped, { format: 'cjs' });

const wasm = await wasmOf(NESTING);
const old = readFileSync(new URL('../stored/1/template.code.wasm', import.meta.url));
const cwd = temporaryFolder({ 'runtime.cjs': runtime, 'lexer.wasm': wasm });

/** All that a lexer says of a long text and of its bytes, some of them ill-formed. */
function survey(lexer: Lexer): unknown[] {
  const text = `\ufeff${'café 🦊 (a) "12" \ud800\r\n'.repeat(5000)}${'é'.repeat(3000)}`;
  const bytes = new Uint8Array(9000).map((_, i) => [0xc3, 0xa9, 97, 32, 0xe2, 0x82, 10][i % 7]);
  return [...lexer.tokenize(text), ...lexer.tokenize(bytes)];
}

/** Runs the survey in a new realm, which has only JavaScript's own globals and these. */
function surveyWith(globals: object, bytes: Uint8Array): unknown[] {
  const code = `${runtime}\n(${survey})(module.exports.loadSync(bytes))`;
  return runInNewContext(code, { ...globals, bytes, module: {} });
}

test.each([
  ['no TextEncoder, TextDecoder or Buffer', {}],
  ['only Buffer', { Buffer }],
])('the tokens are the same with %s', (_, globals) => {
  for (const bytes of [wasm, old])
    expectSameTokens(surveyWith(globals, bytes), survey(loadSync(bytes)));
});

test("they are the same in Jest's jsdom environment", () => {
  writeFiles(cwd, {
    'package.json': '{}',
    'lexer.test.js': `const fs = require('node:fs');
      test('tokens', () => {
        expect(typeof TextEncoder).toBe('undefined');
        const lexer = require('./runtime.cjs').loadSync(fs.readFileSync('lexer.wasm'));
        fs.writeFileSync('found.json', JSON.stringify((${survey})(lexer)));
        const token = lexer.tokenize('a').at(0);
        expect(token).toStrictEqual({ ...token });
      });`,
  });
  const config = {
    testEnvironment: join(ROOT, 'node_modules/jest-environment-jsdom'),
    transform: {},
    cacheDirectory: join(cwd, 'cache'),
  };
  const jest = [join(ROOT, 'node_modules/jest/bin/jest.js'), '--config', JSON.stringify(config)];
  expect(run(process.execPath, jest, { cwd }).stderr).toMatch(/Tests: +1 passed, 1 total/);
  const found = JSON.parse(readFileSync(join(cwd, 'found.json'), 'utf8'));
  expectSameTokens(found, survey(loadSync(wasm)));
});

test("Buffer writes a string's units in Node, but not in Deno, where it is slow", () => {
  const writesWith = (globals: object) => {
    let count = 0;
    const from = (buffer: ArrayBuffer, offset: number) => ({
      ucs2Write: (text: string) => (count++, Buffer.from(buffer, offset).write(text, 'utf16le')),
    });
    const found = surveyWith({ ...globals, TextEncoder, TextDecoder, Buffer: { from } }, wasm);
    expectSameTokens(found, survey(loadSync(wasm)));
    return count;
  };
  expect(writesWith({})).toBeGreaterThan(0);
  expect(writesWith({ Deno: {} })).toBe(0);
});

// V8 has no SIMD for WebAssembly on an x86 processor without SSE 4.1.
test.runIf(process.arch === 'x64')('without SIMD, every way to load says so', () => {
  succeed(process.execPath, [MAIN, 'build', 'examples/json.ts', '-o', join(cwd, 'json.mjs')]);
  const script = `const { load, loadSync } = require('./runtime.cjs');
    const bytes = require('node:fs').readFileSync('lexer.wasm');
    const ways = [(async () => loadSync(bytes))(), load(bytes), import('./json.mjs')];
    for (const way of ways) way.catch((error) => console.log(error.message));`;
  const printed = succeed(process.execPath, ['--no-enable-sse4-1', '-e', script], { cwd });
  expect(printed.match(/^wasmlex: this engine lacks WebAssembly SIMD/gm)).toHaveLength(3);
});
