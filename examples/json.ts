// JSON, as RFC 8259 defines it.

import { defineLexer, literals } from 'wasmlex';

export default defineLexer({
  tokens: {
    space: { match: /[ \t\n\r]+/, skip: true },
    ...literals(['{', '}', '[', ']', ':', ',', 'true', 'false', 'null']),
    string: /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\dA-Fa-f]{4})*"/,
    number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  },
});
