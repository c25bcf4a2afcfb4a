// CSS, with the tokens of CSS Syntax Level 3 but for its recovery from bad strings and URLs. It shows
// how to build rules from shared parts.

import { defineLexer, literals } from 'wasmlex';

/** A RegExp that ignores case, in which other RegExps stand as groups. */
function compose(text: TemplateStringsArray, ...parts: RegExp[]): RegExp {
  return new RegExp(String.raw(text, ...parts.map(({ source }) => `(?:${source})`)), 'i');
}

const space = /[ \t\n\f\r]/;
const escape = compose`\\(?:[\da-f]{1,6}(?:\r\n|${space})?|[^\da-f\n\f\r])`;
const nameStart = compose`[a-z_]|[^\0-\x7f]|${escape}`;
const namePart = compose`${nameStart}|[\d-]`;
const name = compose`(?:--|-?${nameStart})${namePart}*`;
const number = /[+-]?(?:\d*\.\d+|\d+)(?:e[+-]?\d+)?/i;
const inString = compose`${escape}|\\(?:\r\n|[\n\f\r])`;

export default defineLexer({
  tokens: {
    space: compose`${space}+`, // kept, since the selectors `a .b` and `a.b` differ
    comment: { match: /\/\*[^]*?\*\//, skip: true },
    ...literals(['{', '}', '[', ']', '(', ')', ':', ';', ',', '<!--', '-->']),
    ident: name,
    url: compose`url\(${space}*(?:[^"'()\\\0-\x20\x7f]|${escape})*${space}*\)`,
    function: compose`${name}\(`,
    atKeyword: compose`@${name}`,
    hash: compose`#${namePart}+`,
    string: [compose`"(?:[^"\\\n\f\r]|${inString})*"`, compose`'(?:[^'\\\n\f\r]|${inString})*'`],
    number,
    percentage: compose`${number}%`,
    dimension: compose`${number}${name}`,
    delim: /[!#$%&*+\-./<=>?@^`|~]/,
  },
});
