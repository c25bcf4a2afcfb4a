// C before preprocessing: a directive is `#` and ordinary tokens, and a number is anything that the
// preprocessor takes for one.

import { defineLexer, literals } from 'wasmlex';

// prettier-ignore
const keywords = [
  'auto', 'break', 'case', 'char', 'const', 'continue', 'default', 'do', 'double', 'else', 'enum',
  'extern', 'float', 'for', 'goto', 'if', 'inline', 'int', 'long', 'register', 'restrict', 'return',
  'short', 'signed', 'sizeof', 'static', 'struct', 'switch', 'typedef', 'union', 'unsigned', 'void',
  'volatile', 'while',
] as const;

// prettier-ignore
const operators = [
  '[', ']', '(', ')', '{', '}', '.', '->', '++', '--', '&', '*', '+', '-', '~', '!', '/', '%', '<<',
  '>>', '<', '>', '<=', '>=', '==', '!=', '^', '|', '&&', '||', '?', ':', ';', '...', '=', '*=',
  '/=', '%=', '+=', '-=', '<<=', '>>=', '&=', '^=', '|=', ',', '#', '##',
] as const;

export default defineLexer({
  tokens: {
    space: { match: /(?:[ \t\n\v\f\r]|\\\r?\n)+/, skip: true },
    comment: { match: [/\/\*[^]*?\*\//, /\/\/[^\n]*/], skip: true },
    ...literals(keywords),
    ...literals(operators),
    identifier: /[A-Za-z_]\w*/,
    number: /\.?\d(?:[eEpP][+-]|[\w.])*/,
    string: /(?:u8|[uUL])?"(?:[^"\\\n]|\\\r\n|\\[^])*"/,
    character: /[uUL]?'(?:[^'\\\n]|\\\r\n|\\[^])+'/,
  },
});
