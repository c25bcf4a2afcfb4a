import fc from 'fast-check';
import { parseLex } from 'wasmlex';
import { describe, expect, test } from 'vitest';
import { fuzz } from '../support/fuzz.js';
import { readingOf } from '../support/grammar-of.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
import { lexFiles, lexInputs } from './random-lex.js';

const FILES_PER_BATCH = 20;
const MODULES_PER_BATCH = 6;
const INPUTS_PER_FILE = 150;

describe.runIf(needs('flex', 'gcc'))('random Lex files give the tokens that flex gives', () => {
  const { seed, numRuns } = fuzz(3);
  const seeds = Array.from({ length: numRuns }, (_, batch) => seed * 10_000 + batch);

  test.each(seeds)('seed %i', async (seed) => {
    const inputs = fc.sample(lexInputs, { seed, numRuns: INPUTS_PER_FILE, unbiased: true });
    const files = fc
      .sample(lexFiles, { seed, numRuns: FILES_PER_BATCH, unbiased: true })
      .filter((file) => !differsAfterYyless(file));
    const compared = await expectTokensOfFlex(files, inputs, { modules: MODULES_PER_BATCH });
    expect(compared).toBeGreaterThan((FILES_PER_BATCH * INPUTS_PER_FILE) / 2);
  });
});

/** Where `^` may follow `yyless`, the reader must warn, or else agree with flex. */
function differsAfterYyless(file: string): boolean {
  const { diagnostics } = readingOf(parseLex(file));
  return diagnostics.some(({ message }) => message.startsWith('After this yyless'));
}
