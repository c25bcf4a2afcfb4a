// Specs that tell wide characters apart, on text that is long enough for the 64-byte passes and has
// every kind of ill-formed sequence in it.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { type Input, loadSync } from 'wasmlex/runtime';
import { inEveryLayout, scanBy } from '../../runtime/support.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf, type Rules } from '../../support/grammar-of.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { loadTiny } from '../../support/tiny.js';

const GREEK = [...'αβγδεζηθικλμνξ'];
const CHARACTERS = [...'aab  \n1éßя語\u07ff\u0800\uffff\ufffd\u2028𝒳🦊', ...GREEK];

/** Overlong, cut short, a surrogate, past U+10FFFF, lone tails, and the stand-ins themselves. */
const ILL_FORMED =
  'c080 c1bf e08080 e09fbf f08f8080 c3 e8aa f09fa6 eda080 f4908080 80 bfbf f5 fe80 ff';

const word = fc.string({ unit: fc.constantFrom(...CHARACTERS), maxLength: 90, size: 'max' });
const pieces = <T>(rare: fc.Arbitrary<T>, common: fc.Arbitrary<T>) =>
  fc.array(fc.oneof(rare, common), { maxLength: 8, size: 'max' });
const inputs: fc.Arbitrary<Input> = fc.oneof(
  pieces(fc.constantFrom('\ud83e', '\udd8a'), word).map((all) => all.join('')),
  pieces(
    fc.constantFrom(...ILL_FORMED.split(' ').map((hex) => Buffer.from(hex, 'hex'))),
    word.map((text) => Buffer.from(text)),
  ).map((all) => Buffer.concat(all)),
);

describe.each<[string, Rules]>([
  ['words', { word: /\p{L}+/u, space: { match: /\s+/, skip: true }, other: /[^]/u }],
  ['one character at a time', { pair: /\p{L}\p{L}/u, fox: '🦊', lost: '\ufffd' }],
  ['assertions', { first: /(?<!\p{L})\p{L}/u, last: /\p{L}(?!\p{L})/u, line: /^./mu }],
  [
    'more classes than there are stand-ins',
    { ...Object.fromEntries(GREEK.map((it) => [it, RegExp(`${it}+`)])), word: /[é-я]+/, any: /./u },
  ],
])('%s', async (_, tokens) => {
  const spec = defineLexer({ tokens });
  const grammar = grammarOf(spec);
  const modules = await inEveryLayout(spec);
  const lexers = modules.flatMap((wasm) => [loadSync(wasm), loadTiny(wasm, 70)]);

  test('gives the tokens of the reference', () => {
    const property = fc.property(inputs, fc.integer({ min: 1, max: 150 }), (input, size) => {
      const expected = referenceScan(grammar, input).tokens;
      for (const lexer of lexers) {
        expect(spansOf(scanBy('tokenize', lexer, input))).toEqual(expected);
        expect(spansOf(scanBy('stream', lexer, input, {}, [size]))).toEqual(expected);
      }
    });
    fc.assert(property, fuzz(60));
  });
});

test("the caller's bytes are left as they are", async () => {
  const [wasm] = await inEveryLayout(defineLexer({ tokens: { word: /\p{L}+/u } }));
  const text = 'é語 '.repeat(100);
  const bytes = Buffer.from(text);
  expect(loadSync(wasm).tokenize(bytes).at(0)!.text).toBe('é語');
  expect(bytes.toString()).toBe(text);
});
