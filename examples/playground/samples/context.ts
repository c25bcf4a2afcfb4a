// What other lexers leave to your code is declared here:
// indentation, raw strings, and a `/` that depends on
// the token before it.

import { defineLexer, literals, startOfInput } from 'wasmlex';

export default defineLexer({
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
  tokens: {
    newline: { match: '\n', notAfter: ['newline', startOfInput] },
    space: { match: [/ +/, '\n'], skip: true },
    ...literals(['if', ':', '=', '/']),
    name: /\p{L}+/u,
    regex: { match: /\/[^/\n]+\//, notAfter: ['name'] },
    raw: { match: /r(#*)"/, until: /"(#*)/ },
  },
});
