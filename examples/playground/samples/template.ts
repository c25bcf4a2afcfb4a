// Strings hold code that holds strings. Each mode has its
// own rules, and `push` and `pop` keep a stack of modes.

import { defineLexer } from 'wasmlex';

export default defineLexer({
  tokens: {
    space: { match: [/\s+/, /#.*/], skip: true },
    keyword: 'let',
    name: /\p{L}[\p{L}\d]*/u,
    number: /\d+/,
    operator: /[-+*/=(),]/,
    quote: { match: '"', push: 'string' },
    brace: { match: '}', pop: true },
  },
  modes: {
    string: {
      text: /[^"{]+/,
      brace: { match: '{', push: 'main' },
      quote: { match: '"', pop: true },
    },
  },
});
