// The lanes at their real size, and `code` with its stop maps. The property tests run the lanes in
// tiny blocks, and have too little input for a map.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, defineLexer, literals, type Spec } from 'wasmlex';
import { html, stackedJavaScript, words } from '../../../bench/inputs/languages.js';
import c from '../../../examples/c.js';
import json from '../../../examples/json.js';
import sql, { keywords } from '../../../examples/sql.js';
import type { Action } from '../../../src/grammar/action.js';
import { shareRules } from '../../../src/grammar/sharing.js';
import { firstDifference } from '../../../src/measure/race.js';
import { buildLanes } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf } from '../../support/grammar-of.js';
import { loadTiny, loadWarm } from '../../support/tiny.js';

const { seed } = fuzz(1);

function shuffled(pieces: readonly string[], count = 100_000): string {
  return fc.sample(fc.constantFrom(...pieces), { seed, numRuns: count, unbiased: true }).join('');
}

/** The share of tokens that the lanes take, found by having them call each plain token `marker`. */
async function shareOfLanes(spec: Spec, input: string): Promise<number> {
  const { rules } = shareRules(grammarOf(spec));
  const marker = rules.find(({ origin }) => origin.name === 'marker')!.action;
  const isPlain = ({ output, change }: Action) => output === 'token' && !change;
  const wasm = await buildLanes(spec, (plan) => {
    const meanings = plan.codes.meanings.map((it) =>
      it && isPlain(it.action) ? { ...it, action: marker, markedKind: marker.kind } : it,
    );
    return { ...plan, codes: { ...plan.codes, meanings, direct: false } };
  });
  const lexer = loadWarm(wasm);
  const { kinds } = lexer.tokenize(input);
  return kinds.filter((kind) => kind === lexer.kind.marker).length / kinds.length;
}

const numbered = (count: number, name: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => name(i));

const symbols = numbered(600, (i) => `#${i.toString(7)};`);
const nested = defineLexer({
  tokens: { word: /\w+/, space: { match: / +/, skip: true }, open: { match: '<', push: 'tag' } },
  modes: { tag: { text: { match: /[^>]+/, more: true }, close: { match: '>', pop: true } } },
});
const asserting = defineLexer({
  tokens: { first: /^\w+/m, last: /\w+$/m, if: /if\b/, call: /\w+(?= *\()/, other: /[^]/ },
});

describe.each<[string, Spec, string[]]>([
  ['JSON', json, ['"a, b"', '"é🦊"', '"1"', ':', ',', '[', ']', '1.5e3', ' ', '\n', 'null']],
  ['JSON with errors', json, [...Array(200).fill('[1,"a"]'), '"', 'nul', '1.', 'é', '\0']],
  ['C', c, ['int', ' ', ' ', 'x', '..', '.', '/* " */', '"/*"', '1e+', '->', ';', '\n', '$', 'é']],
  ['hashed keywords', sql, [...keywords, ...Array(400).fill(' '), "'a b'", '-- c\n', 'x', ',']],
  ['more kinds and states than a byte counts', defineLexer({ tokens: literals(symbols) }), symbols],
  ['modes', nested, [...Array(20).fill('ab cd '), '<a b>', '<', '>']],
  ['JavaScript', stackedJavaScript, [...'    xxé;;(){}=', 'return', '/a/', '`a${b}c`', '/* } */']],
  ['HTML', html, ['some text', 'é', '<p>', '</p>', '<a b="c &amp; d" e>', '&lt;', '<!-- " -->']],
  ['words', words, [...'   aéя語𝒳🦊1.']],
  ['assertions', asserting, ['if', 'a', ' ', ' ', '\n', '\r', '(', '-', '\u2028']],
])('%s', (_, spec, pieces) => {
  test('give the tokens of the table', async () => {
    const input = shuffled(pieces);
    const lanes = await compile(spec, { layout: 'lanes' });
    expect(lanes.diagnostics.map(({ code }) => code)).not.toContain('lanes-unused');
    const byteByByte = await buildLanes(spec, (plan) => ({ ...plan, pairs: undefined }));
    const code = (await compile(spec)).wasm;
    const lexers = [
      ...[lanes.wasm, byteByByte, code].map((it) => loadWarm(it)),
      loadTiny(code, 2111),
    ];
    const expected = loadWarm((await compile(spec, { layout: 'table' })).wasm);
    for (const text of [input, Buffer.from(input)]) {
      for (const keepSkipped of [false, true]) {
        const tokens = [expected.tokenize(text, { keepSkipped })];
        for (const actual of lexers)
          expect(firstDifference(tokens, actual.batches(text, { keepSkipped }))).toBeUndefined();
      }
    }
  });
});

describe('who takes the tokens', () => {
  const quoted = defineLexer({
    tokens: { marker: '@', string: /"[^"]*"/, number: /\d+/, comma: ',' },
  });

  test('the lanes, even where half of their guesses begin inside a string', async () => {
    expect(await shareOfLanes(quoted, shuffled(['"some text",', '12,']))).toBeGreaterThan(0.9);
  });

  test('the lanes, where many of them begin inside a number', async () => {
    const spec = defineLexer({
      tokens: { marker: '@', string: /"[^"]*"/, number: /\d+\.\d+/, comma: ',' },
    });
    expect(await shareOfLanes(spec, shuffled(['1.5,', '22.5,'], 200_000))).toBeGreaterThan(0.97);
  });

  test('the lanes, across pushes and pops, and in the mode that a scan stays in', async () => {
    const marker = '@';
    const tagged = defineLexer({
      tokens: {
        marker,
        word: /[a-z]+/,
        open: { match: '<', push: 'tag' },
        rest: { match: '!', mode: 'rest' },
      },
      modes: {
        tag: { number: /\d+/, close: { match: '>', pop: true } },
        rest: { marker, sign: /[^@]/ },
      },
    });
    expect(await shareOfLanes(tagged, `!${shuffled(['<', 'a', '1'], 900_000)}`)).toBeGreaterThan(
      0.85,
    );
    // Half of these tokens change mode, and keep their type.
    expect(await shareOfLanes(tagged, shuffled(['ab<12>', 'c<3>']))).toBeGreaterThan(0.4);
  });

  test('the lanes, in words past ASCII', async () => {
    const spec = defineLexer({ tokens: { marker: '@', word: /\p{L}+/u, other: /[^@]/u } });
    expect(await shareOfLanes(spec, shuffled([...'é語я 、、'], 400_000))).toBeGreaterThan(0.85);
  });

  test('`code`, where tokens are long', async () => {
    expect(await shareOfLanes(quoted, `"${'a'.repeat(200)}",`.repeat(5000))).toBeLessThan(0.1);
  });

  test('`code`, where the input is short', async () => {
    expect(await shareOfLanes(quoted, '1,'.repeat(500))).toBe(0);
  });

  test('the lanes again, once tokens are short', async () => {
    const input = `"${'a'.repeat(200)}",`.repeat(1000) + '1,'.repeat(500_000);
    expect(await shareOfLanes(quoted, input)).toBeGreaterThan(0.85);
  });
});

test('a window that has grown past 4 MB gives the same tokens', async () => {
  const lengths = [1, 7, 8, 55, 56, 57, 63, 64, 65, 130];
  const names = shuffled(lengths.map((length) => `${'a'.repeat(length)} b c `));
  // The comment is never closed, so the window has to hold all that follows.
  const input = `${names.slice(0, 200_000)}/* ${names}`;
  const [table, code] = [await compile(c, { layout: 'table' }), await compile(c)];
  const batchesOf = ({ wasm }) => loadWarm(wasm).batches(input);
  expect(input.length).toBeGreaterThan(2 ** 22);
  expect(firstDifference(batchesOf(table), batchesOf(code))).toBeUndefined();
});

test('an error token may end exactly where the input does', async () => {
  const lexer = loadWarm((await compile(json, { layout: 'lanes' })).wasm);
  expect(Array.from(lexer.tokenize('1🦊'), ({ type }) => type)).toEqual(['number', 'error']);
});

test('a spec that gains nothing is told so, and gets `code`', async () => {
  const spec = defineLexer({ tokens: { a: /a(?=b+c)/ } });
  const { wasm, diagnostics } = await compile(spec, { layout: 'lanes' });
  expect(diagnostics.map(({ code }) => code)).toContain('lanes-unused');
  expect(wasm).toEqual((await compile(spec)).wasm);
});
