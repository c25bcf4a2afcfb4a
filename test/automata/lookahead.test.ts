// Lookahead, backreferences and first match, on so few letters that every short text can be tried.
// The host's RegExp is the judge, and the minimal DFA is run without a module.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { Automata } from '../../src/pipeline.js';
import { allTexts } from '../analysis/support.js';
import { fuzz } from '../support/fuzz.js';
import { type LooseDefinition, readingOf } from '../support/grammar-of.js';
import { interpretedScan } from '../support/interpreted-scan.js';
import { javascriptScan, stickyScan } from '../support/javascript-scan.js';
import { regExps } from '../support/random-regexps.js';
import type { Span } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';

function automataOf(definition: LooseDefinition): Automata {
  const reading = readingOf(defineLexer(definition));
  expect(reading.diagnostics.filter(({ code }) => code !== 'unused-group')).toEqual([]);
  return new Automata(reading, DEFAULT_LIMITS);
}

function expectTokens(automata: Automata, texts: string[], judge: (text: string) => Span[]): void {
  for (const text of texts) expectSameTokens(interpretedScan(automata, text), judge(text), text);
}

describe('random RegExps', () => {
  const atoms = ['a', 'a', 'b', '[ab]', '[^a]', '.'];
  const patterns = (lazy: boolean) =>
    regExps({ flags: [''], atoms, lazy, assertions: true, lookaheadWeight: 6 });
  const texts = fc
    .array(fc.string({ unit: fc.constantFrom(...'aaabbc '), minLength: 4, maxLength: 8 }), {
      minLength: 20,
      maxLength: 20,
    })
    .map((longer) => [...allTexts('abc', 3), ...longer]);

  test('take their longest match', () => {
    const property = fc.property(patterns(false), texts, (match, texts) =>
      expectTokens(automataOf({ tokens: { match } }), texts, (text) => javascriptScan(match, text)),
    );
    fc.assert(property, fuzz(300));
  });

  test('under first match, give the tokens of a loop of sticky RegExps', () => {
    const rules = fc.record({ p: patterns(true), q: patterns(false), r: patterns(true) });
    const property = fc.property(rules, texts, (tokens, texts) =>
      expectTokens(automataOf({ tokens, matching: 'first' }), texts, (text) =>
        stickyScan(tokens, text),
      ),
    );
    fc.assert(property, fuzz(300));
  });
});

test.each([
  /<!--(?:(?!-->)[^])*-->/,
  /(?:(?!\{\{|\}\})[^])+/,
  /(?:(?!<[a-z]+>)[^])+/,
  /(?!(?:if|else)\b)\w+/,
  /(["'])(?:(?!\1).)*\1/,
])('%s needs no probe, and few states', (match) => {
  const { minimal } = automataOf({ tokens: { match } });
  expect(minimal.probes).toEqual([]);
  expect(minimal.states.length).toBeLessThan(20);
});

test('a lookahead that would multiply the states is run as a probe, and spoils no other', () => {
  const tokens = { far: /(?:(?!a.{20}b)[ab])*;/, near: /c(?:(?!ab)[ab])*;/ };
  const automata = automataOf({ tokens, matching: 'first' });
  expect(automata.minimal.probes).toHaveLength(1);
  expect(automata.minimal.states.length).toBeLessThan(40);
  const texts = allTexts('ab', 5).map((ends) => `${ends}${'a'.repeat(18)}${ends};c${ends};`);
  expectTokens(automata, texts, (text) => stickyScan(tokens, text));
});

test('lookahead may nest as deep as groups may', () => {
  const match = new RegExp(`${'(?=a'.repeat(250)}b${')'.repeat(250)}a`);
  const texts = [249, 250, 251].map((count) => `${'a'.repeat(count)}b`);
  expectTokens(automataOf({ tokens: { match } }), texts, (text) => stickyScan({ match }, text));
});
