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

test('a thousand open streams with long pending attempts need few instances', async () => {
  const farAhead = await wasmOf({ tokens: { one: 'a', run: /a*b/ } });
  memories = [];
  const { stream } = loadSync(farAhead);
  const open = Array.from({ length: 1000 }, () => stream());
  for (let round = 0; round < 5; round++)
    for (const it of open) expect(it.write(letters.subarray(0, 4000)).length).toBe(0);
  expect(open.map((it) => it.end(Buffer.from('b')).ends[0])).toEqual(open.map(() => 20_001));
  expect(memories.length).toBe(1);
});

test('of many scans that are costly to evict, few keep an instance', () => {
  const open = Array.from({ length: 40 }, () => lexer.stream());
  for (let round = 0; round < 150; round++)
    for (const it of open) it.write(letters.subarray(0, 4000));
  expect(open.map((it) => it.end().ends[0])).toEqual(open.map(() => 600_000));
  expect(memories.length).toBeGreaterThan(1);
  expect(memories.length).toBeLessThan(5);
});

test('long tokens share one further instance, in scans that end or are abandoned', () => {
  const input = `${'a'.repeat(1.5 * MB)} b c`;
  for (let i = 0; i < 15; i++) {
    expect(lexer.tokenize(input).length).toBe(3);
    expect(lexer.cursor(input).next()).toBe(true);
  }
  expect(memories.length).toBe(2);
});

describe('where the engine refuses a further instance', () => {
  beforeEach(() => {
    function Refused() {
      throw new RangeError('WebAssembly.Instance(): Out of memory: Cannot allocate Wasm memory');
    }
    vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Instance: { value: Refused } }));
  });

  test('a lexer goes on with the one that it has', () => {
    const stream = lexer.stream();
    for (let i = 0; i < 40; i++) {
      stream.write(letters.subarray(0, 100_000));
      expect(shown(lexer.tokenize('a(b'))).toEqual(['word a', 'open (', 'inner b']);
    }
    expect(stream.end().ends).toEqual(Uint32Array.of(4_000_000));
    for (const { length } of lexer.batches('a '.repeat(100_000)))
      expect([length > 0, lexer.tokenize('a').length]).toEqual([true, 1]);
  });

  test('loading names the cause', () => {
    expect(() => loadSync(wasm)).toThrow(/10 GB of address space.*ulimit -v/);
  });
});

test.each([1, 3000])('an open cursor that has read %i tokens takes under 64 KB', async (count) => {
  const input = 'a (b) '.repeat(50_000);
  const used = async () => {
    await collectGarbage();
    await collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = await used();
  const open = Array.from({ length: 200 }, () => lexer.cursor(input));
  for (const cursor of [...open, ...open]) for (let i = 0; i < count; i++) cursor.next();
  expect(((await used()) - before) / open.length).toBeLessThan(64_000);
  expect(open.every((cursor) => cursor.next() && cursor.text === (count === 1 ? 'b' : 'a'))).toBe(
    true,
  );
  expect(memories.length).toBe(1);
});

test('a thousand open iterators of batches need three instances', () => {
  const input = 'a'.padEnd(1000).repeat(100);
  const open = Array.from({ length: 1000 }, () => lexer.batches(input)[Symbol.iterator]());
  const firsts = open.map((batches) => batches.next().value);
  expect(firsts.map((batch) => batch.at(1).start)).toEqual(open.map(() => 1000));
  expect(memories.length).toBe(3);
});

test('batches are handed out in place again once scans no longer overlap', () => {
  const input = Buffer.from('a'.padEnd(1000).repeat(1000));
  const isInPlace = () => {
    const buffers = Array.from(lexer.batches(input), (batch) => batch.kinds.buffer);
    return memories.some((memory) => memory.deref()?.buffer === buffers[0]);
  };
  expect(isInPlace()).toBe(true);
  for (const batch of lexer.batches(input)) lexer.tokenize(`a${batch.length}`);
  expect(isInPlace()).toBe(false);
  expect(Array.from({ length: 40 }, isInPlace).at(-1)).toBe(true);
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
