import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, defineLexer, literals, parseLex } from 'wasmlex';
import sql, { keywords } from '../../../examples/sql.js';
import { build } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf } from '../../support/grammar-of.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { loadWarm } from '../../support/tiny.js';

/** `@` and `` ` ``, and `_` and DEL, differ by the bit that tells a letter's cases apart. */
const LETTERS = [...'abAB@`_\x7f0'];
const NAME = /[^ ]+/;

const wordsUpTo = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...LETTERS), minLength: 1, maxLength, size: 'max' });

/** Words with one stem are told apart only by their ends. */
const lists = fc
  .tuple(
    fc.constantFrom('', '', 'abababab'),
    fc.constantFrom(7, 12, 36),
    fc.integer({ min: 8, max: 60 }),
  )
  .chain(([stem, longest, maxLength]) =>
    fc.uniqueArray(
      wordsUpTo(longest).map((word) => stem + word),
      {
        minLength: 8,
        maxLength,
        size: 'max',
        selector: (word) => word.toLowerCase(),
      },
    ),
  );

function nearMisses(word: string): string[] {
  const changed = [...word].flatMap((_, i) =>
    LETTERS.map((letter) => word.slice(0, i) + letter + word.slice(i + 1)),
  );
  return [word, `${word}a`, `${word}\0`, `a${word}`, word.slice(1) || 'é', ...changed];
}

test('hashed keywords are told from all their near misses', async () => {
  const property = fc.asyncProperty(lists, fc.boolean(), async (list, ignoreCase) => {
    const tokens = {
      ...literals(list, { ignoreCase }),
      name: NAME,
      space: { match: ' ', skip: true },
    };
    const spec = defineLexer({ tokens });
    const { wasm, stats } = await compile(spec);
    expect(stats.hashedKeywords).toBeGreaterThan(0);

    const fold = (text: string) => (ignoreCase ? text.toLowerCase() : text);
    const types = new Map(list.map((word) => [fold(word), word]));
    const input = list.flatMap(nearMisses);
    for (const module of [wasm, await build(spec, 'tiny lanes')]) {
      expect(Array.from(loadWarm(module).tokenize(input.join(' ')), ({ type }) => type)).toEqual(
        input.map((word) => types.get(fold(word)) ?? 'name'),
      );
    }
  });
  await fc.assert(property, fuzz(15));
});

test('keywords may differ only in their eighth and last letters', async () => {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const words = letters.flatMap((a) => letters.map((b) => `channel${a}_option_${b}`));
  const { wasm, stats } = await compile(
    defineLexer({ tokens: { ...literals(words), name: NAME } }),
  );
  const lexer = loadWarm(wasm);
  expect(stats.hashedKeywords).toBe(words.length);
  expect(words.map((word) => lexer.tokenize(word).at(0)!.type)).toEqual(words);
});

test("SQL's keywords are hashed, and its module is small", async () => {
  const { wasm, stats } = await compile(sql);
  expect(stats.hashedKeywords).toBeGreaterThan(0.95 * keywords.length);
  expect(wasm.length).toBeLessThanOrEqual(40_000);
});

test('a keyword counts only in its own modes', async () => {
  const common = { name: /\w+/, space: { match: ' ', skip: true } } as const;
  const spec = defineLexer({
    tokens: { ...literals(keywords.slice(0, 50)), ...common, in: { match: '(', mode: 'inner' } },
    modes: { inner: { ...literals(keywords.slice(50, 100)), ...common } },
  });
  const { wasm, stats } = await compile(spec);
  const [outer, inner] = [keywords[0], keywords[50]];
  const types = Array.from(
    loadWarm(wasm).tokenize(`${outer} ${inner}(${outer} ${inner} `),
    (it) => it.type,
  );
  expect(stats.hashedKeywords).toBe(100);
  expect(types).toEqual([outer, 'name', 'in', 'name', inner]);
});

test('a keyword that gives text back is known by all that it matched', async () => {
  const spec = parseLex('%%\nif { yyless(1); return IF; }\n[a-z]+ { yyless(1); return NAME; }\n');
  const tokens = loadWarm((await compile(spec)).wasm).tokenize('if');
  expect(Array.from(tokens, ({ type }) => type)).toEqual(['IF', 'NAME']);
});

test('keywords that are taken out of a RegExp give the tokens of the reference', async () => {
  const word = fc.constantFrom('ab', 'ba', 'aab?', 'b[ab]', 'a(?:b|1){1,2}', 'B', 'b1');
  const after = fc.constantFrom('', '', '\\b', '\\B', '(?!a)', '(?![ab1])', '(?= )', '(?<=b)');
  const keyword = fc
    .tuple(
      fc.array(fc.tuple(word, after), { minLength: 1, maxLength: 3 }),
      after,
      fc.constantFrom('', 'i'),
    )
    .map(
      ([words, last, flags]) =>
        new RegExp(`(?:${words.map((it) => it.join('')).join('|')})${last}`, flags),
    );
  const host = fc.constantFrom(/\w+/, /[ab]+/i, /[ab]+1?/, /\w+(?! )/, /\w{1,3}/);
  const text = fc.sample(fc.constantFrom(...'aabbB1  '), { ...fuzz(1), numRuns: 1000 }).join('');
  let hashed = 0;
  const property = fc.asyncProperty(keyword, keyword, host, async (first, second, name) => {
    const spec = defineLexer({ tokens: { first, second, name } });
    const { wasm, stats } = await compile(spec, { layout: 'table' });
    hashed += stats.hashedKeywords;
    expectSameTokens(
      spansOf(loadWarm(wasm).tokenize(text)),
      referenceScan(grammarOf(spec), text).tokens,
    );
  });
  await fc.assert(property, { ...fuzz(40), examples: [[/ab\b/, /b1|ba/, /\w+/]] });
  expect(hashed).toBeGreaterThan(0);
});
