// No clock is read. These inputs are so long that quadratic time would run for hours.

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineLexer } from 'wasmlex';
import { type Lexer, loadSync, type Tokens } from 'wasmlex/runtime';
import { Window } from '../../runtime/engine/window.js';
import { BUILDS } from '../support/builds.js';
import type { Rules } from '../support/grammar-of.js';
import { chunksOf, inEveryLayout, lexerOf, NESTING } from './support.js';

const LENGTH = 3_000_000;

/** Each input is one token for each character. */
const HOSTILE: [string, Rules, string][] = [
  ['/* /* /*', { comment: /\/\*[^]*?\*\//, one: /[/* ]/ }, '/* '.repeat(LENGTH / 3)],
  ['a with a*b', { one: 'a', run: /a*b/ }, 'a'.repeat(LENGTH)],
  ['a(?=a*b)', { one: [/a(?=a*b)/, 'b'] }, 'b'.padStart(LENGTH, 'a')],
  ['attempts out of step', { one: 'é', run: /(?:é{3})+b/ }, 'é'.repeat(LENGTH)],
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

describe.each(HOSTILE)('%s', async (_, tokens, input) => {
  const modules = await inEveryLayout(defineLexer({ tokens, modes: { twin: tokens } }));
  const lexer = loadSync(modules[0]);
  const intrude = () => void lexer.tokenize(input.slice(0, 100));

  test.each(BUILDS)('built as %s', (way) => {
    expect(countIn([loadSync(modules[BUILDS.indexOf(way)]).tokenize(input)])).toBe(LENGTH);
  });

  test('in batches and in a stream, with other scans in between', () => {
    expect(countIn(lexer.batches(input), intrude)).toBe(LENGTH);
    expect(countIn(streamed(lexer, Buffer.from(input), 500), intrude)).toBe(LENGTH);
  });

  test('through a cursor that is steered at every tenth token, with other scans in between', () => {
    let count = 0;
    for (const cursor = lexer.cursor(input, { strict: true }); cursor.next();) {
      if (++count % 10 === 0) cursor.setMode(cursor.mode === 'main' ? 'twin' : 'main');
      if (count % 500 === 0) intrude();
    }
    expect(count).toBe(LENGTH);
  });
});

describe('a long token in small chunks', async () => {
  const lexer = await lexerOf(NESTING);
  const word = 'a'.repeat(20_000_000);

  test.each([
    ['a string', word],
    ['bytes', Buffer.from(word)],
  ])('of %s is resumed, with other scans in between', (_, input) => {
    expect(countIn(streamed(lexer, input, 100), () => void lexer.tokenize('b'))).toBe(1);
  });

  test('is not moved aside for every other scan', () => {
    const moves = vi.spyOn(Window.prototype, 'vacate');
    onTestFinished(() => moves.mockRestore());
    const chunks = streamed(lexer, word.slice(0, 50_000), 1);
    expect(countIn(chunks, () => void lexer.tokenize('b'))).toBe(1);
    expect(moves.mock.calls.length).toBeLessThan(10_000);
  });
});

test('columns are found on one long line, also backwards', async () => {
  const tokens = (await lexerOf(NESTING)).tokenize(Buffer.alloc(30_000_000, 'é'.padEnd(199)));
  let right = 0;
  for (let i = tokens.length - 1; i >= 0; i--) if (tokens.at(i)!.column === 199 * i + 1) right++;
  expect(right).toBe(150_000);
});
