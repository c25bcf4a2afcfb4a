// A web server's access log, in the common or the combined format of Apache and nginx. It shows
// `split`: one rule takes a whole line, and each group becomes a token.
//
//   203.0.113.7 - ada [25/Dec/2026:04:30:00 +0000] "GET / HTTP/1.1" 200 5120 "-" "curl/8.5.0"

import { defineLexer } from 'wasmlex';

export const entry =
  /(\S+) \S+ (\S+) \[([^\]\n]*)\] "([^"\\\n]*(?:\\.[^"\\\n]*)*)" (\d+) (\d+|-)[^\n]*\n?/;

export default defineLexer({
  tokens: {
    entry: {
      match: entry,
      split: ['host', 'user', 'time', 'request', 'status', 'size'],
      skip: true, // the text between the groups
    },
    // Any other line is one error, and the next is read as usual.
    error: /[^\n]+\n?|\n/,
  },
});
