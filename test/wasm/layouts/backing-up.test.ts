// The layouts back up to marks and run short probes by themselves. Random inputs are too short to
// reach much of that, so here rules over a few characters meet a long text of them.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { build } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf } from '../../support/grammar-of.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { loadTiny } from '../../support/tiny.js';

const pieces = fc.constantFrom(...'aaabbc  (é\0', 'a'.repeat(40), ' '.repeat(9), 'abab');
const TEXT = fc.sample(pieces, { seed: fuzz(1).seed, numRuns: 700, unbiased: true }).join('');

async function expectReferenceTokens(patterns: RegExp[]) {
  const spec = defineLexer({ tokens: Object.fromEntries(patterns.map((it, i) => [`t${i}`, it])) });
  const expected = referenceScan(grammarOf(spec), TEXT).tokens;
  for (const way of ['code', 'switch', 'tiny lanes'] as const) {
    const wasm = await build(spec, way);
    for (const lexer of [loadSync(wasm), loadTiny(wasm, 7)])
      expect(spansOf(lexer.tokenize(TEXT)), way).toEqual(expected);
  }
}

test.each<[string, RegExp[]]>([
  ['to one of several rules', [/a/, /ab/, /b+/, /[ab]+c/, / /]],
  ['to a match or to none', [/(?:[^(]|\((?![ab]|c[^]))+/, /\([ab]+/]],
  ['over wide characters', [/a/, /a[é b]*\(/, /é+c/]],
  ['after a loop through an assertion', [/[a-c]+\B/, /[a-c]+(?!\()é/, / +(?!a)/]],
  ['a probe that may read far', [/[a-c]+(?= *\()/, /[a-c]+/, / (?![ é]*a\b)/]],
  ['a probe before the first character', [/(?=[ab]*c)a+/, /(?![ a]*\()[ a]b/]],
  ['the start of the input', [/^[^]{3}/, /(?<!a) /, /\b[ab]/]],
])('%s', (_, patterns) => expectReferenceTokens(patterns));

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
  const rules = fc.array(rule, { minLength: 1, maxLength: 4 });
  await fc.assert(fc.asyncProperty(rules, expectReferenceTokens), fuzz(25));
});
