import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { LexError, loadSync } from 'wasmlex/runtime';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { referenceScan, spansOf } from '../support/reference.js';
import { inEveryLayout, lexerOf, NESTING, shown, thrownBy } from './support.js';

const lexer = await lexerOf(NESTING);

test('a token comes out as soon as no further input could change it', async () => {
  const spec = defineLexer({
    tokens: { pair: 'ab', a: 'a', long: /ab+c/, bs: /b+/, ahead: /c(?=a)/, c: 'c', accent: 'é' },
  });
  const grammar = grammarOf(spec);
  const lexers = (await inEveryLayout(spec)).map((wasm) => loadSync(wasm));
  // With these rules, what can change a token at all can do so within two characters.
  const letters = ['', ...'abcé'];
  const futures = letters.flatMap((first) => letters.map((second) => first + second));
  function certainIn(text: string) {
    const [own, ...others] = futures.map((more) => referenceScan(grammar, text + more).tokens);
    const differs = (token, i) =>
      others.some((o) => JSON.stringify(o[i]) !== JSON.stringify(token));
    const doubtful = own.findIndex(differs);
    return doubtful < 0 ? own : own.slice(0, doubtful);
  }

  const texts = fc.array(fc.constantFrom(...'aabbcé?'), { maxLength: 10 });
  const property = fc.property(texts, (characters) => {
    const streams = lexers.map((lexer) => ({ stream: lexer.stream(), given: [] as unknown[] }));
    characters.forEach((character, i) => {
      const certain = certainIn(characters.slice(0, i + 1).join(''));
      for (const { stream, given } of streams) {
        given.push(...spansOf(stream.write(character)));
        expect(given).toEqual(certain);
      }
    });
  });
  fc.assert(property, fuzz(60));
});

test('it waits for the rest of a character, or of what may be a byte-order mark', () => {
  const given = (chunks, stream = lexer.stream()) =>
    chunks.map((chunk) => stream.write(chunk).length);
  const bytes = (hex: string) => Array.from(Buffer.from(hex, 'hex'), (byte) => Uint8Array.of(byte));
  expect(given(bytes('efbbbf28e282ac'))).toEqual([0, 0, 0, 1, 0, 0, 1]);
  expect(given(bytes('ef28'))).toEqual([0, 2]);
  expect(given(['(', '\ud83d', '', '\ude00'])).toEqual([1, 0, 0, 1]);
});

test('its arrays count from `base`, and its tokens from the beginning', () => {
  const stream = lexer.stream();
  stream.write('a\n(b');
  const tokens = stream.write('c d');
  expect(tokens).toMatchObject({ base: 3, starts: Uint32Array.of(0), ends: Uint32Array.of(2) });
  expect(tokens.at(0)).toMatchObject({ text: 'bc', start: 3, end: 5, line: 2, column: 2 });
  const state = stream.end().endState;
  expect(lexer.tokenize('e', { state }).at(0)).toMatchObject({ type: 'inner', line: 2, column: 6 });
});

test('it takes bytes or strings, not both, and nothing after its end', () => {
  const stream = lexer.stream();
  stream.write('a');
  expect(() => stream.write(Uint8Array.of(98))).toThrow('not both');
  expect(shown(stream.end())).toEqual(['word a']);
  expect(() => stream.write('a')).toThrow('has ended');
  expect(() => stream.end()).toThrow('has ended');
});

describe('under strict', () => {
  test('`write` gives the tokens before an error, and every later call throws', () => {
    const stream = lexer.stream({ strict: true });
    stream.write('a\n');
    expect(shown(stream.write('b ? c'))).toEqual(['word b']);
    const error = thrownBy(() => stream.write('d'));
    expect(error).toBeInstanceOf(LexError);
    expect(error).toMatchObject({ offset: 4, line: 2, column: 3 });
    expect(error.message).toContain('\nb ? c\n  ^');
    expect(thrownBy(() => stream.end())).toBe(error);
  });

  test('`write` throws at once if no token comes before the error', () => {
    expect(() => lexer.stream({ strict: true }).write('?')).toThrow(LexError);
  });

  test('`end` throws, with the tokens before the error', async () => {
    const stream = (await lexerOf({ tokens: { a: 'a', abc: 'abc' } })).stream({ strict: true });
    expect(stream.write('ab').length).toBe(0);
    const error = thrownBy(() => stream.end()) as LexError;
    expect([error.offset, shown(error.tokens!)]).toEqual([1, ['a a']]);
  });
});
