// Specs whose modes share most of their rules, as those of a real language do. Their conditions form
// families, so that a scanner seldom asks for the mode, and a steered cursor keeps its tokens.

import fc from 'fast-check';
import { defineLexer, endOfInput, literals } from 'wasmlex';
import type { Rules } from '../support/grammar-of.js';

const change = fc.constantFrom<object>(
  ...[{}, {}, {}, { pop: true }],
  ...['main', 'near', 'far'].flatMap((mode) => [{ mode }, { push: mode }]),
);

const shared = fc
  .array(change, { minLength: 5, maxLength: 5 })
  .map(([space, keyword, name, open, close]): Rules => ({
    space: { match: / +/, skip: true, ...space },
    if: { match: 'if', ...keyword },
    name: { match: /\p{L}+/u, ...name },
    open: { match: '(', ...open },
    close: { match: ')', ...close },
    ...literals(['+', '++', ',', ';']),
  }));

const own = fc
  .subarray<[string, Rules[string]]>([
    ['slash', '/'],
    ['regex', /\/[^/]*\//],
    ['comment', { match: /\/\/.*/, skip: true }],
    ['first', /^;+/m],
    ['kept', { match: '#', more: true }],
    ['a', 'a'],
    ['end', { match: endOfInput }],
  ])
  .map((entries) => Object.fromEntries(entries));

export const nearModes = fc.tuple(shared, own, own).map(([common, main, near]) =>
  defineLexer({
    tokens: { ...main, ...common },
    modes: {
      near: { ...near, ...common },
      far: { back: { match: ')', pop: true }, text: /[^)]+/ },
    },
  }),
);

export const nearInputs = fc
  .tuple(
    fc.array(fc.constantFrom('if', 'a', 'é', ...'   +,;;()/#\n'), { maxLength: 80, size: 'max' }),
    fc.boolean(),
  )
  .map(([parts, asBytes]) => (asBytes ? new TextEncoder().encode(parts.join('')) : parts.join('')));
