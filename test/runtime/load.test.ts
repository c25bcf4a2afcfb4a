import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { type Lexer, load, loadSync } from 'wasmlex/runtime';
import { FORMAT_VERSION } from '../../runtime/contract/abi.js';
import { temporaryFolder } from '../support/project.js';
import { NESTING, shown, wasmOf } from './support.js';

const wasm = (await wasmOf(NESTING)) as Uint8Array<ArrayBuffer>;

const expectToWork = (lexer: Lexer) => expect(shown(lexer.tokenize('a'))).toEqual(['word a']);

const section = (id: number, ...content: number[]) => [id, content.length, ...content];
const name = (text: string) => [text.length, ...Buffer.from(text)];
const moduleOf = (...sections: number[][]) =>
  Uint8Array.from([...Buffer.from('\0asm\x01\0\0\0'), ...sections.flat()]);

/** Sections that export an i32 constant as `wasmlex`. */
const marked = (version: number) => [
  section(6, 1, 0x7f, 0, 0x41, version, 0x0b),
  section(7, 1, ...name('wasmlex'), 3, 0),
];

test.each([
  ['bytes', wasm],
  ['a view into a larger buffer', Buffer.concat([Buffer.of(1), wasm]).subarray(1)],
  ['an ArrayBuffer', wasm.slice().buffer],
  ['a module', new WebAssembly.Module(wasm)],
])('a lexer loads from %s', async (_, source) => {
  expectToWork(loadSync(source));
  expectToWork(await load(source));
});

test('it loads from a Response of any MIME type, or its promise', async () => {
  const response = () => new Response(wasm, { headers: { 'content-type': 'text/plain' } });
  expectToWork(await load(response()));
  expectToWork(await load(Promise.resolve(response())));
});

test('it loads from a file: URL', async () => {
  const url = pathToFileURL(join(temporaryFolder(), 'a lexer.wasm'));
  await expect(load(url)).rejects.toThrow(/ENOENT.*a lexer\.wasm/);
  writeFileSync(url, wasm);
  expectToWork(await load(url));
});

test('it loads from an http: URL, or tells the status', async () => {
  const server = createServer(({ url }, response) =>
    response.writeHead(url === '/lexer.wasm' ? 200 : 404).end(wasm),
  );
  onTestFinished(() => void server.close());
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  expectToWork(await load(new URL('lexer.wasm', site)));
  await expect(load(new URL('lost.wasm', site))).rejects.toThrow(/lost\.wasm .*404/);
});

test.each([
  ['text', Buffer.from('<html>'), /not a wasmlex module.*not valid WebAssembly/],
  ['half a module', wasm.subarray(0, 500), /not a wasmlex module.*not valid WebAssembly/],
  ['a foreign module', moduleOf(), /not a wasmlex module/],
  [
    'a module with imports',
    moduleOf(section(2, 1, ...name('a'), ...name('b'), 2, 0, 0), ...marked(1)),
    /not a wasmlex module/,
  ],
  ['a version that never was', moduleOf(...marked(0)), /not a wasmlex module/],
  [
    'a later version',
    moduleOf(...marked(FORMAT_VERSION + 1)),
    new RegExp(`format version ${FORMAT_VERSION + 1}.*update wasmlex`),
  ],
  ['a path', 'lexer.wasm', /from bytes, a module, a Response or a URL/],
  ['all that `compile` returns', { wasm }, /from bytes, a module, a Response or a URL/],
  ['nothing', undefined, /from bytes, a module, a Response or a URL/],
])('%s is refused', async (_, source, message) => {
  expect(() => loadSync(source as never)).toThrow(message);
  await expect(load(source as never)).rejects.toThrow(message);
});

test('the runtime is at most 9 KB, minified and gzipped', async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../../runtime/index.ts', import.meta.url))],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).toBeLessThanOrEqual(9000);
});
