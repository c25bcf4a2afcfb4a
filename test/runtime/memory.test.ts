// The limits, and what a lexer holds on to.

import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { chunksOf, NESTING, scanBy, shown, wasmOf, WAY_NAMES } from './support.js';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

async function collectGarbage(): Promise<void> {
  await setImmediate();
  gc();
}

const MB = 2 ** 20;
const wasm = await wasmOf(NESTING);
const letters = Buffer.alloc(257 * MB, 'a');

let lexer: Lexer;
let memories: WeakRef<WebAssembly.Memory>[];

beforeEach(() => {
  class Watched extends WebAssembly.Instance {
    constructor(module: WebAssembly.Module) {
      super(module);
      memories.push(new WeakRef(this.exports.memory as WebAssembly.Memory));
    }
  }
  memories = [];
  vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Instance: { value: Watched } }));
  lexer = loadSync(wasm);
  return vi.unstubAllGlobals;
});

async function wasmBytesInUse(): Promise<number> {
  await collectGarbage();
  return memories.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0);
}

async function expectRecovery(): Promise<void> {
  expect(await wasmBytesInUse()).toBeLessThan(16 * MB);
  expect(shown(lexer.tokenize('a(b'))).toEqual(['word a', 'open (', 'inner b']);
}

describe('one attempt at a match', () => {
  test('may be 256 MiB long', async () => {
    expect(lexer.tokenize(letters.subarray(0, 256 * MB)).ends).toEqual(Uint32Array.of(256 * MB));
    await expectRecovery();
  });

  test('may be no longer', async () => {
    expect(() => lexer.tokenize(letters)).toThrow(/one attempt .* limit of 268435456/);
    await expectRecovery();
  });

  test('leaves a cursor where it was, to seek on', async () => {
    const cursor = lexer.cursor(letters);
    expect(() => cursor.next()).toThrow(RangeError);
    await expectRecovery();
    expect(cursor.save().offset).toBe(0);
    cursor.seek(letters.length - 2);
    expect([cursor.next(), cursor.text]).toEqual([true, 'aa']);
  });

  test('ends a stream', async () => {
    const stream = lexer.stream();
    expect(() => stream.write(letters)).toThrow(RangeError);
    await expectRecovery();
    expect(() => stream.end()).toThrow('one attempt');
  });
});

describe('the mode stack', () => {
  test('may be a million deep', () => {
    const state = lexer.tokenize('['.repeat(1e6)).endState;
    const tokens = lexer.tokenize(`${']'.repeat(1e6 - 1)}a]b`, { state });
    expect(shown(tokens)).toEqual(['inner a', 'word b']);
    expect(() => lexer.cursor('', { state }).pushMode('main')).toThrow('mode stack');
  });

  test.each(WAY_NAMES)('may be no deeper in %s', async (way) => {
    expect(() => scanBy(way, lexer, '['.repeat(1e6 + 1))).toThrow(/mode stack .* limit of 1000000/);
    await expectRecovery();
  });
});

// These arrays are never written, so they take no real memory.
test('`tokenize` and `write` take at most 1 GiB, and the others less than 4 GiB', async () => {
  const [large, larger] = [new Uint8Array(2 ** 30 + 1), new Uint8Array(2 ** 32)];
  for (const take of [lexer.tokenize, lexer.stream().write])
    expect(() => take(large)).toThrow(/the input .* limit of 1073741824/);
  for (const take of [lexer.batches, lexer.cursor])
    expect(() => take(larger)).toThrow(/the input .* limit of 4294967295/);
  await expectRecovery();

  const longest = larger.subarray(1);
  longest.set(Buffer.from('ab 1'), longest.length - 4);
  const cursor = lexer.cursor(longest);
  cursor.seek(2 ** 32 - 5);
  expect([cursor.next(), cursor.text, cursor.next(), cursor.end]).toEqual([
    ...[true, 'ab'],
    ...[true, 2 ** 32 - 1],
  ]);
});

test('a long input of short tokens needs no more memory than an empty one', async () => {
  const before = await wasmBytesInUse();
  expect(lexer.tokenize('🦊é€ '.repeat(2e6)).length).toBe(4e6);
  expect([await wasmBytesInUse(), memories.length]).toEqual([before, 1]);
});

test('a thousand open streams and cursors share one instance', () => {
  const open = Array.from({ length: 1000 }, () => [lexer.stream(), lexer.cursor('a b')] as const);
  for (const [stream, cursor] of open)
    expect([stream.write('x').length, cursor.next()]).toEqual([0, true]);
  for (const [stream, cursor] of open) {
    cursor.setMode('inside');
    cursor.next();
    expect(shown([...stream.write('y '), cursor])).toEqual(['word xy', 'inner b']);
  }
  expect(memories.length).toBe(1);
});

test('a thousand open iterators of batches need two instances', () => {
  const input = 'a'.padEnd(1000).repeat(100);
  const open = Array.from({ length: 1000 }, () => lexer.batches(input)[Symbol.iterator]());
  const firsts = open.map((batches) => batches.next().value);
  expect(firsts.map((batch) => batch.at(1).start)).toEqual(open.map(() => 1000));
  expect(memories.length).toBe(2);
});

test('a stream lets go of the memory for a huge token once it is past', async () => {
  const stream = lexer.stream();
  for (const chunk of chunksOf(letters.subarray(0, 10 * MB), [0x10000])) stream.write(chunk);
  expect(await wasmBytesInUse()).toBeGreaterThan(32 * MB);
  expect(stream.write(Buffer.from(' b')).ends).toEqual(Uint32Array.of(10 * MB));
  stream.write(Buffer.from('c'));
  await expectRecovery();
  expect(shown(stream.end())).toEqual(['word bc']);
});

test.each<[string, (input: Uint8Array) => unknown]>([
  ['a cursor', (input) => lexer.cursor(input).next()],
  ['an iterator of batches', (input) => lexer.batches(input)[Symbol.iterator]().next()],
  ['a stream', (input) => lexer.stream().write(input)],
])('%s that is abandoned half way leaves nothing behind', async (_, begin) => {
  for (const firstWord of [1, 10 * MB]) {
    const input = new WeakRef(Buffer.from('a'.repeat(firstWord) + ' b'.repeat(100_000)));
    begin(input.deref()!);
    await collectGarbage();
    expect(input.deref() === undefined).toBe(true);
    await expectRecovery();
  }
});
