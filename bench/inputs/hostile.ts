// Inputs that are each the worst case for one part of a scanner, with the rules that make them so.
// The layout `lanes` speculates: it starts to scan in mid-input, as if a token began there.

import c from '../../examples/c.js';
import json from '../../examples/json.js';
import type { Spec } from '../../src/grammar/spec.js';
import { defineLexer } from '../../src/spec/define.js';
import { fill } from './generated.js';

export interface Attack {
  readonly spec: Spec;
  /** The spec in short, in Markdown. */
  readonly rules: string;
  /** The input and its aim, in Markdown. */
  readonly description: string;
  /** Makes the input: about `length` characters of ASCII. */
  text(length: number): string;
}

export const repeated = (piece: string, length: number): string =>
  piece.repeat(Math.ceil(length / piece.length));

export const nesting = defineLexer({
  tokens: { open: { match: '(', push: 'inside' } },
  modes: { inside: { open: { match: '(', push: 'inside' }, close: { match: ')', pop: true } } },
});

export const ATTACKS: Readonly<Record<string, Attack>> = {
  'open-comments': {
    spec: c,
    rules: 'C',
    description: '`/* /* /* …`; every attempt runs to the end and fails',
    text: (length) => repeated('/* ', length),
  },
  'long-backup': {
    spec: defineLexer({ tokens: { one: 'a', run: /a*b/ } }),
    rules: '`a`, `a*b`',
    description: '`aaa…`; every attempt runs to the end and fails',
    text: (length) => repeated('a', length),
  },
  'long-lookahead': {
    spec: defineLexer({ tokens: { one: /a(?=a*b)/, last: 'b' } }),
    rules: '`a(?=a*b)`, `b`',
    description: '`aaa…b`; every token looks ahead to the end',
    text: (length) => `${repeated('a', length)}b`,
  },
  'probe-each-round': {
    spec: defineLexer({ tokens: { run: /(?:(?!a.{20}a*b)a)+/ } }),
    rules: '`(?:(?!a.{20}a*b)a)+`',
    description: '`aaa…`; every character of one token runs a probe to the end',
    text: (length) => repeated('a', length),
  },
  'open-quotes': {
    spec: defineLexer({ tokens: { string: /(["'])(?:\\.|(?!\1).)*\1;/, one: /["\\]/ } }),
    rules: 'a string with a backreference',
    description: '`\\"\\"\\"…`; every quote opens a string that never ends',
    text: (length) => repeated('\\"', length),
  },
  'first-match': {
    spec: defineLexer({ matching: 'first', tokens: { run: /(?:a+)+b/, one: 'a' } }),
    rules: '`(?:a+)+b`, `a`, first match',
    description: '`aaa…`; the first rule reads to the end and fails, every time',
    text: (length) => repeated('a', length),
  },
  'short-backup': {
    spec: defineLexer({ tokens: { one: /[ab]/, word: /[ab][ab]c/ } }),
    rules: '`[ab]`, `[ab][ab]c`',
    description: 'random `a` and `b`; every token backs up',
    text: (length) => fill(length, (random) => random.word('a b')),
  },
  'mode-changes': {
    spec: nesting,
    rules: '`(` pushes, `)` pops',
    description: 'nested parentheses; every token changes mode',
    text: (length) =>
      fill(length, (random) => {
        const depth = 1 + random.below(6);
        return '('.repeat(depth) + ')'.repeat(depth);
      }),
  },
  quotes: {
    spec: json,
    rules: 'JSON',
    description: 'strings that hold JSON; a lane on the wrong side of a quote never fails',
    text: (length) =>
      fill(length, (random) => {
        const values = (): string => random.some(3, ',', () => random.word('1 25 null true []'));
        return `"${values()}"${values()}`;
      }),
  },
  triples: {
    spec: defineLexer({ tokens: { triple: /[a-z]{3}/ } }),
    rules: '`[a-z]{3}`',
    description: 'letters; a lane that starts out of step stays so',
    text: (length) => repeated('abc', length),
  },
  'huge-token': {
    spec: json,
    rules: 'JSON',
    description: 'one string, which outgrows any window',
    text: (length) => `"${repeated('lorem 1, ', length)}"`,
  },
};
