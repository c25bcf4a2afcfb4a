import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dfaMatcher, nfaMatcher } from '../../src/analysis/interpret/attempt.js';
import { Automata, automataOfExpression } from '../../src/pipeline.js';
import { scan } from '../../src/analysis/interpret/scan.js';
import { codesOf } from '../../src/analysis/interpret/tokens.js';
import { Alphabet } from '../../src/automata/alphabet.js';
import { DEAD, NO_RULE } from '../../src/automata/dfa.js';
import { minimise } from '../../src/automata/minimise.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { parseLex } from '../../src/lex/parse-lex.js';
import { fuzz } from '../support/fuzz.js';
import { readingOf } from '../support/grammar-of.js';
import { textsOf } from '../support/random-inputs.js';
import { lexFiles, specs } from '../support/random-specs.js';
import { referenceScan } from '../support/reference.js';

test.each([
  ['(a|b)*ac', 3],
  ['a?b*', 2],
  ['[a-z][a-z0-9]*', 2],
  ['a*', 1],
  ['a[]', 0],
  ...[0, 1, 2, 3, 6, 10].map((n) => [`(a|b)*a(a|b){${n}}`, 2 ** (n + 1)] as const),
])('the minimal DFA of %s has %i states', (regex, count) => {
  expect(automataOfExpression(regex, DEFAULT_LIMITS).minimal.states).toHaveLength(count);
});

type Row = { accept: number; next: number[] };

/** Moore's refinement, with the dead state made explicit as the last. Gives each state's block. */
function refineNaively(rows: Row[]): number[] {
  const complete = [...rows, { accept: NO_RULE, next: rows[0].next.map(() => DEAD) }];
  let blocks = complete.map(({ accept }) => accept);
  for (let round = 0; round < complete.length; round++) {
    const signatures = complete.map(({ next }, id) =>
      [id, ...next].map((state) => blocks.at(state)).join(),
    );
    blocks = signatures.map((signature) => signatures.indexOf(signature));
  }
  return blocks;
}

test("Hopcroft's result is that of naive refinement", () => {
  const automata = fc
    .tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 3 }))
    .chain(([size, symbols]) => {
      const target = fc.oneof(fc.constant(DEAD), { weight: 3, arbitrary: fc.nat(size - 1) });
      const row = fc.record({
        accept: fc.constantFrom(NO_RULE, NO_RULE, NO_RULE, 0, 0, 1),
        next: fc.array(target, { minLength: symbols, maxLength: symbols }),
      });
      return fc.array(row, { minLength: size, maxLength: size });
    });
  let merges = 0;
  let deaths = 0;
  const property = fc.property(automata, (rows) => {
    const { states, mergedInto } = minimise({
      alphabet: new Alphabet(rows[0].next.map((_, code) => [[code, code]])),
      states: rows.map((row) => ({ ...row, type: 'read', next: Int32Array.from(row.next) })),
      starts: [...rows.keys()],
      probes: [],
    });
    const ours = [...mergedInto, DEAD];
    expect(ours.map((block) => ours.indexOf(block))).toEqual(refineNaively(rows));
    expect(states).toHaveLength(new Set(ours).size - 1);
    const live = mergedInto.filter((block) => block !== DEAD).length;
    merges += live - states.length;
    deaths += rows.length - live;
  });
  fc.assert(property, fuzz(1000));
  expect(Math.min(merges, deaths)).toBeGreaterThan(0);
});

test('a trace through any stage gives the tokens of the reference scanner', () => {
  const anySpec = fc.oneof(
    specs,
    lexFiles.map((text) => parseLex(text)),
  );
  const property = fc.property(anySpec, textsOf([...'AB \n1_k']), (spec, text) => {
    const { grammar, nfa, dfa, minimal } = new Automata(readingOf(spec), DEFAULT_LIMITS);
    const codes = codesOf(text, grammar.encoding);
    const matchers = [nfaMatcher(nfa, codes), dfaMatcher(dfa, codes), dfaMatcher(minimal, codes)];
    for (const matcher of matchers) {
      const tokens = [...scan(grammar, matcher, codes)]
        .filter(({ action }) => action.output === 'token')
        .map(({ action, start, end }) => ({ type: grammar.types[action.kind], start, end }));
      expect(tokens).toEqual(referenceScan(grammar, text).tokens);
    }
  });
  fc.assert(property, fuzz(200));
});
