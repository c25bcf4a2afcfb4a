// Split matches, delimiters and waiting pushes, where they meet the runtime: across inputs, chunks
// and batches, under steering, and on hostile input.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer, fallback } from 'wasmlex';
import { type Cursor, type Lexer, loadSync } from 'wasmlex/runtime';
import { elements, shell } from '../rule-cases.js';
import { planSpec } from '../../src/pipeline.js';
import { build } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import type { LooseDefinition } from '../support/grammar-of.js';
import { javascriptSplit } from '../support/javascript-scan.js';
import { textsOf } from '../support/random-inputs.js';
import { BMP_ATOMS } from '../support/random-regexps.js';
import { splitRules } from '../support/random-splits.js';
import { spansOf } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { inTime } from '../support/time-limit.js';
import { loadTiny } from '../support/tiny.js';
import { chunksOf, lexerOf, scanBy, shown, WAY_NAMES, wasmOf } from './support.js';

const [inShell, inElements] = [await lexerOf(shell), await lexerOf(elements)];

function restOf(cursor: Cursor): string[] {
  const rest = [];
  while (cursor.next()) rest.push(`${cursor.type} ${cursor.text}`);
  return rest;
}

test('a module splits a match as RegExp does, in its code and in the general run', async () => {
  const rules = fc.oneof(
    ...[false, true].map((fancy) =>
      splitRules({ flags: ['', 'm'], atoms: BMP_ATOMS, lazy: fancy, assertions: fancy }, [
        'p',
        'q',
      ]),
    ),
  );
  const text = textsOf([...'cc A\néü€']).map((it) => it.slice(0, 24));
  const samples = fc.tuple(
    fc.array(rules, { minLength: 6, maxLength: 6 }),
    fc.array(text, { minLength: 6, maxLength: 6 }),
  );
  // Each rule has a mode, so that one module serves for several.
  const property = fc.asyncProperty(samples, async ([rules, inputs]) => {
    const modes = Object.fromEntries(rules.map((match, index) => [`mode${index}`, { match }]));
    const wasm = await build(defineLexer({ tokens: {}, modes }), 'code');
    const lexers = [loadSync(wasm), loadTiny(wasm, 3)];
    for (const [index, rule] of rules.entries()) {
      for (const input of inputs) {
        const expected = javascriptSplit(rule, input);
        for (const lexer of lexers)
          expectSameTokens(spansOf(lexer.tokenize(input, { mode: `mode${index}` })), expected);
      }
    }
  });
  await fc.assert(property, fuzz(10));
});

test('a group whose end is sought from the end of the match lies where RegExp has it', async () => {
  const patterns = [
    /(.*) a=(a+);/,
    /(.*?) (a*) (=?);/,
    /(.+)[ =](a|a a)?;/,
    /([^;]*)(?: (a+))?;/,
    /a(.*?)=([^=]*)$/,
  ];
  const rules = patterns.map((match) => ({
    match,
    split: ['p', 'q', 'p'].slice(0, new RegExp(`${match.source}|`).exec('')!.length - 1),
  }));
  const modes = Object.fromEntries(rules.map((match, index) => [`mode${index}`, { match }]));
  const spec = defineLexer({ tokens: {}, modes });
  const { plan } = await planSpec(spec, { layout: 'code' });
  const counts = plan.splits!.splits.map(
    ({ blocks }) => blocks!.find((it) => it.lastStops)?.lastStops,
  );
  expect(counts).toEqual([1, 2, 2, 2, 1]);

  const lexer = loadSync(await build(spec, 'code'));
  const unit = fc.constantFrom(' ', ' ', 'a', '=', ' a=a', ' a =', 'é', ';', ';\n', 'a'.repeat(15));
  const property = fc.property(fc.string({ unit, maxLength: 12 }), (input) => {
    for (const [index, rule] of rules.entries()) {
      const found = spansOf(lexer.tokenize(input, { mode: `mode${index}` }));
      expectSameTokens(found, javascriptSplit(rule, input));
    }
  });
  fc.assert(property, fuzz(300));
});

describe('between two tokens of one match', async () => {
  const wasm = await wasmOf({
    tokens: {
      call: { match: /(\w+)\((\w*)\)/, split: ['name', 'argument'], skip: true, push: 'inner' },
      sign: /[()]/,
      word: /\w+/,
    },
    modes: { inner: { inner: /./ } },
  });
  const afterName = (lexer: Lexer = loadSync(wasm)) => {
    const cursor = lexer.cursor('f(x)y');
    cursor.next();
    return cursor;
  };

  test('the mode is still the old one, and `restore` returns to the rest of the match', () => {
    const cursor = afterName(loadTiny(wasm, 1));
    const saved = cursor.save();
    for (let round = 0; round < 2; round++, cursor.restore(saved)) {
      expect(cursor.mode).toBe('main');
      expect(restOf(cursor)).toEqual(['argument x', 'inner y']);
    }
  });

  test.each<[string, (cursor: Cursor) => void]>([
    ['setMode', (cursor) => cursor.setMode('main')],
    ['pushMode', (cursor) => cursor.pushMode('main')],
    ['popMode', (cursor) => cursor.popMode()],
    ['seek', (cursor) => cursor.seek(cursor.end)],
  ])('%s drops the rest of it, and its change of mode', (_, steer) => {
    const cursor = afterName();
    steer(cursor);
    expect(restOf(cursor)).toEqual(['sign (', 'word x', 'sign )', 'word y']);
  });
});

test('`endState` carries delimiters and waiting pushes, from strings to bytes', () => {
  const first = inShell.tokenize('<<É <<B');
  const second = inShell.tokenize(Buffer.from('\nB\n'), { state: first.endState });
  expect(shown(second)).toEqual(['newline \n', 'text B\n']);
  const third = inShell.tokenize('É\nÉ\nB\na', { state: second.endState });
  expect(shown(third)).toEqual(['closer É\n', 'text É\n', 'closer B\n', 'name a']);
});

test('states are equal only if their delimiters and waiting pushes are', () => {
  const stateAfter = (text: string) => inShell.tokenize(text).endState;
  const texts = ['', '<<A', '<<B', '<<A <<B', '<<A\n', '<<B\n', '<<A <<B\n', '<<A <<AA\n'];
  for (const left of texts) {
    for (const right of texts)
      expect(stateAfter(left).equals(stateAfter(`<<X\nX\n${right}`))).toBe(left === right);
  }
});

test("a caller's push hides the delimiter, and its pop removes one", () => {
  const cursor = inElements.cursor('<a><b></b></a></a>');
  cursor.next();
  cursor.next();
  const saved = cursor.save();
  cursor.pushMode('main');
  expect(cursor.peek()).toBe('stray');
  cursor.popMode();
  expect(cursor.peek()).toBe('close');
  cursor.popMode();
  expect(restOf(cursor)).toEqual(['stray </b>', 'close </a>', 'stray </a>']);
  cursor.restore(saved);
  expect(restOf(cursor)).toEqual(['close </b>', 'close </a>', 'stray </a>']);
});

test('each of many levels keeps its own delimiter, through every way in', () => {
  const names = Array.from(
    { length: 40_000 },
    (_, level) => 'x'.repeat(level % 200 ? 0 : 240) + level,
  );
  const opened = names.map((name, level) => `<${name}>${level % 3 ? '' : '('}`);
  const closed = names.map((name, level) => `${level % 3 ? '' : ')'}</${name}>`);
  const input = opened.join('') + closed.reverse().join('');
  for (const way of WAY_NAMES) {
    const types = scanBy(way, inElements, input, {}, [5000]).map(({ type }) => type);
    expect(types.filter((type) => type === 'close').length, way).toBe(names.length);
  }
});

test('matches that give more tokens than they have bytes fill batch after batch', async () => {
  const lexer = await lexerOf({ tokens: { x: { match: /()()a()/, split: ['p', 'q', 'r'] } } });
  const kinds = lexer.tokenize('a'.repeat(400_000)).kinds;
  expect(kinds.length).toBe(1_600_000);
  expect(kinds.findIndex((kind, index) => kind !== [2, 3, 1, 4][index % 4])).toBe(-1);
});

const LENGTH = 300_000;
const remembering = (body: LooseDefinition['tokens']) => ({
  tokens: { open: { match: /<(\w+)>/, push: 'body', remember: true } },
  modes: { body },
});

// prettier-ignore
const HOSTILE: [name: string, definition: LooseDefinition, input: string, tokenCount: number][] = [
  ['groups that move at every character', { tokens: { x: { match: /(.*),(.*),(.*);/, split: ['p', 'q', 'r'] } } }, `${','.repeat(LENGTH)};`, 6],
  ['groups that the end of the input decides', { tokens: { x: { match: /(a)(?=a*b)()|(a)()/, split: ['p', 'q', 'r', 's'] } } }, 'a'.repeat(LENGTH / 2), LENGTH],
  ['a long match whose groups wait for a long lookahead', { tokens: { x: { match: /(a+)(?=b*c)|(a+)/, split: ['p', 'q'] }, b: /b+/ } }, 'a'.repeat(LENGTH) + 'b'.repeat(LENGTH), 2],
  ['split matches that read far in vain', { tokens: { x: { match: /(a)(b)(?:[ab]*c)?/, split: ['p', 'q'] }, y: /[ab]/ } }, 'ab'.repeat(LENGTH / 2), LENGTH],
  ['blanks before a delimiter', remembering({ close: { match: / *(a)/, recall: true }, text: { match: fallback } }), `<a>${' '.repeat(LENGTH)}ba`, 3],
  ['a delimiter that is followed far in vain', remembering({ close: { match: /(a)a*b/, recall: true }, a: 'a' }), `<a>${'a'.repeat(LENGTH)}`, LENGTH + 1],
  ['openers that look far ahead', { tokens: { x: { match: /(a)(?![^!]*!)/, remember: true, pop: true, push: 'main' } } }, 'a'.repeat(LENGTH / 3), LENGTH / 3],
  ['a rescan that releases its own push', { tokens: { a: { match: 'a', rescan: true, pop: true, push: 'main', pushAfter: 'a' } } }, 'a'.repeat(300), 300],
];

describe.each(HOSTILE)('in linear time: %s', async (_, definition, input, tokenCount) => {
  const lexer = await lexerOf(definition);

  test('in small chunks', () => {
    const streamed = inTime(() => {
      const stream = lexer.stream();
      let count = 0;
      for (const chunk of chunksOf(input, [16])) count += stream.write(chunk).length;
      return count + stream.end().length;
    });
    expect(streamed).toBe(tokenCount);
  });

  test('through a cursor that tries another mode at every fourth token, and goes back', () => {
    const counted = inTime(() => {
      const cursor = lexer.cursor(input);
      for (let count = 0; ; count++) {
        if (count % 4 === 1) {
          const saved = cursor.save();
          cursor.pushMode('main');
          cursor.restore(saved);
        }
        if (!cursor.next()) return count;
      }
    });
    expect(counted).toBe(tokenCount);
  });
});
