// Every way of feeding input gives the reference scanner's tokens, all at once on one lexer.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLex, type Spec } from 'wasmlex';
import { LexError, type Lexer, loadSync, type Token } from 'wasmlex/runtime';
import type { Grammar } from '../../src/grammar/grammar.js';
import { allBuilds, type Build, twoBuilds } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { declaringSpecs, inputsInLines } from '../support/random-declarations.js';
import { inputs } from '../support/random-inputs.js';
import { lexFiles, specs } from '../support/random-specs.js';
import { referenceScan } from '../support/reference.js';
import { loadTiny } from '../support/tiny.js';
import { farReaching, longRuns } from './far-reaching.js';
import { placeOf, tokenOf } from './model.js';
import { fieldsOf, inEveryLayout, WAY_NAMES, WAYS } from './support.js';

const trialsOf = (input: typeof inputs) =>
  fc.record({
    input,
    options: fc.record({
      keepSkipped: fc.boolean(),
      strict: fc.constantFrom(false, false, false, true),
    }),
    sizes: fc
      .tuple(fc.integer({ min: 1, max: 9 }), fc.array(fc.nat(40), { maxLength: 4 }))
      .map((sizes) => sizes.flat()),
  });
type Trial = ReturnType<typeof trialsOf> extends fc.Arbitrary<infer T> ? T : never;

interface Outcome {
  tokens: Token[];
  error?: Pick<LexError, 'offset' | 'line' | 'column'>;
}

function expectedOf(grammar: Grammar, { input, options }: Trial): Outcome[] {
  const spans = referenceScan(grammar, input, options).tokens;
  const tokens = spans.map((span) => tokenOf(grammar, input, span));
  const bad = options.strict ? tokens.findIndex(({ kind }) => kind === 0) : -1;
  if (bad < 0) return WAY_NAMES.map(() => ({ tokens }));
  const offset = tokens[bad].start;
  const error = { offset, ...placeOf(grammar, input, offset) };
  return WAY_NAMES.map((way) => ({ tokens: tokens.slice(0, way === 'tokenize' ? 0 : bad), error }));
}

/** Tokens are read only when all scans are over, so each must have kept what it needs. */
function interleave(lexer: Lexer, trials: Trial[], turns: number[]): Outcome[] {
  const scans = trials.flatMap(({ input, options, sizes }) =>
    WAY_NAMES.map((way) => ({
      steps: WAYS[way](lexer, input, options, sizes),
      outcome: { tokens: [] } as Outcome,
    })),
  );
  for (let open = [...scans], i = 0; open.length > 0; i++) {
    const which = turns[i % turns.length] % open.length;
    const { steps, outcome } = open[which];
    try {
      const { done, value } = steps.next();
      if (done) open = open.toSpliced(which, 1);
      else outcome.tokens.push(...value);
    } catch (error) {
      if (!(error instanceof LexError)) throw error;
      outcome.tokens.push(...(error.tokens ?? []));
      outcome.error = { offset: error.offset, line: error.line, column: error.column };
    }
  }
  return scans.map(({ outcome }) => ({ ...outcome, tokens: outcome.tokens.map(fieldsOf) }));
}

// Random specs and Lex files meet every build in test/wasm/layouts/agreement.test.ts.
test.each<[string, fc.Arbitrary<Spec>, typeof inputs, number, fc.Arbitrary<Build[]>]>([
  ['random specs', specs, inputs, 12, twoBuilds],
  ['random declarations', declaringSpecs, inputsInLines, 15, allBuilds],
  ['random Lex files', lexFiles.map((text) => parseLex(text)), inputs, 6, twoBuilds],
  ['rules that read far ahead', farReaching, longRuns, 6, allBuilds],
])('%s', async (_, arbitrary, input, runs, builds) => {
  const property = fc.asyncProperty(
    arbitrary,
    fc.array(trialsOf(input), { minLength: 1, maxLength: 8, size: 'max' }),
    fc.array(fc.nat(100), { minLength: 1, maxLength: 12 }),
    fc.integer({ min: 1, max: 20 }),
    builds,
    async (spec, trials, turns, step, ways) => {
      const grammar = grammarOf(spec);
      const expected = trials.flatMap((trial) => expectedOf(grammar, trial));
      for (const wasm of await inEveryLayout(spec, ways)) {
        for (const lexer of [loadSync(wasm), loadTiny(wasm, step, 10 * turns[0])]) {
          const found = interleave(lexer, trials, turns);
          // Comparing the text first is many times quicker.
          if (JSON.stringify(found) !== JSON.stringify(expected)) expect(found).toEqual(expected);
        }
      }
    },
  );
  await fc.assert(property, fuzz(runs));
});
