// These inputs are so long that quadratic time would run for minutes or hours, where linear time
// takes under a second. `inTime` stops such a run, and fails its test.

import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineLexer, parseLex } from 'wasmlex';
import { type Lexer, loadSync, type Tokens } from 'wasmlex/runtime';
import { Window } from '../../runtime/engine/window.js';
import { BUILDS } from '../support/builds.js';
import { fuzz, isShortRun } from '../support/fuzz.js';
import type { Rules } from '../support/grammar-of.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { inTime } from '../support/time-limit.js';
import { chunksOf, inEveryLayout, lexerOf, NESTING, wasmOf } from './support.js';

/** In a short run, only the worst quadratic times show. */
const LENGTH = isShortRun ? 300_000 : 1_200_000;

/**
 * A cursor is steered, saved or peeked at only for this many tokens, and then read to the end. It is
 * near the start that each of those would cost most, if it scanned the rest of the input again.
 */
const BUSY_TOKENS = fuzz(80_000).numRuns;

/** A row is all that a new case needs: it is run in every layout and through every way in. */
const HOSTILE: [name: string, rules: Rules, input: string, tokenCount: number][] = [
  ['/* /* /*', { comment: /\/\*[^]*?\*\//, one: /[/* ]/ }, '/* '.repeat(LENGTH / 3), LENGTH],
  ['a with a*b', { one: 'a', run: /a*b/ }, 'a'.repeat(LENGTH), LENGTH],
  ['a(?=a*b)', { one: [/a(?=a*b)/, 'b'] }, 'b'.padStart(LENGTH, 'a'), LENGTH],
  ['a lookahead before each token', { one: [/(?=a*b)a/, 'b'] }, 'b'.padStart(LENGTH, 'a'), LENGTH],
  ['a lookahead in each round', { run: /(?:(?!a*b)a)+/ }, 'a'.repeat(LENGTH), 1],
  ['a probe in each round', { run: /(?:(?!a.{20}a*b)a)+/ }, 'a'.repeat(LENGTH), 1],
  [
    'a quote that is never closed',
    { text: /(["'])(?:\\.|(?!\1).)*\1;/, one: /["\\]/ },
    '\\"'.repeat(LENGTH / 2),
    LENGTH,
  ],
  [
    'a closer whose part before its group is long',
    { text: { match: /<(\w+)/, until: /\n+(\w+)/ } },
    `<a${'\n'.repeat(30_000)}-\na`.repeat(LENGTH / 10_000),
    LENGTH / 10_000,
  ],
  ['attempts out of step', { one: 'é', run: /(?:é{3})+b/ }, 'é'.repeat(LENGTH), LENGTH],
];

function countIn(lists: Iterable<Tokens>, between = () => {}): number {
  let count = 0;
  for (const { length, errorCount } of lists) {
    count += length - errorCount;
    between();
  }
  return count;
}

function* streamed(lexer: Lexer, input: string | Uint8Array, size: number): Generator<Tokens> {
  const stream = lexer.stream();
  for (const chunk of chunksOf(input, [size])) yield stream.write(chunk);
  yield stream.end();
}

describe.each(HOSTILE)('%s', async (_, tokens, input, tokenCount) => {
  const modules = await inEveryLayout(defineLexer({ tokens, modes: { twin: tokens } }));
  let lexer: Lexer;
  beforeEach(() => void (lexer = loadSync(modules[0])));
  const intrude = () => void lexer.tokenize(input.slice(0, 100));

  test.each(BUILDS)('built as %s', (way) => {
    const built = loadSync(modules[BUILDS.indexOf(way)]);
    expect(inTime(() => countIn([built.tokenize(input)]))).toBe(tokenCount);
  });

  test('in batches and in a stream, with other scans in between', () => {
    expect(inTime(() => countIn(lexer.batches(input), intrude))).toBe(tokenCount);
    const chunks = streamed(lexer, Buffer.from(input), 500);
    expect(inTime(() => countIn(chunks, intrude))).toBe(tokenCount);
  });

  test('through a cursor that is steered at every tenth token, with other scans in between', () => {
    let count = 0;
    inTime(() => {
      for (const cursor = lexer.cursor(input, { strict: true }); cursor.next();) {
        if (++count > BUSY_TOKENS) continue;
        if (count % 10 === 0) cursor.setMode(cursor.mode === 'main' ? 'twin' : 'main');
        if (count % 500 === 0) intrude();
      }
    });
    expect(count).toBe(tokenCount);
  });

  test('through a cursor that looks three tokens ahead at every token', () => {
    let count = 0;
    inTime(() => {
      for (const cursor = lexer.cursor(input, { strict: true }); cursor.next(); count++) {
        if (count > BUSY_TOKENS) continue;
        const saved = cursor.save();
        for (let i = 0; i < 3; i++) cursor.next();
        cursor.restore(saved);
      }
    });
    expect(count).toBe(tokenCount);
  });

  test('through a cursor that peeks at every token', () => {
    let count = 0;
    inTime(() => {
      const cursor = lexer.cursor(input, { strict: true });
      const isBusy = () => count < BUSY_TOKENS || count > tokenCount - 10;
      for (; !isBusy() || cursor.peek(3); cursor.next()) count++;
    });
    expect(count).toBe(Math.max(tokenCount - 2, 0));
  });
});

describe.each([
  [
    'rescan',
    defineLexer({
      tokens: { run: { match: /a+/, rescan: true, push: 'single' } },
      modes: { single: { one: { match: 'a', pop: true } } },
    }),
  ],
  ['yyless', parseLex('%%\na+  { yyless(1); return ONE; }\n')],
])('a long match that %s gives back', async (_, spec) => {
  const modules = await inEveryLayout(spec);
  const input = 'a'.repeat(LENGTH);

  test.each(BUILDS)('built as %s', (way) => {
    const lexer = loadSync(modules[BUILDS.indexOf(way)]);
    expect(inTime(() => countIn([lexer.tokenize(input)]))).toBe(LENGTH);
    expect(inTime(() => countIn(streamed(lexer, input, 500)))).toBe(LENGTH);
  });

  test('comes in full batches', () => {
    let batches = 0;
    inTime(() => countIn(loadSync(modules[0]).batches(input), () => void batches++));
    expect(batches).toBeLessThan(LENGTH / 1000);
  });
});

describe('a long token in small chunks', async () => {
  const wasm = await wasmOf(NESTING);
  let lexer: Lexer;
  beforeEach(() => void (lexer = loadSync(wasm)));
  const word = 'a'.repeat(7 * LENGTH);

  test.each([
    ['a string', word],
    ['bytes', Buffer.from(word)],
  ])('of %s is resumed, with other scans in between', (_, input) => {
    const chunks = streamed(lexer, input, 100);
    expect(inTime(() => countIn(chunks, () => void lexer.tokenize('b')))).toBe(1);
  });

  test('is not moved aside for every other scan', () => {
    const moves = vi.spyOn(Window.prototype, 'evict');
    onTestFinished(() => moves.mockRestore());
    const chunks = streamed(lexer, word.slice(0, 50_000), 1);
    expect(inTime(() => countIn(chunks, () => void lexer.tokenize('b')))).toBe(1);
    expect(moves.mock.calls.length).toBeLessThan(10_000);
  });
});

test('columns are found on one long line, also backwards', async () => {
  const tokens = (await lexerOf(NESTING)).tokenize(Buffer.alloc(30_000_000, 'é'.padEnd(199)));
  const backwards = Array.from({ length: 150_000 }, (_, i) => 149_999 - i);
  const columns = inTime(() => backwards.map((i) => tokens.at(i)!.column));
  expectSameTokens(
    columns,
    backwards.map((i) => 199 * i + 1),
  );
});
