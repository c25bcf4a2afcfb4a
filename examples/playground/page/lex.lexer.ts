// Just enough of the Lex format to colour it in the editor.

import { defineLexer } from 'wasmlex';

export default defineLexer({
  tokens: {
    comment: { match: '/*', push: 'comment' },
    string: [/"(?:[^"\\\n]|\\.)*"/, /'(?:[^'\\\n]|\\.)'/],
    set: [/\[\^?(?:[^\]\\\n]|\\.)*\]/, /\\./, /\\[pPu]\{[^}\n]*\}/],
    reference: [/\{[A-Za-z_][\w-]*\}/, /^<[\w,*]+>/m, '<<EOF>>'],
    keyword: [/^%(?:%|[a-z]+)/m, 'return', 'BEGIN', 'ECHO', /yy_?[a-z_]+/],
    plain: [/\w+/, /[^]/],
  },
  modes: { comment: { comment: [{ match: '*/', pop: true }, /[^*]+/, '*'] } },
});
