// Python, with the tokens of `tokenize` in CPython 3.11: a keyword is a name, and an f-string is one
// string. It shows `indentation`, and line breaks that count only after a token and outside brackets.
//
// It differs where a form feed or a backslash stands in a line's indentation, which here ends at the
// first character that is no space or tab.

import { defineLexer, endOfInput, literals, startOfInput } from 'wasmlex';

// prettier-ignore
const operators = [
  '+', '-', '*', '/', '//', '%', '**', '@', '<<', '>>', '&', '|', '^', '~', '<', '>', '<=', '>=',
  '==', '!=', '+=', '-=', '*=', '/=', '//=', '%=', '**=', '@=', '<<=', '>>=', '&=', '|=', '^=', ':=',
];

const digits = String.raw`\d(?:_?\d)*`;
const exponent = `e[+-]?${digits}`;
const float = String.raw`(?:${digits}\.(?:${digits})?|\.${digits})(?:${exponent})?|${digits}${exponent}`;

/** The short and the long string that use this quote. */
function strings(quote: string): RegExp[] {
  const short = String.raw`${quote}(?:[^${quote}\\\n]|\\\r\n|\\[^])*${quote}`;
  const long = String.raw`${quote}{3}(?:${quote}{0,2}(?:[^${quote}\\]|\\[^]))*${quote}{3}`;
  return [short, long].map((body) => new RegExp(`(?:[bfru]|[bf]r|r[bf])?${body}`, 'i'));
}

const lineBreak = /\r?\n/;

const code = {
  space: { match: [/[ \t\f]+/, /\\\r?\n/], skip: true },
  comment: { match: /#[^\r\n]*/, skip: true },
  /** A line break that ends no statement. */
  nl: { match: lineBreak, skip: true },
  ...literals(['(', '[', '{'], { push: 'brackets' }),
  ...literals([')', ']', '}'], { pop: true }),
  ...literals([',', ':', ';', '.', '...', '=', '->']),
  operator: operators,
  name: /[\p{XID_Start}_]\p{XID_Continue}*/u,
  number: [
    /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|0(?:_?0)*|[1-9](?:_?\d)*/i,
    new RegExp(`(?:${float})j?|${digits}j`, 'i'),
  ],
  string: [...strings('"'), ...strings("'")],
} as const;

export const rules = {
  tokens: {
    newline: [
      { match: lineBreak, notAfter: ['newline', startOfInput] },
      { match: endOfInput, notAfter: ['newline', startOfInput] },
    ],
    ...code,
  },
  // With no `newline` between brackets, no line there is measured.
  modes: { brackets: code },
} as const;

export default defineLexer({
  ...rules,
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
});
