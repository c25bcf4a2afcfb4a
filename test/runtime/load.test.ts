import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { type Lexer, load, loadSync } from 'wasmlex/runtime';
import { FORMAT_VERSION } from '../../runtime/contract/abi.js';
import { bundle, PUBLIC_ENTRY } from '../../scripts/bundle-runtime.js';
import { temporaryFolder } from '../support/project.js';
import { NESTING, shown, thrownBy, wasmOf } from './support.js';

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

/** The module's bytes, 8 bytes into a buffer that has more after them. */
function placedIn(buffer: ArrayBufferLike) {
  new Uint8Array(buffer).set(wasm, 8);
  return new DataView(buffer, 8, wasm.length);
}

/** The module, with a custom section that makes its length a multiple of 8. */
const padding = 'x'.repeat(8 - ((wasm.length + 3) % 8));
const padded = Uint8Array.from([...wasm, ...section(0, ...name(padding))]);
const shared = new SharedArrayBuffer(wasm.length);
new Uint8Array(shared).set(wasm);

test.each([
  ['bytes', wasm],
  ['a DataView', placedIn(new ArrayBuffer(wasm.length + 20))],
  ['a view of a shared buffer', placedIn(new SharedArrayBuffer(wasm.length + 20))],
  ['a shared buffer', shared],
  ['an array of wider elements', new Float64Array(padded.buffer)],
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

function withBrokenManifest() {
  const bytes = Buffer.from(wasm);
  return bytes.fill('?', bytes.indexOf('{"'), bytes.indexOf('{"') + 1);
}

/** Its start function is `unreachable`. */
const TRAPPING = moduleOf(
  section(1, 1, 0x60, 0, 0),
  section(3, 1, 0),
  ...marked(FORMAT_VERSION),
  section(8, 0),
  section(10, 1, 3, 0, 0, 0x0b),
);

test.each([
  ['text', Buffer.from('<html>'), /not a wasmlex module.*not valid WebAssembly/],
  ['half a module', wasm.subarray(0, 500), /^This module is cut short or damaged/],
  ['two bytes of a module', wasm.subarray(0, 2), /cut short or damaged/],
  ['a module with more after it', Uint8Array.of(...wasm, 99), /cut short or damaged/],
  ['a module whose manifest is no JSON', withBrokenManifest(), /cut short or damaged/],
  ['a module that has no memory', moduleOf(...marked(FORMAT_VERSION)), /cut short or damaged/],
  ['a module that traps as it starts', TRAPPING, /cut short or damaged/],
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

test.each([
  ['today', wasm],
  ['format 1', readFileSync(new URL('../stored/1/words.table.wasm', import.meta.url))],
])('a module of %s is refused wherever it is cut', (_, bytes) => {
  const messages = Array.from(
    bytes,
    (_, end) => thrownBy(() => loadSync(bytes.subarray(0, end))).message,
  );
  // A cut between two sections, before the exports, leaves a whole module that is not a lexer.
  const others = messages.filter((message) => !message.includes('cut short'));
  expect(new Set(others)).toEqual(new Set(['This is not a wasmlex module.']));
  expect(others.length).toBeLessThan(5);
});

test('the runtime, without its drivers for earlier formats, is at most 14 KB minified and gzipped', async () => {
  const code = await bundle(PUBLIC_ENTRY, { minify: true, external: ['./formats/*'] });
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(14_000);
});
