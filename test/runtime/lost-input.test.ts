// A scan reads its input bit by bit, so the caller can take the bytes away in between.

import { describe, expect, test } from 'vitest';
import { inTime } from '../support/time-limit.js';
import { lexerOf, NESTING, thrownBy } from './support.js';

const lexer = await lexerOf(NESTING);
const TEXT = Buffer.from('a b\n'.repeat(100_000));

type Resizable = ArrayBuffer & { resize(length: number): void };

describe.each<[string, (buffer: Resizable) => void, number?]>([
  ['detached', (buffer) => structuredClone(buffer, { transfer: [buffer] })],
  ['shrunk', (buffer) => buffer.resize(100)],
  ['shrunk by one byte', (buffer) => buffer.resize(TEXT.length - 1)],
  ['shrunk below a view of fixed length', (buffer) => buffer.resize(100), TEXT.length],
])('once the buffer is %s', (_, lose, length) => {
  /** Each begins on the input, and returns what goes on with it. */
  const USES: Record<string, (input: Uint8Array) => () => unknown> = {
    'a new cursor'(input) {
      const cursor = lexer.cursor(input);
      return () => cursor.next();
    },
    batches(input) {
      const batches = lexer.batches(input)[Symbol.iterator]();
      batches.next();
      return () => batches.next();
    },
    'a list'(input) {
      const tokens = lexer.tokenize(input);
      return () => tokens.at(0);
    },
    endState(input) {
      const tokens = lexer.tokenize(input);
      return () => tokens.endState;
    },
  };
  const onCursor = (use) => (input: Uint8Array) => {
    const cursor = lexer.cursor(input);
    cursor.next();
    return () => use(cursor);
  };

  test.each(
    Object.entries({
      ...USES,
      next: onCursor((cursor) => {
        while (cursor.next());
      }),
      peek: onCursor((cursor) => cursor.peek(150_000)),
      seek: onCursor((cursor) => cursor.seek(0)),
      text: onCursor((cursor) => cursor.text),
      line: onCursor((cursor) => cursor.line),
    }),
  )('%s says so', (_, begin) => {
    const buffer = Reflect.construct(ArrayBuffer, [TEXT.length, { maxByteLength: TEXT.length }]);
    const input = new Uint8Array(buffer, 0, length);
    input.set(TEXT);
    const goOn = begin(input);
    lose(buffer);
    const error = inTime(() => thrownBy(goOn));
    expect(String(error)).toMatch(/^TypeError: .*detached or shrunk/);
    expect(lexer.tokenize('a b')).toHaveLength(2);
  });
});
