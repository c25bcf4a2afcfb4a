// A cursor looks at a long token in one mode, and then takes a short one in another. Quadratic time
// would run for minutes on these inputs, and `inTime` stops it.

import { describe, expect, test } from 'vitest';
import { fallback } from 'wasmlex';
import type { Cursor } from 'wasmlex/runtime';
import type { Rules } from '../support/grammar-of.js';
import { inTime } from '../support/time-limit.js';
import { lexerOf } from './support.js';

const COUNT = 100_000;
const LENGTH = 10_000_000;
const string = /"(?:[^"\\]|\\.)*"/;

/** After each of the first `COUNT` repeats of a unit, the rules give a token of the type `long`. */
const CASES: [name: string, rules: Rules, unit: string, end: string][] = [
  ['a string', { long: string }, '"\\', '"" '],
  ['a string past ASCII', { long: string }, '"🦊\\', '"" '],
  ['a word', { long: /[a-z]+/ }, 'a', ' '],
  ['a skipped comment', { comment: { match: /#.*\n/, skip: true }, long: 'x' }, '#', '\nx'],
  ['a closer', { long: { match: '<', until: '-->' } }, '<', '-->'],
  ['a closer that keeps nearly coming', { long: { match: '<', until: '-->' } }, '<-', '-->'],
  ['a closer with a group', { long: { match: /<(=*)/, until: />(=*)>/ } }, '<=', '>=>'],
  ['a fallback', { tag: '{{', long: { match: fallback } }, 'a{', 'a{{'],
  ['skipped matches', { blank: { match: 'a', skip: true }, long: 'x' }, 'a', 'x'],
  ['matches that `more` keeps', { part: { match: 'é', more: true }, long: 'x' }, 'é', 'x'],
];

/** Each gives the type of the next token, and leaves the cursor where it was. */
const LOOKS: Record<string, (cursor: Cursor) => string | undefined> = {
  peek: (cursor) => cursor.peek(),
  'a peek past the end': (cursor) => cursor.peek(4) ?? cursor.peek(),
  restore(cursor) {
    const saved = cursor.save();
    const { type } = (cursor.next(), cursor);
    cursor.restore(saved);
    return type;
  },
};

describe.each(CASES)('%s', async (name, tokens, unit, end) => {
  const lexer = await lexerOf({ tokens, modes: { raw: { unit } } });
  const input = unit.repeat(LENGTH / unit.length) + end;

  test.each(name === 'a string' ? Object.keys(LOOKS) : ['peek'])(
    'by %s, with other scans in between',
    (look) => {
      let right = 0;
      inTime(() => {
        const cursor = lexer.cursor(input, { mode: 'raw' });
        for (let count = 0; count < COUNT && cursor.next(); count++) {
          cursor.setMode('main');
          if (LOOKS[look](cursor) === 'long') right++;
          cursor.setMode('raw');
          if (count % 100 === 99) lexer.tokenize(end);
        }
      });
      expect(right).toBe(COUNT);
    },
  );
});
