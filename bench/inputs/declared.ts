// The worst case of each field that lets a spec declare a whole language. Those of lookahead,
// backreferences and first match are among the attacks of hostile.ts.

import lua from '../../examples/lua.js';
import python from '../../examples/python.js';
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
