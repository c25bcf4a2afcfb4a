// The cost of compiling follows the size of the job. These tests count states, steps and bytes; the
// benchmark's section `compiling` has the time and the memory.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, defineLexer, literals, type Spec } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { cjkWords, EXPLODING, GROWING, latinWords } from '../../bench/inputs/growing.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { Automata } from '../../src/pipeline.js';
import { faultsOf, specOf } from '../analysis/support.js';
import { build } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { interpretedScan } from '../support/interpreted-scan.js';
import { referenceScan, spansOf } from '../support/reference.js';

const automataOf = (spec: Spec): Automata => new Automata(readingOf(spec), DEFAULT_LIMITS);

test.each(Object.entries(GROWING))(
  '%s: the work follows the spec and its DFA',
  (_, { usual, make }) => {
    const [small, large] = [Math.ceil(usual / 4), usual].map((size) => {
      const reading = readingOf(make(size));
      const { dfa, minimal } = new Automata(reading, DEFAULT_LIMITS);
      expect(dfa.states.length).toBeLessThan(4 * minimal.states.length);
      return (
        dfa.work / (minimal.states.length * minimal.alphabet.size + reading.grammar.rules.length)
      );
    });
    expect(large).toBeLessThan(1.5 * small);
  },
);

test.each(Object.entries(EXPLODING))('%s is refused', async (_, make) => {
  expect(await faultsOf(make(), { states: 2000 })).toMatchObject([
    { code: 'limit-states', rule: expect.any(String) },
  ]);
});

describe('counted repeats', () => {
  test('the minimal DFA of [xy]{0,14}x[xy]{0,14} has 135 states', () => {
    expect(automataOf(GROWING['counted repeats'].make(14)).minimal.states).toHaveLength(135);
  });

  const texts = fc.string({ unit: fc.constantFrom(...'xxxyyyyyy '), maxLength: 90, size: 'max' });

  test.each([
    /[xy]{0,14}x[xy]{0,14}/,
    /(?:x|y){1,20}x(?:x|y){2,20}\b/,
    /[xy]{0,20}x[xy]{0,20}? /,
    /.*x.{0,40}/,
    /[xy]*x[xy]{25}[xy]*/,
    /[xy]*x[xy]{25,} /,
    /.{0,9}x.{0,9}y.{0,9}/,
    /(?:y{1,6}x?){1,6}/,
    /y(?=.*x.{0,30} )/,
    /.{0,20}x(?:(?!xx).){0,20}/,
  ])('%s takes few states, and matches what it should', (match) => {
    const spec = specOf({ match });
    const automata = automataOf(spec);
    expect(automata.dfa.states.length).toBeLessThan(4000);
    const property = fc.property(texts, (text) => {
      expect(interpretedScan(automata, text)).toEqual(referenceScan(grammarOf(spec), text).tokens);
    });
    fc.assert(property, fuzz(40));
  });
});

describe('modes', () => {
  test('that share their keywords share the states of those', () => {
    const { make } = GROWING['modes that share 300 keywords'];
    const [one, many] = [1, 64].map((count) => automataOf(make(count)).dfa.states.length);
    expect(many).toBeLessThanOrEqual(one + 2 * 64);
  });

  const go = (mode: string) => ({ match: ';', mode });
  const [word, name] = ['if', /[a-z]+/];
  const spec = specOf(
    { word, name, go: go('late') },
    { modes: { late: { name, word, go: go('early') }, early: { word, name, go: go('main') } } },
  );

  test('keep their own order of the rules that they share', async () => {
    const tokens = loadSync((await compile(spec)).wasm).tokenize('if;if;if');
    expect([...tokens].map(({ type }) => type)).toEqual(['word', 'go', 'name', 'go', 'word']);
  });

  test('are each warned of a shared rule that never wins there', async () => {
    const modes = { inner: { name, word } };
    expect(await faultsOf(specOf({ word, go: go('inner') }, { modes }))).toMatchObject([
      {
        code: 'shadowed',
        message: expect.stringMatching(/^Rule "word" in mode "inner" can never/),
      },
    ]);
  });
});

test('a list of words may take more states than the budget', async () => {
  const spec = specOf({ ...literals(latinWords(100)), Name: /[a-z]+/ });
  expect(automataOf(spec).minimal.states.length).toBeGreaterThan(400);
  expect(await faultsOf(spec, { states: 200 })).toEqual([]);
});

test.each(['code', 'switch'] as const)(
  '500 CJK keywords make a small module, as %s',
  async (layout) => {
    const words = cjkWords(500);
    const space = { match: ' ', skip: true };
    const wasm = await build(
      defineLexer({ tokens: { space, ...literals(words), name: /\p{L}+/u } }),
      layout,
    );
    expect(wasm.length).toBeLessThan(500_000);
    const names = words.flatMap((it) => [it[0], `${it}é`, it[1] + it[0]]);
    const all = [...words, ...names];
    const types = spansOf(loadSync(wasm).tokenize(all.join(' '))).map(({ type }) => type);
    expect(types).toEqual(all.map((it) => (words.includes(it) ? it : 'name')));
  },
);
