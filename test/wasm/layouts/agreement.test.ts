// Every layout gives the reference scanner's tokens, wherever the windows are cut.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLex, type Spec } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { inEveryLayout } from '../../runtime/support.js';
import { BUILDS } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf } from '../../support/grammar-of.js';
import { inputs } from '../../support/random-inputs.js';
import { lexFiles, specs } from '../../support/random-specs.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { loadTiny } from '../../support/tiny.js';

const trials = fc.array(
  fc.record({ input: inputs, keepSkipped: fc.boolean(), step: fc.integer({ min: 1, max: 20 }) }),
  {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  },
);

test.each<[string, fc.Arbitrary<Spec>, number]>([
  ['specs', specs, 20],
  ['Lex files', lexFiles.map((text) => parseLex(text)), 12],
])('random %s', async (_, arbitrary, runs) => {
  const property = fc.asyncProperty(arbitrary, trials, async (spec, trials) => {
    const grammar = grammarOf(spec);
    const expected = trials.map((trial) => referenceScan(grammar, trial.input, trial).tokens);
    for (const [index, wasm] of (await inEveryLayout(spec)).entries()) {
      const layout = BUILDS[index];
      const whole = loadSync(wasm);
      trials.forEach(({ input, keepSkipped, step }, i) => {
        expect(spansOf(whole.tokenize(input, { keepSkipped })), layout).toEqual(expected[i]);
        const tiny = loadTiny(wasm, step).tokenize(input, { keepSkipped });
        expect(spansOf(tiny), `${layout}, in tiny windows`).toEqual(expected[i]);
      });
    }
  });
  await fc.assert(property, fuzz(runs));
});
