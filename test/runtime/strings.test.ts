// In Node the module encodes a string that has gone past ASCII; elsewhere TextEncoder does.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { compile, defineLexer, type Spec } from 'wasmlex';
import { grammarOf } from '../support/grammar-of.js';
import { referenceScan, spansOf } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadTiny, loadWarm } from '../support/tiny.js';

const SPECS: Record<string, Spec> = {
  'tells no characters past ASCII apart': defineLexer({ tokens: { two: /[^a]{2}/u, a: /a+/ } }),
  'tells a few apart': defineLexer({
    tokens: { space: /\s/, edge: /[\x80\uffff]/, fox: '🦊', other: /[^a]/u, after: /(?<=\s)a/ },
  }),
  'tells many apart': defineLexer({ tokens: { letters: /\p{L}{1,3}/u, number: /\p{N}/u } }),
  'tells U+FFFD from the rest': defineLexer({ tokens: { bad: '\ufffd', other: /[^]/u } }),
  'matches bytes': defineLexer({
    encoding: 'bytes',
    tokens: { odd: /[\x81\x93\xa5\xbd\xbf]/, lead: /[\xc0-\xe7]/, other: /[^]/ },
  }),
};

/** Every unit after some ASCII, so that it falls in every lane; then surrogates in every order. */
const UNITS = Array.from({ length: 0x10000 }, (_, unit) => unit)
  .filter((unit) => unit < 0x3100 || unit % 0x100 < 2 || unit % 0x100 > 0xfb)
  .map((unit) => 'a'.repeat(unit % 29 === 0 ? unit % 37 : unit % 2) + String.fromCharCode(unit));
const HALVES = [...'aé', '\ud800', '\ud83e', '\udbff', '\udc00', '\udd8a', '\udfff'];
const PAIRS = HALVES.flatMap((a) => HALVES.flatMap((b) => HALVES.map((c) => a + b + c)));
// The first piece is always TextEncoder's.
const TEXT = `${'é'.padEnd(64 * 1024, 'a')}${UNITS.join('')}${PAIRS.join('')}\ud83e`;

afterEach(() => void vi.unstubAllGlobals());

describe.each(Object.entries(SPECS))('a spec that %s', (_, spec) => {
  test('cuts a string as the reference does, with either encoder', async () => {
    const { wasm } = await compile(spec);
    const expected = referenceScan(grammarOf(spec), TEXT).tokens;
    const lexers = [loadWarm(wasm), loadTiny(wasm, 1), loadTiny(wasm, 47)];
    vi.stubGlobal('Buffer', undefined);
    lexers.push(loadWarm(wasm));
    vi.unstubAllGlobals();
    for (const lexer of lexers) expectSameTokens(spansOf(lexer.tokenize(TEXT)), expected);
  });
});

test('TextEncoder gets ASCII and the first multibyte piece, and the module the rest', async () => {
  const lexer = loadWarm((await compile(SPECS['tells a few apart'])).wasm);
  const encodeInto = vi.spyOn(TextEncoder.prototype, 'encodeInto');
  const piecesOf = (text: string) => {
    encodeInto.mockClear();
    lexer.tokenize(text.repeat(200_000));
    return encodeInto.mock.calls.length;
  };
  expect([piecesOf('e'), piecesOf('é')]).toEqual([5, 1]);
  encodeInto.mockRestore();
});

test("a global `Buffer` that is not Node's is left alone", async () => {
  const { wasm } = await compile(SPECS['tells a few apart']);
  vi.stubGlobal('Buffer', class {});
  const lexer = loadWarm(wasm);
  vi.unstubAllGlobals();
  expect(lexer.tokenize('é'.repeat(100_000)).length).toBe(100_000);
});
