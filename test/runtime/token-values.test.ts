// A token behaves as a plain object does.

import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { decode } from '../../runtime/text/utf8.js';
import { fuzz } from '../support/fuzz.js';
import { placeOf } from './model.js';
import { lexerOf, NESTING, scanBy } from './support.js';

const lexer = await lexerOf(NESTING);
const old = loadSync(readFileSync(new URL('../stored/1/words.table.wasm', import.meta.url)));
const oldType = old.tokenize('foo').at(0)!.type;
const upper = (text: string) => text.toUpperCase();

describe.each<[string, () => Lexer, string, string]>([
  ['a token', () => lexer, 'word', 'foo'],
  ['one with a converter', () => lexer.withValues({ word: upper }), 'word', 'FOO'],
  ['one of format 1', () => old.withValues({ [oldType]: upper }), oldType, 'FOO'],
])('%s', (_, make, type, value) => {
  const first = (input: string | Uint8Array) => make().tokenize(input).at(0)!;
  const kind = make().kind[type];
  const fields = { type, kind, text: 'foo', value, start: 2, end: 5, line: 2, column: 2 };

  test.each(['tokenize', 'batches', 'stream'] as const)('from %s owns eight fields', (way) => {
    const [token] = scanBy(way, make(), '\n foo', {}, [1]);
    expect(Reflect.ownKeys(token)).toEqual(Object.keys(fields));
    expect(token).toStrictEqual(fields);
    const names: string[] = [];
    for (const name in token) names.push(name);
    expect(names).toEqual(Object.keys(fields));
  });

  test('equals only a token with the same fields', () => {
    assert.deepStrictEqual(first('foo 1'), first(Buffer.from('foo 2')));
    assert.notDeepStrictEqual(first('foo'), first('bar'));
  });

  test('can be spread, cloned and shown', () => {
    const token = first('\n foo');
    assert.deepStrictEqual({ ...token }, fields);
    assert.deepStrictEqual(structuredClone(token), fields);
    expect([JSON.stringify(token), inspect(token)]).toEqual([
      JSON.stringify(fields),
      inspect(fields),
    ]);
  });

  test('works in a Proxy, and when frozen', () => {
    for (const token of [new Proxy(first('\n foo'), {}), Object.freeze(first('\n foo'))]) {
      assert.deepStrictEqual({ ...token }, fields);
      expect([token.endLine, token.endColumn]).toEqual([2, 5]);
      expect(JSON.stringify(token)).toBe(JSON.stringify(fields));
    }
  });

  test('outlasts its input', () => {
    const bytes = Buffer.from('\n foo');
    const token = first(bytes);
    bytes.fill('\n');
    expect([{ ...token }, token.endColumn]).toEqual([fields, 5]);
  });
});

test('a converter runs for no field but `value`, and each lexer has its own', () => {
  const number = vi.fn(Number);
  const [token] = lexer.withValues({ number }).tokenize('12');
  const [other] = lexer.withValues({ number: BigInt }).tokenize('12');
  expect([Object.keys(token).length, token.text, token.endColumn]).toEqual([8, '12', 3]);
  expect(number).not.toHaveBeenCalled();
  expect([token.value, other.value]).toEqual([12, 12n]);
});

const anyBytes = fc
  .array(fc.constantFrom(...Buffer.from('\r\n\na €🦊'), 0xe0, 0xed, 0xa0, 0xf4, 0x90, 0xc0, 0xff), {
    maxLength: 23,
    size: 'max',
  })
  .map((bytes) => Buffer.from(bytes));

describe.each(['utf8', 'bytes'] as const)(
  'the end of a token, under %s rules',
  async (encoding) => {
    // These cut between a CR and its LF, and inside characters.
    const cutting = await lexerOf({ encoding, tokens: { three: /[^a]{1,3}/, one: 'a' } });
    const valued = cutting.withValues({ three: upper });

    test.each(['tokenize', 'batches', 'stream', 'cursor'] as const)('through %s', (way) => {
      const inputs = fc.oneof(anyBytes, anyBytes.map(String));
      const property = fc.property(inputs, fc.boolean(), (input, hasValues) => {
        const subject = hasValues ? valued : cutting;
        const check = ({ end, endLine, endColumn }) =>
          expect({ line: endLine, column: endColumn }).toEqual(placeOf({ encoding }, input, end));
        if (way === 'cursor')
          for (const cursor = subject.cursor(input); cursor.next();) check(cursor);
        else
          for (const token of scanBy(way, subject, input, {}, [2])) {
            check(new Proxy(token, {}) as never);
            expect(Object.keys(token)).toHaveLength(8);
          }
      });
      fc.assert(property, fuzz(300));
    });
  },
);

test('short text is decoded as TextDecoder would', () => {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const bytes = fc.oneof(anyBytes, fc.uint8Array({ maxLength: 20 }));
  const property = fc.property(bytes, fc.nat(3), (bytes, cut) => {
    const end = Math.max(bytes.length - cut, 0);
    expect(decode(bytes, 0, end)).toBe(decoder.decode(bytes.subarray(0, end)));
  });
  fc.assert(property, fuzz(3000));
});
