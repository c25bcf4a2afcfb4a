// A RegExp means what it means in JavaScript. The host's engine is the judge here, of the front end
// with the reference scanner, and of every layout.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { buildEach, BUILDS } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { javascriptScan, stickyScan } from '../support/javascript-scan.js';
import { texts } from '../support/random-inputs.js';
import { BMP_ATOMS, regExps, SET_ATOMS, UNICODE_ATOMS } from '../support/random-regexps.js';
import { referenceScan, spansOf } from '../support/reference.js';

const DIALECTS = [
  { name: 'without u', flags: ['', 'i', 'm', 's', 'ims'], atoms: BMP_ATOMS, unfit: /🦊|\ufeff/gu },
  { name: 'with u', flags: ['u', 'iu', 'mu', 'isu'], atoms: UNICODE_ATOMS, unfit: /\ufeff/g },
  { name: 'with v', flags: ['v', 'iv', 'msv'], atoms: SET_ATOMS, unfit: /\ufeff/g },
];

async function expectInEveryLayout(spec, samples: string[], expected) {
  for (const [index, wasm] of (await buildEach(spec)).entries()) {
    const lexer = loadSync(wasm);
    const found = samples.map((text) => spansOf(lexer.tokenize(text)));
    expect(found, BUILDS[index]).toEqual(expected);
  }
}

describe.each(DIALECTS)('random RegExps $name', ({ flags, atoms, unfit }) => {
  const patterns = fc.oneof(
    ...[false, true].map((lazy) => regExps({ flags, atoms, lazy, assertions: true })),
  );
  // Short, since the judge backtracks.
  const short = texts.map((text) => [...text.replace(unfit, '')].slice(0, 7).join(''));
  const samples = fc.array(short, { minLength: 6, maxLength: 6 });

  test('in the reference scanner', () => {
    const property = fc.property(patterns, samples, (match, samples) => {
      const grammar = grammarOf(defineLexer({ tokens: { match } }));
      for (const text of samples) {
        expect(referenceScan(grammar, text).tokens).toEqual(javascriptScan(match, text));
      }
    });
    fc.assert(property, fuzz(200));
  });

  test('in every layout', async () => {
    const property = fc.asyncProperty(patterns, samples, async (match, samples) => {
      const expected = samples.map((text) => javascriptScan(match, text));
      await expectInEveryLayout(defineLexer({ tokens: { match } }), samples, expected);
    });
    await fc.assert(property, fuzz(12));
  });

  test('under first match, in the reference scanner and in every layout', async () => {
    const rules = fc.record({ p: patterns, q: patterns, r: patterns });
    const property = fc.asyncProperty(rules, samples, async (tokens, samples) => {
      const spec = defineLexer({ matching: 'first', tokens });
      const expected = samples.map((text) => stickyScan(tokens, text));
      expect(samples.map((text) => referenceScan(grammarOf(spec), text).tokens)).toEqual(expected);
      await expectInEveryLayout(spec, samples, expected);
    });
    await fc.assert(property, fuzz(6));
  });
});
