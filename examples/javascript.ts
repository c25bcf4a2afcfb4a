// JavaScript. Templates nest through the mode stack. `/` begins a regular expression in the mode
// `main` and divides in `afterOperand`, and a parser has to choose: see javascript-tokens.ts.

import { defineLexer, literals } from 'wasmlex';

// prettier-ignore
const keywords = [
  'await', 'break', 'case', 'catch', 'class', 'const', 'continue', 'debugger', 'default', 'delete',
  'do', 'else', 'enum', 'export', 'extends', 'false', 'finally', 'for', 'function', 'if', 'import',
  'in', 'instanceof', 'new', 'null', 'return', 'super', 'switch', 'this', 'throw', 'true', 'try',
  'typeof', 'var', 'void', 'while', 'with', 'yield',
] as const;

// prettier-ignore
const operators = [
  '...', '<', '>', '<=', '>=', '==', '!=', '===', '!==', '+', '-', '*', '%', '**', '<<', '>>', '>>>',
  '&', '|', '^', '!', '~', '&&', '||', '??', '?', '=', '+=', '-=', '*=', '%=', '**=', '<<=', '>>=',
  '>>>=', '&=', '|=', '^=', '&&=', '||=', '??=',
];

const escape = String.raw`\\u(?:[\dA-Fa-f]{4}|\{[\dA-Fa-f]+\})`;
const name = String.raw`(?:[\p{ID_Start}$_]|${escape})(?:[\p{ID_Continue}$\u200c\u200d]|${escape})*`;

const regex = /\/(?!\*)(?:[^/\\[\r\n\u2028\u2029]|\\.|\[(?:[^\]\\\r\n\u2028\u2029]|\\.)*\])+\/\w*/;

const code = {
  space: { match: /\s+/, skip: true },
  comment: { match: [/\/\*[^]*?\*\//, /\/\/.*/], skip: true },
  ...literals(keywords),
  ...literals(['(', ')', '[', ']', ';', ',', ':', '.', '=>', '++', '--']),
  '?.': /\?\.(?!\d)/,
  operator: operators,
  // Every brace is stacked, so the one that closes `${` returns to its template.
  '{': { match: '{', push: 'main' },
  '}': { match: '}', pop: true },
  '`': { match: '`', push: 'template' },
  name: new RegExp(name, 'u'),
  privateName: new RegExp(`#${name}`, 'u'),
  number: [
    /(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d[\d_]*)?/i,
    /0[xX][\dA-Fa-f_]+n?|0[oO][0-7_]+n?|0[bB][01_]+n?|\d[\d_]*n/,
  ],
  string: [/"(?:[^"\\\r\n]|\\\r\n|\\[^])*"/, /'(?:[^'\\\r\n]|\\\r\n|\\[^])*'/],
} as const;

export default defineLexer({
  tokens: {
    ...code,
    hashbang: { match: /^#!.*/, skip: true },
    regex: { match: regex, mode: 'afterOperand' },
  },
  modes: {
    afterOperand: { ...code, division: { match: ['/', '/='], mode: 'main' } },
    template: {
      characters: /(?:[^`\\$]|\\[^]|\$(?!\{))+/,
      '${': { match: '${', push: 'main' },
      '`': { match: '`', pop: true },
    },
  },
});
