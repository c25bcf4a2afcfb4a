// Edit a rule, and the tokens and the DFA follow.
// The longest match wins, and then the earliest rule:
// try moving `let` below `name`.

import { defineLexer } from 'wasmlex';

export default defineLexer({
  tokens: {
    space: { match: /[ \t\n]+/, skip: true },
    comment: { match: /#[^\n]*/, skip: true },
    let: 'let',
    name: /[a-z_]+/,
    number: /\d+(\.\d+)?/,
    operator: ['+', '-', '*', '**', '/', '='],
    bracket: /[()]/,
  },
});
