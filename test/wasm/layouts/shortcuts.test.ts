// Shortcuts decide on two bytes, so every short text is tried, with the limit at every place.

import { describe, expect, test } from 'vitest';
import { compile, defineLexer, literals, type Spec } from 'wasmlex';
import { build } from '../../support/builds.js';
import { grammarOf } from '../../support/grammar-of.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { loadTiny, loadWarm } from '../../support/tiny.js';

/** Each sign goes on with another, so there are more ways to end than a byte has bits. */
const SIGNS = [...'!#%&*+-<=>'];
const pairs = SIGNS.map((sign, i) => sign + SIGNS[(i + 3) % SIGNS.length]);
const signs = literals([...SIGNS, ...pairs, ';', '!\0', '#é']);
const name = /[a-z]+/;

const SPECS: Record<string, Spec> = {
  'skipped space': defineLexer({ tokens: { ...signs, name, space: { match: / +/, skip: true } } }),
  'kept space': defineLexer({ tokens: { ...signs, name, space: / [ \0é]*/ } }),
  'space that begins the next token': defineLexer({
    tokens: { ...signs, name, space: { match: ' ', more: true } },
  }),
  'two modes': defineLexer({
    tokens: { ...signs, enter: { match: 'a', push: 'other' }, space: { match: ' ', skip: true } },
    modes: { other: { any: /[^a ]/, blank: ' ', leave: { match: 'a', pop: true } } },
  }),
};

const CHARACTERS = [...SIGNS, ...'; a\0é'];
const TEXT = CHARACTERS.flatMap((a) =>
  CHARACTERS.flatMap((b) => CHARACTERS.map((c) => a + b + c)),
).join('');

test.each(Object.entries(SPECS))('%s', async (_, spec) => {
  const modules = [await build(spec, 'code'), await build(spec, 'tiny lanes')];
  for (const keepSkipped of [false, true]) {
    const expected = referenceScan(grammarOf(spec), TEXT, { keepSkipped }).tokens;
    for (const wasm of modules) {
      for (const lexer of [loadWarm(wasm), ...[1, 2, 3, 7].map((step) => loadTiny(wasm, step))]) {
        expectSameTokens(spansOf(lexer.tokenize(TEXT, { keepSkipped })), expected);
      }
    }
  }
});

describe.each(['code', 'lanes'] as const)(
  'two modes whose shortcuts take turns, in %s',
  (layout) => {
    const lexerOf = async (definition) =>
      loadWarm((await compile(defineLexer(definition), { layout })).wasm);

    test('do not overrun the mode stack', async () => {
      const lexer = await lexerOf({
        tokens: { open: { match: '"', push: 'string' }, close: { match: '}', pop: true }, a: 'a' },
        modes: { string: { open: { match: '{', push: 'main' }, close: { match: '"', pop: true } } },
      });
      const tokens = lexer.tokenize(`${'"{'.repeat(400_000)}${'}"'.repeat(400_000)}a`);
      expect([tokens.length, tokens.errorCount]).toEqual([1_600_001, 0]);
      expect(() => lexer.tokenize('"{'.repeat(500_001))).toThrow(/depth of the mode stack/);
    });

    test('do not overrun the batch, after an attempt that read far ahead', async () => {
      const lexer = await lexerOf({
        tokens: { long: /<[ab]*>/, '<': '<', a: { match: 'a', mode: 'other' } },
        modes: { other: { b: { match: 'b', mode: 'main' } } },
      });
      const { kinds, errorCount } = lexer.tokenize(`<${'ab'.repeat(400_000)}`);
      expect([kinds.length, errorCount]).toEqual([800_001, 0]);
      const expected = Array.from(kinds, (_, i) => lexer.kind[i === 0 ? '<' : 'ba'[i % 2]]);
      expectSameTokens([...kinds], expected);
    });
  },
);
