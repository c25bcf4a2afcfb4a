// The previous token, closers, fallbacks and indentation, where they meet the runtime: across inputs,
// chunks and batches, and on hostile input.

import { describe, expect, test } from 'vitest';
import { defineLexer, fallback } from 'wasmlex';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { lines } from '../declared-cases.js';
import { build } from '../support/builds.js';
import type { LooseDefinition } from '../support/grammar-of.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { inTime } from '../support/time-limit.js';
import { loadTiny } from '../support/tiny.js';
import { chunksOf, lexerOf, scanBy, shown, thrownBy, WAY_NAMES, wasmOf } from './support.js';

const typesOf = (tokens: Iterable<{ type: string }>) =>
  Array.from(tokens, ({ type }) => type).join(' ');
const indenting = await lexerOf(lines);

test('`endState` carries the previous token, and the levels before the closing dedents', () => {
  const first = indenting.tokenize('a\n  b\n    c');
  expect(typesOf(first)).toMatch(/name dedent dedent$/);
  const second = indenting.tokenize('\n', { state: first.endState });
  expect(typesOf(second)).toBe('newline dedent dedent');
  const third = indenting.tokenize('\n  d', { state: second.endState });
  expect(typesOf(third)).toBe('dedent name dedent');
});

test('a stream gives a closed token, a fallback and an indent as soon as they are sure', async () => {
  const tokens = {
    ...lines.tokens,
    raw: { match: /<(=*)/, until: /(=*)>/ },
    junk: { match: fallback },
  };
  const stream = (await lexerOf({ ...lines, tokens })).stream();
  const chunks = [' <==>', '=', '=>', '??', 'a', '\n'];
  expect(chunks.map((chunk) => shown(stream.write(chunk)))).toEqual([
    [],
    [],
    ['indent ', 'raw <==>==>'],
    [],
    ['junk ??'],
    ['name a', 'newline \n'],
  ]);
});

test('steering at an indent takes effect at the token after it', async () => {
  const cursor = (await lexerOf({ ...lines, modes: { raw: { text: /.+/ } } })).cursor('  a b');
  cursor.next();
  cursor.pushMode('raw');
  cursor.next();
  expect(cursor.text).toBe('a b');
});

test('a cursor goes back to an indent whose token has pushed modes over many calls', async () => {
  const [open, close] = [
    { match: '(', more: true, push: 'inner' },
    { match: ')', more: true, pop: true },
  ];
  const wasm = await wasmOf({
    indentation: lines.indentation,
    tokens: { ...lines.tokens, enter: { match: '[', skip: true, push: 'outer' } },
    modes: {
      outer: { open, group: ';', leave: { match: ']', pop: true } },
      inner: { open, close },
    },
  });
  const input = ` [${'(()'.repeat(999)}${')'.repeat(999)};]a`;
  const cursor = loadTiny(wasm, 16).cursor(input);
  cursor.next();
  const saved = cursor.save();
  for (let round = 0; round < 2; round++, cursor.restore(saved)) {
    const seen = [`${cursor.type} ${cursor.mode}`];
    while (cursor.next()) seen.push(`${cursor.type} ${cursor.mode}`);
    expect(seen).toEqual(['indent outer', 'group outer', 'leave main', 'name main', 'dedent main']);
  }
});

test.each(['code', 'lanes'] as const)(
  'indentation holds over many batches, built as %s',
  async (way) => {
    // Each line is at most one level deeper than the one before.
    const depths = [0];
    for (let i = 1; i < 30_000; i++) depths.push(Math.min(depths[i - 1] + 1, (i * i) % 23));
    const input = depths.map((depth) => `${'  '.repeat(depth)}a b\n`).join('');
    const expected = [...depths, 0].flatMap((depth, i) => [
      ...Array(Math.max(0, (depths[i - 1] ?? 0) - depth)).fill('dedent'),
      ...(depth > depths[i - 1] ? ['indent'] : []),
      ...(i < depths.length ? ['name', 'name', 'newline'] : []),
    ]);
    const lexer = loadSync(await build(defineLexer(lines), way));
    for (const name of WAY_NAMES) {
      const found = scanBy(name, lexer, input).map(({ type }) => type);
      expectSameTokens(found, expected, name);
    }
  },
);

test('indentation deeper than the limit throws, and the lexer still works', () => {
  const stream = indenting.stream();
  const tabs = Buffer.alloc(7000, '\t');
  const error = thrownBy(() => {
    for (let width = 1; width < 51_000; width++) {
      stream.write(tabs.subarray(0, width >> 3));
      stream.write(Buffer.from(`${' '.repeat(width & 7)}a\n`));
    }
  });
  expect(error.message).toContain('the depth of indentation passes the limit of 50000');
  expect(typesOf(indenting.tokenize(' a'))).toBe('indent name dedent');
});

const LENGTH = 1_000_000;
const stairs = (count: number) =>
  Array.from({ length: count }, (_, i) => `${' '.repeat(i)}a\n`).join('');
const withLines = (tokens: LooseDefinition['tokens']) => ({
  ...lines,
  tokens: { ...lines.tokens, ...tokens },
});

// prettier-ignore
const HOSTILE: [name: string, definition: LooseDefinition, input: string, tokenCount: number][] = [
  ['openers with no closer', { tokens: { x: { match: /r(#*)"/, until: /"(#*)!/ } } }, 'r#"'.repeat(LENGTH / 4), 1],
  ['a closer that reads far in vain', { tokens: { x: { match: '<', until: /a+b|>/ } } }, `<${'a'.repeat(LENGTH)}>`, 1],
  ['closers that each look far ahead', { tokens: { x: { match: /<(a)/, until: /(a)(?![^!]*!)/ } } }, '<aa'.repeat(LENGTH / 4), LENGTH / 4],
  ['blanks before a closer', { tokens: { x: { match: /<(a)/, until: / *(a)/ } } }, `<a${' '.repeat(LENGTH)}ba`, 1],
  ['a fallback over failing attempts', { tokens: { run: /a+b/, x: { match: fallback } } }, 'a'.repeat(LENGTH), 1],
  ['fallbacks before a long match that is never taken',
    { tokens: { long: /a[^]*/, x: { match: fallback, mode: 'm' } }, modes: { m: { a: { match: 'a', mode: 'main' } } } }, 'xa'.repeat(LENGTH / 2), LENGTH],
  ['measured tokens on one line', withLines({ newline: ';' }), 'a;'.repeat(LENGTH / 2), LENGTH],
  ['measured blanks', withLines({ blank: ' ' }), ' '.repeat(LENGTH), LENGTH + 2],
  ['a long line under many levels', lines, stairs(1000) + ' '.repeat(999) + 'a '.repeat(LENGTH / 4), 3998 + LENGTH / 4],
];

describe.each(HOSTILE)('in linear time: %s', async (_, definition, input, tokenCount) => {
  const lexer: Lexer = await lexerOf(definition);

  test('at once, and in small chunks', () => {
    expect(inTime(() => lexer.tokenize(input).length)).toBe(tokenCount);
    const streamed = inTime(() => {
      const stream = lexer.stream();
      let count = 0;
      for (const chunk of chunksOf(input, [16])) count += stream.write(chunk).length;
      return count + stream.end().length;
    });
    expect(streamed).toBe(tokenCount);
  });

  test('through a cursor that looks ahead and is steered', () => {
    const counted = inTime(() => {
      const cursor = lexer.cursor(input);
      let count = 0;
      for (; ; count++) {
        const saved = cursor.save();
        cursor.next();
        cursor.restore(saved);
        if (count % 4 === 0) {
          cursor.pushMode('main');
          cursor.popMode();
        }
        if (!cursor.next()) return count;
      }
    });
    expect(counted).toBe(tokenCount);
  });
});
