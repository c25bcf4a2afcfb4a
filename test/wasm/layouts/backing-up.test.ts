// The layouts back up, run probes and search for closers by themselves. Random inputs are too short
// to reach much of that, so here rules over a few characters meet a long text of them.

import fc from 'fast-check';
import { test } from 'vitest';
import { defineLexer, fallback } from 'wasmlex';
import { build } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf } from '../../support/grammar-of.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { loadTiny } from '../../support/tiny.js';

const pieces = fc.constantFrom(...'aaabbc  (é\0', 'a'.repeat(40), ' '.repeat(9), 'abab');
const TEXT = fc.sample(pieces, { seed: fuzz(1).seed, numRuns: 400, unbiased: true }).join('');

async function expectReferenceTokens(rules: (RegExp | object)[], modes = {}, text = TEXT) {
  const tokens = Object.fromEntries(rules.map((it, i) => [`t${i}`, it]));
  const spec = defineLexer({ tokens, modes });
  for (const way of ['code', 'switch', 'tiny lanes'] as const) {
    const wasm = await build(spec, way);
    for (const keepSkipped of [false, true]) {
      const expected = referenceScan(grammarOf(spec), text, { keepSkipped }).tokens;
      const step = keepSkipped ? 7 : 211;
      expectSameTokens(
        spansOf(loadTiny(wasm, step).tokenize(text, { keepSkipped })),
        expected,
        () => way,
      );
    }
  }
}

test.each<[string, RegExp[]]>([
  ['to one of several rules', [/a/, /ab/, /b+/, /[ab]+c/, / /]],
  ['to a match or to none', [/(?:[^(]|\((?![ab]|c[^]))+/, /\([ab]+/]],
  ['over multibyte characters', [/a/, /a[é b]*\(/, /é+c/]],
  ['after a loop through an assertion', [/[a-c]+\B/, /[a-c]+(?!\()é/, / +(?!a)/]],
  ['a probe that may read far', [/[a-c]+(?= *\()/, /[a-c]+/, / (?![ é]*a\b)/]],
  ['a probe before the first character', [/(?=[ab]*c)a+/, /(?![ a]*\()[ a]b/]],
  ['a probe inside a probe', [/[ab](?=[ b]*(?![ a]*c)[ac])/, /c(?!\w+\B )/]],
  ['no match after a loop', [/a[ab ]*c/, /[ é]+\(/]],
  ['a loop that a pair of bytes ends', [/\([^]*?bc/, /c[^]*?aa/, /b[^(]* c/, /[ab]/]],
  ['first bytes that share a loop', [/[a-z]+/, /a\(/, /\([b-z][a-z]*/, /cb /]],
  ['the start of the input', [/^[^]{3}/, /(?<!a) /, /\b[ab]/]],
])('%s', (_, patterns) => expectReferenceTokens(patterns));

const text = { match: fallback };

// prettier-ignore
test.each<[string, (RegExp | object)[], object?]>([
  ['a closer', [{ match: '(', until: 'c' }, { match: 'c', until: /ab+/ }, { match: 'bb', until: /é|\0/ }, { match: ' b', until: 'ca' }]],
  ['a closer that looks around', [{ match: '(', until: /(?<=c)a*/ }, { match: 'c', until: /b(?= *a)/ }]],
  ['a closer that reads far', [{ match: '(', until: /a[a ]*c/, skip: true }, /[ab]+/]],
  ['a delimiter', [{ match: /c(a*)b/, until: /b(a*) / }, { match: /\(([ab ]{1,2})/, until: /(x)/ }]],
  ['a long delimiter', [{ match: /c(a*)/, until: /b(x)/i }, { match: /\(([^c]{2})/, until: /(x)b*/ }]],
  ['a fallback', [/\([ab]+/, /c[a ]*c/, { match: 'bb', more: true }, text]],
  ['a fallback that a pair of bytes ends', [/bc[a ]/, text]],
  ['a fallback after any character', [/é[ab]/, /[^a]\(/, { ...text, skip: true }]],
  ['a fallback that a look back ends', [/(?<=c)[ab]+ /, { ...text, more: true }]],
  ['a fallback that is the previous token', [{ match: 'ab', after: ['t2'] }, { match: 'c', notAfter: ['t2'] }, text]],
  ['a fallback before a closer or a cut', [{ match: '(', until: 'c' }, { match: 'cc', rescan: true, push: 'm' }, text], { m: { c: { match: 'c', pop: true } } }],
  ['a fallback that changes the mode', [/\(a*/, { ...text, push: 'm' }], { m: { open: '(', other: { ...text, pop: true } } }],
  ['a comment by characters', [{ match: '(', push: 'm', more: true }, /c+/, { match: /[^]/, skip: true }], { m: { end: { match: 'ca', pop: true }, any: { match: /[^]/, more: true } } }],
])('%s', (_, rules, modes) => expectReferenceTokens(rules, modes));

// The text is made of parts of the endings, so that tokens often end and oftener nearly do.
test('loops that bytes far apart end', () => {
  const parts = fc.constantFrom(...'(cé ab', 'aa', 'ab', 'aab', 'ba', ' a');
  const text = fc.sample(parts, { seed: fuzz(1).seed, numRuns: 1000, unbiased: true }).join('');
  return expectReferenceTokens([/\([^]*?aab/, /é[^(]*?abab/, /c[^é]*? aa/], {}, text);
});

test('a delimiter in either case', () =>
  expectReferenceTokens(
    [
      { match: /\(([ab]+)/i, until: /(x)/i },
      { match: /c([aé]+)/i, until: / (x)/i },
    ],
    {},
    TEXT.replace(/[abé]/g, (letter, index) => (index % 3 ? letter : letter.toUpperCase())),
  ));

test('random rules', async () => {
  const atom = fc.constantFrom('a', 'b', 'c', ' ', '[ab]', '[^a]', 'é', '(?:ab)');
  const item = fc.tuple(atom, fc.constantFrom('', '', '+', '*', '?')).map((it) => it.join(''));
  const run = fc.array(item, { minLength: 1, maxLength: 3 }).map((it) => it.join(''));
  const assertion = fc.oneof(
    fc.constantFrom('', '', '\\b', '\\B', '(?<=a)'),
    fc.tuple(fc.constantFrom('=', '!'), run).map(([sign, inside]) => `(?${sign}${inside})`),
  );
  const rule = fc
    .tuple(atom, run, assertion, fc.option(run, { nil: '', freq: 2 }))
    .map((parts) => new RegExp(parts.join('')));
  const closed = fc.record({ match: atom.map((it) => new RegExp(it)), until: rule });
  const rules = fc
    .tuple(
      fc.array(fc.oneof(rule, rule, closed), { minLength: 1, maxLength: 4 }),
      fc.subarray([text]),
    )
    .map((lists) => lists.flat());
  await fc.assert(
    fc.asyncProperty(rules, (it) => expectReferenceTokens(it)),
    fuzz(12),
  );
});
