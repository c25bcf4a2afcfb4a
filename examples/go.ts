// Go. It shows `after`: a line break is a semicolon if the token before it can end a statement.
//
// Such a semicolon has the type `;`, as a written one has. Its text is the line break, or a comment
// that contains one, or nothing at the end of the input.

import { defineLexer, endOfInput, literals } from 'wasmlex';

// prettier-ignore
const keywords = [
  'break', 'case', 'chan', 'const', 'continue', 'default', 'defer', 'else', 'fallthrough', 'for',
  'func', 'go', 'goto', 'if', 'import', 'interface', 'map', 'package', 'range', 'return', 'select',
  'struct', 'switch', 'type', 'var',
] as const;

// prettier-ignore
const operators = [
  '+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '&^', '+=', '-=', '*=', '/=', '%=', '&=', '|=',
  '^=', '<<=', '>>=', '&^=', '&&', '||', '<-', '==', '!=', '<', '<=', '>', '>=', '!', '~',
];

// prettier-ignore
const endsOfStatements = [
  'name', 'int', 'float', 'imaginary', 'rune', 'string', 'break', 'continue', 'fallthrough',
  'return', '++', '--', ')', ']', '}',
] as const;

const digits = String.raw`\d(?:_?\d)*`;
const hex = String.raw`[\dA-Fa-f](?:_?[\dA-Fa-f])*`;
const prefixed = `0[bB](?:_?[01])+|0[oO](?:_?[0-7])+|0[xX]_?${hex}`;
const float = [
  String.raw`(?:${digits}\.(?:${digits})?|\.${digits})(?:[eE][+-]?${digits})?`,
  `${digits}[eE][+-]?${digits}`,
  String.raw`0[xX](?:_?${hex}(?:\.(?:${hex})?)?|\.${hex})[pP][+-]?${digits}`,
].join('|');

export default defineLexer({
  tokens: {
    ';': [
      ';',
      { match: ['\n', /\/\*(?:(?!\*\/)[^\n])*\n[^]*?\*\//], after: endsOfStatements },
      { match: endOfInput, after: endsOfStatements },
    ],
    // A line break is matched alone, because a longer match would win over the semicolon.
    space: { match: [/[ \t\r]+/, '\n'], skip: true },
    comment: { match: [/\/\/[^\n]*/, /\/\*[^]*?\*\//], skip: true },
    ...literals(keywords),
    ...literals(['(', ')', '[', ']', '{', '}', ',', '.', '...', ':', '=', ':=', '++', '--']),
    operator: operators,
    name: /[\p{L}_][\p{L}\p{Nd}_]*/u,
    int: new RegExp(String.raw`${prefixed}|0(?:_?[0-7])*|[1-9](?:_?\d)*`),
    float: new RegExp(float),
    imaginary: new RegExp(`(?:${float}|${prefixed}|${digits})i`),
    rune: /'(?:[^'\\\n]|\\[^\n]\w*)'/,
    string: [/"(?:[^"\\\n]|\\[^\n])*"/, /`[^`]*`/],
  },
});
