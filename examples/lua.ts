// Lua 5.4. It shows `until`: a long bracket such as `[==[` is closed only by one with as many `=`.

import { defineLexer, literals } from 'wasmlex';

// prettier-ignore
const keywords = [
  'and', 'break', 'do', 'else', 'elseif', 'end', 'false', 'for', 'function', 'goto', 'if', 'in',
  'local', 'nil', 'not', 'or', 'repeat', 'return', 'then', 'true', 'until', 'while',
] as const;

// prettier-ignore
const operators = [
  '+', '-', '*', '/', '//', '%', '^', '#', '&', '~', '|', '<<', '>>', '..', '==', '~=', '<', '>',
  '<=', '>=',
];

export default defineLexer({
  tokens: {
    space: { match: /[ \t\n\v\f\r]+/, skip: true },
    comment: [
      { match: /--\[(=*)\[/, until: /\](=*)\]/, skip: true },
      // A rule competes by its `match` alone, so without the lookahead this one would be longer.
      { match: /--(?!\[=*\[)[^\r\n]*/, skip: true },
    ],
    hashbang: { match: /^#[^\r\n]*/, skip: true },
    ...literals(keywords),
    ...literals(['(', ')', '{', '}', '[', ']', ';', ':', '::', ',', '.', '...', '=']),
    operator: operators,
    name: /[A-Za-z_]\w*/,
    number: [
      /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i,
      /0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d+)?/i,
    ],
    string: [
      // `\z` takes the white space after it, line breaks too.
      /"(?:[^"\\\r\n]|\\(?:z[ \t\n\v\f\r]*|\r\n|\n\r|[^]))*"/,
      /'(?:[^'\\\r\n]|\\(?:z[ \t\n\v\f\r]*|\r\n|\n\r|[^]))*'/,
      { match: /\[(=*)\[/, until: /\](=*)\]/ },
    ],
  },
});
