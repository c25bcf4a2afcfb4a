// flex has several names for some things. Under `%option prefix="cfg_"`, `yytext` is `cfg_text` too,
// a C++ scanner has `YYText()`, and a reentrant one `yyget_text(scanner)`. This gives each of them
// its usual name, so that the code which reads actions has to know only that.

import type { ExpandedToken } from '../c/macros.js';

/** What follows the prefix in the names that bear on reading an action. */
const PREFIXED = /^(?:text|leng|lineno|get_(?:text|leng|extra))$/;

/** The functions that give a variable of the scanner. `yylength` and `yystate` are JFlex's. */
const GETTERS = new Map(
  Object.entries({
    YYText: 'yytext',
    yyget_text: 'yytext',
    YYLeng: 'yyleng',
    yyget_leng: 'yyleng',
    yylength: 'yyleng',
    yyget_extra: 'yyextra',
    yystate: 'YY_START',
  }),
);

export function withUsualNames(tokens: readonly ExpandedToken[], prefix: string): ExpandedToken[] {
  const output: ExpandedToken[] = [];
  const text = (index: number): string => tokens[index]?.text ?? '';
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    let name = token.text === 'YYSTATE' ? 'YY_START' : token.text;
    const rest = name.slice(prefix.length);
    if (name.startsWith(prefix) && PREFIXED.test(rest)) name = `yy${rest}`;
    const getter = text(index + 1) === '(' ? GETTERS.get(name) : undefined;
    const closer = text(index + 2) === ')' ? index + 2 : index + 3;
    if (getter && text(closer) === ')') [name, index] = [getter, closer];
    output.push(name === token.text ? token : { ...token, text: name });
  }
  return output;
}
