import { defineLexer, fallback, literals } from 'wasmlex';

const code = {
  space: { match: /[ \r]+/, skip: true },
  comment: { match: '/*', until: '*/', unclosed: 'openComment', trivia: true },
  number: { match: /(\d+)\.(\d+)/, split: ['whole', 'fraction'] },
  ...literals(['if', 'else'], { notAfter: ['.'] }),
  name: /\p{L}+/u,
  '.': '.',
  newline: '\n',
} as const;

export default defineLexer({
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent', tabWidth: 4 },
  tokens: [
    code,
    {
      opener: { match: /\{(\w+)/, push: 'body', remember: true, pushAfter: 'newline' },
      '(': { match: '(', push: 'main' },
      ')': { match: ')', pop: true },
    },
  ],
  modes: {
    body: { closer: { match: /\}(\w+)/, recall: true, pop: true }, text: { match: fallback } },
  },
});
