// The worst case of each field that lets a spec declare a whole language. Those of lookahead,
// backreferences and first match are among the attacks of hostile.ts.

import lua from '../../examples/lua.js';
import python from '../../examples/python.js';
import shell from '../../examples/shell.js';
import { defineLexer, fallback } from '../../src/spec/define.js';
import { fill } from './generated.js';
import { type Attack, repeated } from './hostile.js';

export const DECLARED_ATTACKS: Readonly<Record<string, Attack>> = {
  after: {
    spec: defineLexer({
      tokens: {
        again: { match: 'a', after: ['b'] },
        b: { match: 'b', notAfter: ['b'] },
        other: /[ab]/,
      },
    }),
    rules: '`a` after `b`, `b` not after `b`, `[ab]`',
    description: 'random `a` and `b`; the previous token decides every token',
    text: (length) => fill(length, (random) => random.word('a b')),
  },
  'combined-changes': {
    spec: defineLexer({
      tokens: { open: { match: '(', mode: 'main', push: 'inside' } },
      modes: {
        inside: {
          open: { match: '(', mode: 'inside', push: 'inside' },
          comma: { match: ',', pop: true, mode: 'inside', push: 'inside' },
        },
      },
    }),
    rules: '`(` sets the mode and pushes, `,` pops too',
    description: 'random `(` and `,`; every token changes the mode twice or more',
    text: (length) => `(${fill(length, (random) => random.word('( ,'))}`,
  },
  rescan: {
    spec: defineLexer({
      tokens: { enter: { match: /a+/, rescan: true, push: 'inside' } },
      modes: { inside: { one: { match: 'a', pop: true } } },
    }),
    rules: '`a+` is scanned again, in a mode that takes one `a`',
    description: '`aaa…`; every token first matches to the end',
    text: (length) => repeated('a', length),
  },
  fallback: {
    spec: defineLexer({ tokens: { run: /a*b/, text: { match: fallback } } }),
    rules: '`a*b`, a fallback',
    description: '`aaa…`; at every place, the other rule reads to the end and fails',
    text: (length) => repeated('a', length),
  },
  until: {
    spec: defineLexer({ tokens: { quoted: { match: /<(\w+)>/, until: /(\w+)>/ } } }),
    rules: '`<(\\w+)>` until `(\\w+)>`',
    description:
      'a delimiter of 255 `a`, and then `aaa…`; all but the end of a closer is everywhere',
    text: (length) => `<${'a'.repeat(255)}>${repeated('a', length)}>`,
  },
  'until-unclosed': {
    spec: lua,
    rules: 'Lua',
    description: '`[=[]][=[]]…`; no opener has a closer',
    text: (length) => repeated('[=[]]', length),
  },
  unclosed: {
    spec: defineLexer({ tokens: { block: { match: /<(=+)/, until: /(=+)>/, unclosed: 'open' } } }),
    rules: '`<(=+)` until `(=+)>`, with `unclosed`',
    description: '`<==<==…`; no opener has a closer',
    text: (length) => repeated('<==', length),
  },
  trivia: {
    spec: defineLexer({
      tokens: {
        comment: { match: '#', trivia: true },
        again: { match: 'a', after: ['b'] },
        b: /[ab]/,
      },
    }),
    rules: '`#` is trivia, `a` after `b`, `[ab]`',
    description: 'random `#`, `a` and `b`; the token that decides may be far back',
    text: (length) => fill(length, (random) => random.word('# # a b')),
  },
  'split-ambiguous': {
    spec: defineLexer({ tokens: { all: { match: /(.*),(.*),(.*);/, split: ['a', 'b', 'c'] } } }),
    rules: '`(.*),(.*),(.*);` with `split`',
    description: '`,,,…;` as one match; every character moves each group',
    text: (length) => `${repeated(',', length)};`,
  },
  'split-lookahead': {
    spec: defineLexer({ tokens: { x: { match: /(a)(?=a*b)|(a)/, split: ['before', 'other'] } } }),
    rules: '`(a)(?=a*b)` or `(a)`, with `split`',
    description: '`aaa…`; for every token, the end of the input decides the group',
    text: (length) => repeated('a', length),
  },
  recall: {
    spec: defineLexer({
      tokens: { open: { match: /<(\w+)>/, push: 'body', remember: true } },
      modes: {
        body: { close: { match: /(\w+)>/, recall: true, pop: true }, text: { match: fallback } },
      },
    }),
    rules: '`<(\\w+)>` is remembered, `(\\w+)>` recalls it, a fallback',
    description:
      'a delimiter of 255 `a`, and then `aaa…`; all but the end of a match is everywhere',
    text: (length) => `<${'a'.repeat(255)}>${repeated('a', length)}>`,
  },
  remember: {
    spec: defineLexer({
      tokens: {
        open: { match: /<(\w+)/, push: 'main', remember: true },
        close: { match: />(\w+)/, recall: true, pop: true },
      },
    }),
    rules: '`<(\\w+)` is remembered, `>(\\w+)` recalls it',
    description: '`<abc<abc…>abc>abc…`; every token opens or closes a level with a delimiter',
    text: (length) => '<abc'.repeat(length / 8) + '>abc'.repeat(length / 8),
  },
  pushAfter: {
    spec: shell,
    rules: 'shell',
    description: 'lines with 64 here-documents each, all of them empty',
    text: (length) => repeated(`${'<<A '.repeat(64)}\n${'A\n'.repeat(64)}`, length),
  },
  indentation: {
    spec: python,
    rules: 'Python',
    description: 'lines of one letter; nearly every one opens or closes levels',
    text: (length) =>
      fill(length, (random) => {
        const widths = Array.from({ length: 2 + random.below(6) }, (_, width) => width);
        return widths.map((width) => `${' '.repeat(width)}a\n`).join('');
      }),
  },
};
