// `check`, `explain` and `diff` on what a rule can declare beyond its pattern.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { endOfInput, fallback, type Spec, startOfInput } from 'wasmlex';
import { compare } from '../../src/analysis/diff/equivalence.js';
import { dfaMatcher } from '../../src/analysis/interpret/attempt.js';
import { scan } from '../../src/analysis/interpret/scan.js';
import { codesOf, tokensOf } from '../../src/analysis/interpret/tokens.js';
import { diagramOfDfa } from '../../src/explain/diagram.js';
import { traceMatch } from '../../src/explain/trace.js';
import { analyse } from '../../src/pipeline.js';
import { lines } from '../declared-cases.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, type LooseDefinition, type Rules } from '../support/grammar-of.js';
import { declaringDefinitions } from '../support/random-declarations.js';
import { textsOf } from '../support/random-inputs.js';
import { referenceScan } from '../support/reference.js';
import { allTexts, diagnose, faultsOf, specOf } from './support.js';

const fromDefinition = ({ tokens, ...rest }: LooseDefinition): Spec => specOf(tokens, rest);

describe('check', () => {
  // prettier-ignore
  test.each<[code: string, words: string, tokens: Rules, modes?: Record<string, Rules>]>([
    ['shadowed', 'rule "a" comes first', { a: /\w/, b: { match: 'b', after: ['a'] } }],
    ['shadowed', 'rule "a" comes first wherever', { a: { match: endOfInput }, b: { match: endOfInput, after: ['a'] } }],
    ['shadowed', 'some other rule matches at every place', { a: /[^]/, b: { match: fallback } }],
    ['never-matches', 'matches nothing', { a: { match: 'a', notAfter: ['a', 'error', startOfInput] } }],
    ['ends-earlier-in-javascript', 'takes "=="', { a: { match: /=+/, notAfter: ['a'] }, b: /=|==/ }],
    ['mode-never-entered', 'Mode "m"', { end: { match: endOfInput, mode: 'm' } }, { m: {} }],
    ['rescan-loop', 'through "main" for ever', { a: { match: 'a', rescan: true, push: 'main' } }],
    ['rescan-loop', '"m"', { a: { match: 'abc', rescan: true, push: 'm' } }, { m: { b: { match: fallback, rescan: true, pop: true } } }],
  ])('finds %s: %s', async (code, words, tokens, modes) => {
    expect(await faultsOf(specOf(tokens, { modes }))).toMatchObject([
      { code, message: expect.stringContaining(words) },
    ]);
  });

  // prettier-ignore
  test.each<[name: string, tokens: Rules, modes?: Record<string, Rules>]>([
    ['a rule that wins only after some tokens', { a: { match: /\w/, notAfter: ['a'] }, b: 'b' }],
    ['a mode that a fallback enters', { a: 'a', b: { match: fallback, mode: 'm' } }, { m: {} }],
    ['rules that rescan different text', { a: { match: 'a', rescan: true, mode: 'm' } }, { m: { b: { match: 'b', rescan: true, mode: 'main' } } }],
  ])('passes %s', async (_, tokens, modes) => {
    expect(await faultsOf(specOf(tokens, { modes }))).toEqual([]);
  });

  test('says after which token there is no match, unless a fallback takes the text', async () => {
    const tokens = { a: 'a', rest: { match: /[^]/, notAfter: ['a'] } };
    expect(await diagnose(specOf(tokens))).toMatchObject([
      { message: 'Mode "main" has no match for "b" after "a".' },
    ]);
    expect(await diagnose(specOf({ ...tokens, other: { match: fallback } }))).toEqual([]);
  });
});

test('explain names conditions and closers, and traces each declaration', async () => {
  const tokens = {
    ...lines.tokens,
    raw: { match: /<(=*)/, until: /(=*)>/ },
    junk: { match: fallback },
  };
  const { grammar, minimal } = await analyse(specOf(tokens, { indentation: lines.indentation }));
  expect(diagramOfDfa(minimal, grammar).starts.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      'main',
      'main after "error" or "blank" or "name" or 4 more',
      'until /(=*)>/, after its group',
    ]),
  );
  const codes = codesOf(' <=>=>??<', 'utf8');
  const tracing = { grammar, stage: 'min', input: { codes, encoding: 'utf8' } } as const;
  const steps = Array.from(scan(grammar, dfaMatcher(minimal, codes), codes), (it) =>
    traceMatch(tracing, it),
  );
  expect(steps.map((step) => step.trimEnd().split('\n').at(-1)!.trim())).toEqual([
    'match: blank (skip) " "',
    'At 1, the indentation is 1: indent',
    'the closer ends at 6; match: raw (until /(=*)>/) "<=>=>"',
    'no match, so the fallback: junk "??"',
    'no closer follows: error "<"',
    'At 9, the indentation is 0: dedent',
  ]);
  expect(steps[3]).toContain('At 6, in mode "main", after "raw":');
});

/** A here-document whose body begins after a match of the type `after`. */
const withBody = (close: RegExp, after = 'newline', rest: Rules = {}) =>
  specOf(
    {
      open: { match: /<(\w)/, push: 'body', remember: true, pushAfter: after },
      newline: '\n',
      end: ';',
      ...rest,
    },
    { modes: { body: { close: { match: close, recall: true, pop: true } } } },
  );

test('explain traces the pieces of a split, and a delimiter', async () => {
  const pair = { match: /(\d)=(\d*)/, split: ['key', 'value'] };
  const { grammar, minimal } = await analyse(withBody(/(\w)>/, 'newline', { pair }));
  const codes = codesOf('<a1=\na>', 'utf8');
  const tracing = { grammar, stage: 'min', input: { codes, encoding: 'utf8' } } as const;
  const trace = Array.from(scan(grammar, dfaMatcher(minimal, codes), codes), (it) =>
    traceMatch(tracing, it),
  );
  expect(trace.map((step) => step.trimEnd().split('\n').at(-1)!.trim())).toEqual([
    'the delimiter is "a"; match: open (push body after newline, remember) "<a"',
    'match, in pieces: key "1"',
    'then: pair "="',
    'then: value ""',
    'match: newline "\\n"',
    'the delimiter follows; match: close (recall, pop) "a>"',
  ]);
});

describe('diff', () => {
  const split = (match: RegExp, rest: Rules = {}) =>
    specOf({ x: { match, split: ['p', 'q'] }, ...rest });
  const comment = (options: object) =>
    specOf({ a: 'a', b: { match: 'b', after: ['a'] }, c: { match: 'c', ...options } });
  const raw = (until: RegExp, rest: Rules = {}) =>
    specOf({ x: { match: /r(#*)"/, until }, ...rest });
  const withLines = (rest: Rules) =>
    fromDefinition({ ...lines, tokens: { ...lines.tokens, ...rest } });
  const leaving = (done: string | RegExp) =>
    specOf(
      { a: { match: 'a', push: 'm' } },
      { modes: { m: { b: 'b', done: { match: done, rescan: true, pop: true } } } },
    );
  /** The pop returns to `main` with a previous token that only the inner mode gives. */
  const returning = (rest: Rules) =>
    specOf(
      { open: { match: '(', push: 'm' }, ...rest },
      { modes: { m: { close: { match: ')', pop: true } } } },
    );

  // prettier-ignore
  test.each<[name: string, verdict: string, left: Spec, right: Spec]>([
    ['`after` and a lookbehind', 'equal', specOf({ a: 'a', b: { match: 'b', after: ['a'] } }), specOf({ a: 'a', b: /(?<=a)b/ })],
    ['`after` and `notAfter`', 'b', specOf({ a: 'a', b: { match: 'b', after: ['a'] } }), specOf({ a: 'a', b: { match: 'b', notAfter: ['b', 'error'] } })],
    ['the token before a pop', '()b', returning({}), returning({ b: { match: 'b', after: ['close'] } })],
    ['a fallback and a class', 'equal', specOf({ a: 'a', x: { match: fallback } }), specOf({ a: 'a', x: /[^a]+/ })],
    ['a fallback and too simple a class', 'a', specOf({ a: 'aa', x: { match: fallback } }), specOf({ a: 'aa', x: /[^a]+/ })],
    ['a closer and a lazy repeat', 'equal', specOf({ x: { match: '<', until: '->' } }), specOf({ x: /<[^]*?->/, error: /<(?:(?!->)[^])*/ })],
    ['two closers', '<a', specOf({ x: { match: '<', until: 'a' } }), specOf({ x: { match: '<', until: 'ab' } })],
    ['one closer with a group', 'equal', raw(/"(#*)/, { a: /a+/ }), raw(/"(.*)/, { a: /a+(?!a)/ })],
    ['two closers with a group', 'r""', raw(/"(#*)/), raw(/'(#*)/)],
    ['`unclosed` and none', '<', specOf({ x: { match: '<', until: '>', unclosed: 'x' } }), specOf({ x: { match: '<', until: '>' } })],
    ['`trivia` and none', 'acb', comment({ trivia: true }), comment({})],
    ['one split', 'equal', split(/(a)(b*)/, { c: /c+/ }), split(/(a)(b*)/, { c: /c+(?!c)/ })],
    ['a greedy and a lazy split', 'a;', split(/(a*)(a*);/), split(/(a*?)(a*);/)],
    ['two rules with `recall`', '<a\na>', withBody(/(\w)>/), withBody(/(\w)>>/)],
    ['`rescan` in step', 'equal', leaving(/a+/), leaving(/a+(?!a)/)],
    ['the same indentation', 'equal', withLines({}), withLines({ blank: { match: [/[ \t\n]/, /#.*/], skip: true } })],
    ['indentation and none', ' a', withLines({}), specOf(lines.tokens)],
  ])('%s: %j', async (_, verdict, left, right) => {
    const result = compare([await analyse(left), await analyse(right)], 2000);
    const found = result.verdict === 'differ' ? String.fromCodePoint(...result.input.codes) : result.verdict;
    expect(found).toBe(verdict);
  });

  test('tells two widths of a tab apart', async () => {
    const [four, eight] = [4, 8].map((tabWidth) =>
      analyse(fromDefinition({ ...lines, indentation: { ...lines.indentation, tabWidth } })),
    );
    expect(compare([await four, await eight], 2000).verdict).toBe('differ');
  });
});

test('on random declarations, the reference scanner bears out the interpreter and diff', async () => {
  const someTexts = fc.array(textsOf([...' \t\n\n']), { minLength: 5, maxLength: 5 });
  const verdicts = new Set<string>();
  const property = fc.asyncProperty(
    declaringDefinitions,
    fc.nat(),
    someTexts,
    async (whole, index, texts) => {
      // The second spec has one type moved to the front, which may or may not matter.
      const entries = Object.entries(whole.tokens);
      const tokens = Object.fromEntries([...entries.splice(index % entries.length, 1), ...entries]);
      const specs = [whole, { ...whole, tokens }].map(fromDefinition);
      const lexers = await Promise.all(
        specs.map((spec) => analyse(spec, { states: 2000 }).catch(() => undefined)),
      );
      const [left, right] = lexers;
      fc.pre(left !== undefined && right !== undefined);
      const [ours, theirs] = specs.map(grammarOf);
      const expectedOf = (grammar: typeof ours, text: string) =>
        referenceScan(grammar, text).tokens;

      for (const text of texts) {
        const input = { codes: codesOf(text, ours.encoding), encoding: ours.encoding };
        expect(tokensOf(left.grammar, left.minimal, input)).toEqual(expectedOf(ours, text));
      }
      const { verdict } = compare([left, right], 200);
      verdicts.add(verdict);
      for (const text of verdict === 'equal' ? [...texts, ...allTexts('abc \n', 3)] : []) {
        expect(expectedOf(ours, text)).toEqual(expectedOf(theirs, text));
      }
    },
  );
  await fc.assert(property, { ...fuzz(30), endOnFailure: true });
  expect([...verdicts]).toEqual(expect.arrayContaining(['equal', 'differ']));
});
