import { defineLexer, endOfInput, fallback, literals, startOfInput } from 'wasmlex';

const code = {
  space: { match: /\s/, skip: true },
  comment: { match: '/*', until: '*/', skip: true },
  raw: { match: /r(#*)"/, until: /"(#*)/ },
  ...literals(['if', 'else'], { notAfter: ['.'] }),
  name: /\p{L}+/u,
  number: /\d+(?:\.\d+)?/,
  regex: { match: /\/\w+\//, notAfter: ['name', ')'] },
  ...literals(['/', '.']),
  '(': { match: '(', push: 'inner' },
  ')': { match: ')', pop: true },
  open: { match: '"', rescan: true, push: 'opening' },
  error: { match: fallback },
} as const;

export default defineLexer({
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
  tokens: {
    newline: [
      { match: '\n', notAfter: ['newline', startOfInput] },
      { match: endOfInput, notAfter: ['newline', startOfInput] },
    ],
    ...code,
  },
  modes: {
    inner: code,
    opening: { quote: { match: '"', mode: 'string' } },
    string: { text: { match: fallback, more: true }, quote: { match: '"', pop: true } },
  },
});
