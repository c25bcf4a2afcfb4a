// Specs and inputs on which attempts read far in vain, so that the module has to remember them.

import fc from 'fast-check';
import { defineLexer } from 'wasmlex';

const rules = fc
  .shuffledSubarray(
    [
      /a*b/,
      /a(?=a*b)/,
      /[aé]+c/,
      /(?:aa)+c/,
      /c[^c]*c/,
      /é(?![aé]*b)/,
      /a{2,}é/,
      /(?:(?!a*b)[aé])+/,
    ],
    {
      minLength: 1,
      maxLength: 3,
    },
  )
  .map(([p, q = 'b', r = 'c']) => ({ p, q, r, one: /[aé]/ }));

export const farReaching = fc
  .tuple(rules, rules)
  .map(([tokens, inner]) => defineLexer({ tokens, modes: { inner } }));

const run = fc
  .tuple(fc.constantFrom('a', 'a', 'a', 'aé'), fc.nat(90), fc.constantFrom(...'bcé '))
  .map(([unit, count, end]) => unit.repeat(count) + end);

export const longRuns = fc
  .tuple(fc.array(run, { minLength: 1, maxLength: 3 }), fc.boolean())
  .map(([runs, asBytes]) => (asBytes ? new TextEncoder().encode(runs.join('')) : runs.join('')));
