// Finds the rules with `recall` that can never win. They are not in the DFA, so the other checks
// don't see them.

import { modesOfLevel, pushedBy } from '../../grammar/delimiters.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Grammar, Rule } from '../../grammar/grammar.js';
import { originIn } from '../../grammar/sharing.js';
import { oneOf, repeat, sequence } from '../../pattern/pattern.js';
import type { Effort } from '../interpret/effort.js';
import { find } from '../search/search.js';
import { isolate, type Subject } from './subject.js';
import { explainLoser, whoWins } from './winners.js';
import { aboutRule } from './wording.js';

export function checkRecalls(
  subject: Subject,
  recalling: readonly Rule[],
  effort: Effort,
): Diagnostic[] {
  const { grammar } = subject;
  const all = [...grammar.rules, ...grammar.fallbacks];
  const openers = all.filter(({ action }) => action.remember !== undefined);
  const delimited = modesOfLevel(
    openers.map(({ action }) => pushedBy(action)),
    all,
  );
  return recalling.flatMap((rule): Diagnostic[] => {
    if (delimited.has(rule.modes[0])) {
      const widened = forAnyDelimiter(grammar, rule);
      const loses = effort.try(() => isShadowed(grammar, widened, effort));
      return loses ? [explainLoser(subject, [widened], effort)] : [];
    }
    return [
      {
        severity: 'warning',
        code: 'never-matches',
        ...aboutRule(grammar, rule, 'has `recall`, but no rule with `remember` leads to its mode'),
        hint: 'Add `remember: true` to the rule that pushes this mode, with a group for the delimiter.',
      },
    ];
  });
}

/** An ordinary rule that has every match that this one can have, whatever the delimiter. */
function forAnyDelimiter({ recalls }: Grammar, rule: Rule): Rule {
  const { head, group } = recalls![rule.action.recall!];
  const pattern = sequence([head, repeat(oneOf(group.characters), 0, Infinity), group.tail]);
  return { ...rule, pattern, firstMatch: false };
}

/** Whether earlier rules of its mode, which take part after any token, always beat the rule. */
function isShadowed(grammar: Grammar, rule: Rule, effort: Effort): boolean {
  const [mode] = rule.modes;
  const ofMode = grammar.rules.filter(({ modes }) => modes.includes(mode));
  const place = ofMode.findIndex((it) => originIn(it, mode) === rule.origin);
  const rivals = ofMode.slice(0, place).filter(({ previous }) => !previous);
  const label = (index: number): number => Number(index === rivals.length);
  const dfa = rivals.length > 0 && isolate(grammar, [[...rivals, rule]], effort, {}, label);
  if (!dfa) return false;
  const question = whoWins(dfa, (winner) => winner === label(rivals.length));
  return !find(dfa, question, (state) => typeof state === 'number', effort);
}
