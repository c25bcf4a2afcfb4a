// JavaScript, with templates and regular expressions, and no code in the caller.
//
// A `/` divides after an operand, and begins a regular expression elsewhere. The previous token
// mostly tells which, but `)` and `}` don't: compare `if (a) /b/.test(c)` with `f(a) / b`. What they
// close is known where it opens, so the opening bracket chooses the mode that its pop returns to.
//
// Only a parser can decide the rest. This spec takes:
// - the input for a script. A module has no HTML-like comments, and `a<!--b` compares there.
// - `await` and `yield` for keywords. Where they are names, a `/` after them divides.
// - a line break for white space. It can also end a statement where the next token would not fit,
//   as before the regular expressions of `let a⏎/b/` and `return⏎{}⏎/b/`.
// - `async function` for a declaration, so that a `/` after its body does not divide.

import { defineLexer, literals, startOfInput } from 'wasmlex';

// prettier-ignore
const keywords = [
  'break', 'case', 'catch', 'const', 'continue', 'debugger', 'default', 'delete', 'do', 'else',
  'enum', 'export', 'extends', 'false', 'finally', 'for', 'if', 'import', 'in', 'instanceof', 'new',
  'null', 'return', 'super', 'switch', 'this', 'throw', 'true', 'try', 'typeof', 'var', 'void',
  'while', 'with', 'yield',
] as const;
/** These keywords begin a declaration where a statement may begin, and an operand elsewhere. */
const definers = ['function', 'class'] as const;

// prettier-ignore
const operators = [
  '...', '<', '>', '<=', '>=', '==', '!=', '===', '!==', '+', '-', '*', '/', '%', '**', '++', '--',
  '<<', '>>', '>>>', '&', '|', '^', '!', '~', '&&', '||', '??', '=', '+=', '-=', '*=', '/=', '%=',
  '**=', '<<=', '>>=', '>>>=', '&=', '|=', '^=', '&&=', '||=', '??=',
];

const escape = String.raw`\\u(?:[\dA-Fa-f]{4}|\{[\dA-Fa-f]+\})`;
const name = String.raw`(?:[\p{ID_Start}$_]|${escape})(?:[\p{ID_Continue}$\u200c\u200d]|${escape})*`;
const regex = /\/(?!\*)(?:[^/\\[\r\n\u2028\u2029]|\\.|\[(?:[^\]\\\r\n\u2028\u2029]|\\.)*\])+\/\w*/;

// `-->` begins a comment if only white space and comments stand before it on its line.
const lineBreak = String.raw`[\n\r\u2028\u2029]`;
const inComment = String.raw`(?:[^*]|\*+[^*/])*`;
const sameLine = String.raw`(?:(?!${lineBreak})\s|/\*(?:(?!\*/).)*\*/)*`;
const endsLine = String.raw`\s*${lineBreak}|/\*(?:(?!\*/).)*${lineBreak}${inComment}\*+/`;
const htmlClose = new RegExp(`(?:^|${endsLine})${sameLine}-->.*`);

const DOTS = ['.', '?.'] as const;
const CLOSERS = [')', '}'] as const;
// prettier-ignore
const OPERANDS = [
  'name', 'privateName', 'number', 'string', 'regex', 'this', 'super', 'null', 'true', 'false', ']',
  '`', 'postfix',
] as const;
/** After these a `{` opens a block or a body, wherever it stands. */
const BEFORE_BODY = [...OPERANDS, ...CLOSERS, '=>', 'class'] as const;
// prettier-ignore
const BEFORE_STATEMENT = [
  ...OPERANDS, ...CLOSERS, startOfInput, ';', '{', 'else', 'do', 'try', 'catch', 'finally', 'export',
] as const;

type Operand = (typeof OPERANDS | typeof CLOSERS)[number];

/** The rules that all code shares. `operands` are the types after which a `/` divides. */
function code(operands: readonly Operand[]) {
  return {
    space: { match: /\s+/, skip: true },
    comment: { match: [/\/\*[^]*?\*\//, /\/\/.*/, /<!--.*/, htmlClose, /^#!.*/], skip: true },
    // After a dot, a keyword is a name.
    ...literals(keywords, { notAfter: DOTS }),
    await: { match: 'await', notAfter: [...DOTS, 'for'] },
    forAwait: { match: 'await', after: ['for'] },
    ...literals(['[', ']', ';', ',', '.', '=>']),
    ...literals(CLOSERS, { pop: true }),
    '?.': /\?\.(?!\d)/,
    '`': { match: '`', push: 'template' },
    postfix: { match: ['++', '--'], after: operands },
    regex: { match: regex, notAfter: operands },
    operator: operators,
    name: new RegExp(name, 'u'),
    privateName: new RegExp(`#${name}`, 'u'),
    number: [
      /(?:(?:[1-9][\d_]*|0\d*[89]\d*|0)(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d[\d_]*)?/i,
      /0[xX][\dA-Fa-f_]+n?|0[oO][0-7_]+n?|0[bB][01_]+n?|\d[\d_]*n/,
      /0[0-7]+/, // An octal number of old has no fraction, so `01.a` is three tokens.
    ],
    string: [/"(?:[^"\\\r\n]|\\\r\n|\\[^])*"/, /'(?:[^'\\\r\n]|\\\r\n|\\[^])*'/],
  } as const;
}

/** The rules among statements, where the mode says what the latest `)`, `}` or `:` has ended. */
function statements(operands: readonly Operand[], starts: readonly ':'[]) {
  const beforeStatement = [...BEFORE_STATEMENT, ...starts];
  return {
    ...literals(definers, { after: [...beforeStatement, 'default'] }),
    ...literals(definers, { notAfter: [...beforeStatement, 'default', ...DOTS], mode: 'head' }),
    '(': [
      {
        match: '(',
        after: ['if', 'while', 'for', 'forAwait', 'with'],
        mode: 'main',
        push: 'expression',
      },
      { match: '(', mode: 'afterOperand', push: 'expression' },
    ],
    '{': [
      { match: '{', after: [...beforeStatement, '=>'], mode: 'main', push: 'main' },
      { match: '{', mode: 'afterOperand', push: 'expression' },
    ],
    '?': { match: '?', mode: 'afterOperand', push: 'conditional' },
    ':': { match: ':', mode: 'main' },
    ...code(operands),
  } as const;
}

const expression = {
  ...literals(definers, { notAfter: DOTS }),
  of: { match: 'of', after: [...OPERANDS, ...CLOSERS] },
  '(': { match: '(', push: 'expression' },
  '{': [
    { match: '{', after: BEFORE_BODY, push: 'main' },
    { match: '{', push: 'expression' },
  ],
  '?': { match: '?', push: 'conditional' },
  ':': ':',
  ...code([...OPERANDS, ...CLOSERS]),
} as const;

export default defineLexer({
  // Among statements, after a condition, a block or a label.
  tokens: statements(OPERANDS, [':']),
  modes: {
    // Among statements, after any other brackets, or the `:` of a conditional.
    afterOperand: statements([...OPERANDS, ...CLOSERS], []),
    // Inside parentheses, an object or the `${` of a template.
    expression,
    // Between `?` and `:`.
    conditional: { ...expression, ':': { match: ':', pop: true } },
    // Between the keyword and the body of a function or class that is an operand of a statement.
    head: { ...expression, '{': { match: '{', mode: 'afterOperand', push: 'main' } },
    template: {
      characters: /(?:[^`\\$]|\\[^]|\$(?!\{))+/,
      '${': { match: '${', push: 'expression' },
      '`': { match: '`', pop: true },
    },
  },
});
