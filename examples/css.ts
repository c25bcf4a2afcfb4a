// CSS, with the tokens of CSS Syntax Level 3. Every input has tokens there: a string that meets a
// line break is a `badString`, a URL with a character that it may not have is a `badUrl`, and the
// end of the input closes whatever is open. It shows how to build rules from shared parts.

import { defineLexer, literals } from 'wasmlex';

/** A RegExp that ignores case, in which other RegExps stand as groups. */
function compose(text: TemplateStringsArray, ...parts: RegExp[]): RegExp {
  return new RegExp(String.raw(text, ...parts.map(({ source }) => `(?:${source})`)), 'i');
}

const space = /[ \t\n\f\r]/;
const endOfHex = compose`(?:\r\n|${space})?`;
const escape = compose`\\(?:[\da-f]{1,6}${endOfHex}|[^\da-f\n\f\r]|$)`;
// A NUL stands for U+FFFD, and so counts as a character past ASCII.
const nameStart = compose`[a-z_]|[^\x01-\x7f]|${escape}`;
const namePart = compose`${nameStart}|[\d-]`;
const name = compose`(?:--|-?${nameStart})${namePart}*`;
const number = /[+-]?(?:\d*\.\d+|\d+)(?:e[+-]?\d+)?/i;

const inString = compose`${escape}|\\(?:\r\n|[\n\f\r])`;
const doubleQuoted = compose`"(?:[^"\\\n\f\r]|${inString})*`;
const singleQuoted = compose`'(?:[^'\\\n\f\r]|${inString})*`;

// Each letter of `url` may be written as an escape.
const u = compose`\\?u|\\0{0,4}[57]5${endOfHex}`;
const r = compose`\\?r|\\0{0,4}[57]2${endOfHex}`;
const l = compose`\\?l|\\0{0,4}[46]c${endOfHex}`;
const urlStart = compose`${u}${r}${l}\(${space}*`;
const anyEscape = /\\(?:[^]|$)/;

export default defineLexer({
  tokens: {
    space: compose`${space}+`, // kept, since the selectors `a .b` and `a.b` differ
    comment: { match: /\/\*[^]*?(?:\*\/|$)/, skip: true },
    ...literals(['{', '}', '[', ']', '(', ')', ':', ';', ',', '<!--', '-->']),
    ident: name,
    url: compose`${urlStart}(?:[^"'()\\\x01-\x20\x7f]|${escape})*${space}*(?:\)|$)`,
    // Before a quote, `url(` is a function like any other.
    badUrl: compose`${urlStart}(?:[^"')\\ \t\n\f\r]|${anyEscape})(?:[^)\\]|${anyEscape})*\)?`,
    function: compose`${name}\(`,
    atKeyword: compose`@${name}`,
    hash: compose`#${namePart}+`,
    string: [compose`${doubleQuoted}(?:"|$)`, compose`${singleQuoted}(?:'|$)`],
    badString: [doubleQuoted, singleQuoted],
    number,
    percentage: compose`${number}%`,
    dimension: compose`${number}${name}`,
    delim: /[^]/,
  },
});
