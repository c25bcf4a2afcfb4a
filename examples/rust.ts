// Rust. It shows comments that nest, by `more` and a mode for each level, and raw strings by `until`:
// `r##"` is closed only by a quote with as many `#`. The longest match tells the character `'a'` from
// the lifetime `'a`.
//
// It takes `>>` whole, so a parser has to split the end of `Vec<Vec<u8>>`, as rustc's does. Doc
// comments are skipped like any other. A suffix on a string or a character, which only a macro can
// accept, is a name of its own here.

import { defineLexer, literals } from 'wasmlex';

// prettier-ignore
const keywords = [
  'as', 'async', 'await', 'break', 'const', 'continue', 'crate', 'dyn', 'else', 'enum', 'extern',
  'false', 'fn', 'for', 'if', 'impl', 'in', 'let', 'loop', 'match', 'mod', 'move', 'mut', 'pub',
  'ref', 'return', 'self', 'Self', 'static', 'struct', 'super', 'trait', 'true', 'type', 'unsafe',
  'use', 'where', 'while', '_',
] as const;

// prettier-ignore
const punctuation = [
  '(', ')', '[', ']', '{', '}', ',', ';', ':', '::', '.', '..', '...', '..=', '=', '->', '=>', '#',
  '$', '@', '?',
] as const;

// prettier-ignore
const operators = [
  '+', '-', '*', '/', '%', '^', '!', '~', '&', '|', '&&', '||', '<<', '>>', '+=', '-=', '*=', '/=',
  '%=', '^=', '&=', '|=', '<<=', '>>=', '==', '!=', '<', '>', '<=', '>=',
];

const name = String.raw`(?:r#)?[\p{XID_Start}_]\p{XID_Continue}*`;

const inComment = {
  commentText: { match: [/[^*/]+/, '*', '/'], more: true },
  commentStart: { match: '/*', more: true, push: 'nestedComment' },
} as const;

export default defineLexer({
  tokens: {
    space: { match: /\p{Pattern_White_Space}+/u, skip: true },
    comment: { match: /\/\/[^\n]*/, skip: true },
    commentStart: { match: '/*', more: true, push: 'comment' },
    // `#![` begins an attribute, even on the first line.
    shebang: { match: /^#!(?!\s*\[)[^\n]*/, skip: true },
    ...literals(keywords),
    ...literals(punctuation),
    operator: operators,
    name: new RegExp(name, 'u'),
    lifetime: new RegExp(`'${name}`, 'u'),
    // The `\w*` of a number takes its suffix, and the digits after `0x`, `0o` or `0b`.
    float: [
      /\d[\d_]*(?:\.\d[\d_]*)?[eE][+-]?_*\d\w*/,
      /\d[\d_]*\.\d\w*/,
      // The dot is no part of the number in `1..2` or `1.max(2)`.
      /\d[\d_]*\.(?![._\p{XID_Start}])/u,
    ],
    integer: /\d\w*/,
    character: /b?'(?:[^'\\\n]|\\(?:x\w\w|u\{\w+\}|[^\n]))'/,
    string: [/[bc]?"(?:[^"\\]|\\[^])*"/, { match: /[bc]?r(#*)"/, until: /"(#*)/ }],
  },
  modes: {
    comment: { ...inComment, comment: { match: '*/', skip: true, pop: true } },
    nestedComment: { ...inComment, commentEnd: { match: '*/', more: true, pop: true } },
  },
});
