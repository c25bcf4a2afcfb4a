// How diagnostics name a rule.

import type { Diagnostic } from '../../grammar/diagnostic.js';
import { type Grammar, MAIN_MODE, type Origin, type Rule } from '../../grammar/grammar.js';
import { withCopies } from '../../grammar/sharing.js';
import { abridge, quote } from '../../text/printable.js';

const spellingsIn = new WeakMap<Grammar, Map<string, Set<Origin>>>();

/** For example `rule "name"`, or `the spelling "if" of rule "keyword"`. */
export function nameRule(grammar: Grammar, rule: Rule): string {
  const { name, source, syntax } = rule.origin;
  if (syntax === 'lex') return `rule ${abridge(name)}`;
  const spelling = countSpellings(grammar, rule) > 1 ? `the spelling ${abridge(source)} of ` : '';
  return `${spelling}rule ${quote(name)}`;
}

/** How many rules of its mode have its name. Thousands of warnings may ask, so it counts once. */
function countSpellings(grammar: Grammar, rule: Rule): number {
  const keyOf = ({ modes, origin }: Rule): string => `${modes[0]} ${origin.name}`;
  let spellings = spellingsIn.get(grammar);
  if (!spellings) {
    const rules = withCopies(grammar.rules);
    spellings = new Map(rules.map((it) => [keyOf(it), new Set()]));
    for (const it of rules) spellings.get(keyOf(it))!.add(it.origin);
    spellingsIn.set(grammar, spellings);
  }
  return spellings.get(keyOf(rule))!.size;
}

/** A diagnostic whose message is the name of the rule and then `predicate`. */
export function aboutRule(
  grammar: Grammar,
  rule: Rule,
  predicate: string,
  mode = rule.modes.at(0) ?? MAIN_MODE,
): Pick<Diagnostic, 'message' | 'rule' | 'location'> {
  const { name, location } = rule.origin;
  const subject = nameRule(grammar, rule).replace(/^./, (letter) => letter.toUpperCase());
  const where = mode === MAIN_MODE ? '' : ` in mode ${quote(grammar.modes[mode])}`;
  return { message: `${subject}${where} ${predicate}.`, rule: name, ...(location && { location }) };
}
