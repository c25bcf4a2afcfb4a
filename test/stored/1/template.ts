import { defineLexer, endOfInput, literals } from 'wasmlex';

export default defineLexer({
  tokens: {
    space: { match: /\s+/, skip: true },
    comment: { match: /\/\*[^]*?\*\//, skip: true },
    ...literals(['if', 'else'], { ignoreCase: true }),
    call: /\p{L}+(?= *\()/u,
    name: /\p{L}+/u,
    number: /\d+(?:\.\d+)?/,
    operator: ['/', '*', '(', ')', '.'],
    open: { match: '"', push: 'string' },
    close: { match: '}', pop: true },
  },
  modes: {
    string: {
      piece: { match: /[^"{]+/, more: true },
      open: { match: '{', push: 'main' },
      close: { match: '"', pop: true },
      unclosed: { match: endOfInput },
    },
  },
});
