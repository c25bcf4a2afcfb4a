// `return yytext[0]` gives a type that depends on the text, but a rule has one type. So such a rule
// is split by first character: `[+-] return yytext[0];` becomes a rule of the type `+` and one of
// the type `-`. Characters beyond ASCII give `error`.

import { ERROR_KIND } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';
import { contains, subtract, type CodeSet } from '../pattern/code-set.js';
import { neighbour, oneOf, sequence } from '../pattern/pattern.js';
import { firstCharacters } from './patterns/language.js';
import type { TokenTypes } from './token-types.js';

const LAST_ASCII = 0x7f;

export function splitByFirstCharacter(rule: Rule, types: TokenTypes): Rule[] {
  const { pattern, action } = rule;
  const beginningWith = (set: CodeSet, kind: number): Rule => ({
    ...rule,
    pattern: pattern.type === 'set' ? oneOf(set) : sequence([neighbour('ahead', set), pattern]),
    action: { ...action, kind },
  });

  const first = firstCharacters(pattern);
  const rules: Rule[] = [];
  for (let code = 0; code <= LAST_ASCII; code++) {
    if (!contains(first, code)) continue;
    rules.push(beginningWith([[code, code]], types.kindOf(String.fromCharCode(code))));
  }
  const others = subtract(first, [[0, LAST_ASCII]]);
  // A rule that matches nothing stays, so that it is reported as such.
  if (others.length > 0 || rules.length === 0) rules.push(beginningWith(others, ERROR_KIND));
  return rules;
}
