// What the diagnostics of random specs claim is held against the compiled lexer and against RegExp.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Diagnostic, endOfInput, parseLex, type Spec } from 'wasmlex';
import type { Lexer } from 'wasmlex/runtime';
import { analyse } from '../../src/pipeline.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import type { RuleOptions } from '../../src/spec/define.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, type LooseDefinition, type Rules } from '../support/grammar-of.js';
import { texts } from '../support/random-inputs.js';
import { definitions, lexFiles } from '../support/random-specs.js';
import { referenceScan } from '../support/reference.js';
import { allTexts, lexerOf, specOf } from './support.js';

/** Gives each spelling a type of its own, and drops `more`, so that a token tells which rule won. */
function oneTypeEach({ tokens, modes = {}, encoding }: LooseDefinition) {
  const spellings = new Map<string, RuleOptions>();
  const rename = (rules: Rules): Rules => {
    const written = Object.values(rules).flat() as (string | RegExp | RuleOptions)[];
    const entries = written
      .map((rule) => (typeof rule === 'string' || rule instanceof RegExp ? { match: rule } : rule))
      .flatMap((rule) => [rule.match].flat().map((match) => ({ ...rule, match, more: false })))
      .filter(({ match }) => match !== endOfInput)
      .map((rule) => {
        const type = `rule${spellings.size + 1}`;
        spellings.set(type, rule);
        return [type, rule];
      });
    return Object.fromEntries(entries);
  };
  const main = rename(tokens);
  const others = Object.entries(modes).map(([name, rules]) => [name, rename(rules)]);
  return { spec: specOf(main, { modes: Object.fromEntries(others), encoding }), spellings };
}

const modeOf = ({ message }: Diagnostic) => /[Mm]ode "(\w+)"/.exec(message)?.[1] ?? 'main';

/** An example begins with what it shows, or with one character for lookbehind to see. */
function openingTokens(lexer: Lexer, diagnostic: Diagnostic) {
  const options = { mode: modeOf(diagnostic), keepSkipped: true };
  return [...lexer.tokenize(diagnostic.example!, options)].slice(0, 2);
}

const SHORT_TEXTS = allTexts('abc \n', 3);

function expectLosersNeverToWin(lexer: Lexer, losers: string[], inputs: string[]) {
  for (const mode of lexer.modes) {
    const types = [...inputs, ...SHORT_TEXTS].flatMap((input) =>
      Array.from(lexer.tokenize(input, { mode, keepSkipped: true }), ({ type }) => type),
    );
    expect(types.filter((type) => losers.includes(type))).toEqual([]);
  }
}

async function confirmAll(spec: Spec, inputs: string[], seen: Set<string>) {
  const { diagnostics } = await analyse(spec);
  const lexer = await lexerOf(spec);
  const grammar = grammarOf(spec);
  const typeOf = ({ rule, location }: Diagnostic) => {
    const { action } = grammar.rules.find(({ origin }) =>
      origin.syntax === 'lex' ? origin.location!.line === location!.line : origin.name === rule,
    )!;
    return grammar.types[action.kind];
  };
  const losers = diagnostics.filter(({ code }) => code === 'shadowed' || code === 'never-matches');
  expectLosersNeverToWin(lexer, losers.map(typeOf), inputs);

  const shown = diagnostics.filter(({ example }) => example !== undefined);
  for (const diagnostic of shown) {
    const { code, message, example = '' } = diagnostic;
    const tokens = openingTokens(lexer, diagnostic);
    seen.add(code);
    if (code === 'unmatched-input') {
      expect(tokens[message.includes(' after ') ? 1 : 0].type, message).toBe('error');
    } else if (code === 'unbounded-backup') {
      expect(tokens[0].end, message).toBeLessThan(example.length);
    } else if (code === 'shadowed') {
      const rivals = grammar.rules
        .filter(({ origin: { name, syntax } }) =>
          message.includes(`win: rule ${syntax === 'lex' ? name : `"${name}"`} `),
        )
        .map(({ action }) => grammar.types[action.kind]);
      const won = tokens.filter(({ type }) => rivals.includes(type));
      expect(won, message).not.toEqual([]);
      expect(matchesAlone(grammar, typeOf(diagnostic), diagnostic), message).toBe(true);
    }
  }
  return { lexer, shown };
}

function matchesAlone(grammar: Grammar, type: string, diagnostic: Diagnostic): boolean {
  const rules = grammar.rules.filter(({ action }) => grammar.types[action.kind] === type);
  const options = { mode: modeOf(diagnostic), keepSkipped: true };
  const { tokens } = referenceScan({ ...grammar, rules }, diagnostic.example!, options);
  return tokens.some((token) => token.type === type);
}

function confirmBothEnds(lexer: Lexer, diagnostic: Diagnostic, rule: RuleOptions, bytes: boolean) {
  const { message, example = '' } = diagnostic;
  const [ours, theirs] = Array.from(message.matchAll(/\(length (\d+)\)/g), ([, n]) => Number(n));
  const lengthOf = (text: string) => (bytes ? Buffer.byteLength(text) : [...text].length);
  const token = openingTokens(lexer, diagnostic).findLast(
    ({ type, text }) => type === diagnostic.rule && lengthOf(text) === ours,
  );
  // Beyond ASCII, RegExp has no counterpart of a pattern of bytes.
  if (bytes && lengthOf(example) > example.length) return;
  expect(token, message).toBeDefined();
  const { source, flags } = rule.match as RegExp;
  // Under the flag v, Node 20 gets a repeated negated class wrong.
  if (flags.includes('v') && source.includes('[^')) return;
  // Without u or v, it takes an astral character for two.
  if (!/[uv]/.test(flags) && [...example].length < example.length) return;
  const allFlags = new Set(`${flags}y${rule.ignoreCase ? 'i' : ''}`);
  const ends = openingTokens(lexer, diagnostic).map(({ start }) => {
    const regExp = Object.assign(new RegExp(source, [...allFlags].join('')), { lastIndex: start });
    return regExp.exec(example)?.[0];
  });
  expect(
    ends.map((text) => text !== undefined && lengthOf(text)),
    message,
  ).toContain(theirs);
  expect(theirs).toBeLessThan(ours);
}

const someTexts = fc.array(texts, { minLength: 5, maxLength: 5 });

test('the diagnostics of random definitions are true', async () => {
  const seen = new Set<string>();
  const property = fc.asyncProperty(definitions, someTexts, async (definition, inputs) => {
    const { spec, spellings } = oneTypeEach(definition);
    const { lexer, shown } = await confirmAll(spec, inputs, seen);
    for (const diagnostic of shown.filter(({ code }) => code === 'ends-earlier-in-javascript')) {
      const rule = spellings.get(diagnostic.rule!)!;
      confirmBothEnds(lexer, diagnostic, rule, definition.encoding === 'bytes');
    }
  });
  await fc.assert(property, { ...fuzz(40), endOnFailure: true });
  expect([...seen].sort()).toEqual([
    'ends-earlier-in-javascript',
    'shadowed',
    'unbounded-backup',
    'unmatched-input',
  ]);
});

test('the diagnostics of random Lex files are true', async () => {
  const seen = new Set<string>();
  const property = fc.asyncProperty(lexFiles, someTexts, async (text, inputs) => {
    await confirmAll(parseLex(text, { ruleTokens: true }), inputs, seen);
  });
  await fc.assert(property, { ...fuzz(40), endOnFailure: true });
  expect([...seen].sort()).toEqual(['shadowed', 'unbounded-backup', 'unmatched-input']);
});
