// Specs that use what real languages need and a flat grammar does not: a stack of modes, and sets
// that tell characters past ASCII apart. None has an assertion, so re2c can have the same rules.

import { defineLexer, type RuleOptions } from '../../src/spec/define.js';

/** Makes each of the words, which are separated by spaces, a type that leads to `mode`. */
function leadingTo<Mode extends string>(
  mode: Mode,
  words: string,
): Record<string, RuleOptions<Mode>> {
  return Object.fromEntries(words.split(' ').map((match) => [match, { match, mode }]));
}

const OPERATORS =
  '... < > <= >= == != === !== + - * % ** << >> >>> & | ^ ! ~ && || ?? ? = += -= *= %= **= ' +
  '<<= >>= >>>= &= |= ^= &&= ||= ??=';

const code = {
  space: { match: /\s+/, skip: true },
  comment: { match: [/\/\*[^]*?\*\//, /\/\/.*/], skip: true },
  ...leadingTo(
    'main',
    'await break case catch class const continue debugger default delete do else enum export ' +
      'extends finally for function if import in instanceof new return switch throw try typeof ' +
      'var void while with yield ( [ ; , : . ?. =>',
  ),
  ...leadingTo('afterOperand', 'false null super this true ) ]'),
  step: ['++', '--'],
  operator: { match: OPERATORS.split(' '), mode: 'main' },
  '{': { match: '{', push: 'main' },
  '}': { match: '}', pop: true },
  '`': { match: '`', push: 'template' },
  name: { match: /#?[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*/u, mode: 'afterOperand' },
  number: {
    match: [
      /(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?/,
      /0[xX][\dA-Fa-f_]+n?|0[oO][0-7_]+n?|0[bB][01_]+n?|\d[\d_]*n/,
    ],
    mode: 'afterOperand',
  },
  string: {
    match: [/"(?:[^"\\\r\n]|\\\r\n|\\[^])*"/, /'(?:[^'\\\r\n]|\\\r\n|\\[^])*'/],
    mode: 'afterOperand',
  },
} as const;

/** A regular expression of JavaScript. Its first character is no `*`, which would begin a comment. */
export const REGEX =
  /\/(?:[^*/\\[\r\n]|\\[^\r\n]|\[(?:[^\]\\\r\n]|\\[^\r\n])*\])(?:[^/\\[\r\n]|\\[^\r\n]|\[(?:[^\]\\\r\n]|\\[^\r\n])*\])*\/\w*/;

/**
 * JavaScript with no parser to steer it. Nearly every token sets the mode, which says whether a `/`
 * after it divides or begins a regular expression. Braces and templates push and pop.
 */
export const stackedJavaScript = defineLexer({
  tokens: { ...code, regex: { match: REGEX, mode: 'afterOperand' } },
  modes: {
    afterOperand: { ...code, division: { match: ['/', '/='], mode: 'main' } },
    template: {
      characters: [/(?:[^`\\$]|\\[^])+/, '$'],
      '${': { match: '${', push: 'main' },
      '`': { match: '`', pop: true },
    },
  },
});

const entity = /&(?:[A-Za-z][A-Za-z\d]*|#\d+|#[xX][\dA-Fa-f]+);/;

/** HTML, with a mode for text, one for the inside of a tag, and one for a value in double quotes. */
export const html = defineLexer({
  tokens: {
    comment: { match: /<!--(?:[^-]|-[^-]|--+[^->])*--+>/, skip: true },
    doctype: /<![A-Za-z][^>]*>/,
    startTag: { match: /<[A-Za-z][\w:-]*/, mode: 'tag' },
    endTag: { match: /<\/[A-Za-z][\w:-]*/, mode: 'tag' },
    entity,
    text: [/[^<&]+/, '<', '&'],
  },
  modes: {
    tag: {
      space: { match: /[ \t\n\f\r]+/, skip: true },
      name: /[^ \t\n\f\r"'<>/=]+/,
      '=': '=',
      '/': '/',
      quote: { match: '"', push: 'value' },
      singleQuoted: /'[^']*'/,
      tagEnd: { match: ['>', '/>'], mode: 'main' },
    },
    value: { entity, text: [/[^"&]+/, '&'], quote: { match: '"', pop: true } },
  },
});

/** The words of any script. */
export const words = defineLexer({
  tokens: {
    space: { match: /[ \t\r\n]+/, skip: true },
    word: /\p{L}+/u,
    number: /\d+/,
    other: /[^]/,
  },
});
