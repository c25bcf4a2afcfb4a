// In flex, `" "*/[0-9]  BEGIN(S);` matches before a digit even where there is no space: its head is
// empty, it takes no text, and it changes mode. No match in a grammar is empty, but one can give its
// text back. So such a rule gets a companion that takes the first character of the context, has the
// rest as its own context, and gives that character back: here `[0-9]  { yyless(yyleng - 1);
// BEGIN(S); }`. It reaches as far as the rule would, so it wins and loses against the same rules.

import { type Cut, modeEntered } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';
import { EMPTY, oneOf, sequence } from '../pattern/pattern.js';
import { beginnings, lineStartOf } from './patterns/language.js';

/** The rules that stand for the matches of `rule` with an empty head. They go right after it. */
export function companionsOf(rule: Rule): Rule[] {
  const { pattern, context, action } = rule;
  if (!pattern.nullable || !context || !action.change) return [];
  // In the mode that the rule enters, flex would match the empty head for ever, so leave that out.
  const modes = rule.modes.filter((mode) => mode !== modeEntered(action.change));
  if (modes.length === 0) return [];
  const lineStart = lineStartOf(pattern);
  return beginnings(context).map(({ set, rest }) => ({
    ...rule,
    modes,
    pattern: lineStart ? sequence([lineStart, oneOf(set)]) : oneOf(set),
    context: rest === EMPTY ? undefined : rest,
    action: { ...action, cut: withOneMore(action.cut) },
  }));
}

/** The cut of a companion. It gives back the character that the companion took, and as much as the
 * rule's own `cut` would of any text that `yymore` kept before. */
function withOneMore(cut: Cut | undefined): Cut {
  if (cut?.type === 'keep' && cut.count === 0) return cut;
  return { type: 'drop', count: 1 + (cut?.type === 'drop' ? cut.count : 0) };
}
