// How diagnostics name a rule, and the previous token.

import { conditionsOf } from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import { type EndRule, type Grammar, MAIN_MODE, type Origin } from '../../grammar/grammar.js';
import { withCopies } from '../../grammar/sharing.js';
import { abridge, quote } from '../../text/printable.js';

const MOST_NAMED = 3;

const spellingsIn = new WeakMap<Grammar, Map<string, Set<Origin>>>();

/** For example `rule "name"`, or `the spelling "if" of rule "keyword"`. */
export function nameRule(grammar: Grammar, rule: EndRule): string {
  const { name, source, syntax } = rule.origin;
  if (syntax === 'lex') return `rule ${abridge(name)}`;
  const spelling = countSpellings(grammar, rule) > 1 ? `the spelling ${abridge(source)} of ` : '';
  return `${spelling}rule ${quote(name)}`;
}

/** How many rules of its mode have its name. Thousands of warnings may ask, so it counts once. */
function countSpellings(grammar: Grammar, rule: EndRule): number {
  const keyOf = ({ modes, origin }: EndRule): string => `${modes[0]} ${origin.name}`;
  let spellings = spellingsIn.get(grammar);
  if (!spellings) {
    const rules = withCopies(grammar.rules);
    spellings = new Map(rules.map((it) => [keyOf(it), new Set()]));
    for (const it of rules) spellings.get(keyOf(it))!.add(it.origin);
    spellingsIn.set(grammar, spellings);
  }
  return spellings.get(keyOf(rule))?.size ?? 1;
}

/** A diagnostic whose message is the name of the rule and then `predicate`. */
export function aboutRule(
  grammar: Grammar,
  rule: EndRule,
  predicate: string,
  mode = rule.modes.at(0) ?? MAIN_MODE,
): Pick<Diagnostic, 'message' | 'rule' | 'location'> {
  const { name, location } = rule.origin;
  const subject = nameRule(grammar, rule).replace(/^./, (letter) => letter.toUpperCase());
  const where = mode === MAIN_MODE ? '' : ` in mode ${quote(grammar.modes[mode])}`;
  return { message: `${subject}${where} ${predicate}.`, rule: name, ...(location && { location }) };
}

/** For example ` after "name" or ")"`. It is empty for the class that the start of the input has. */
export function afterWhat(grammar: Grammar, condition: number): string {
  const { classOf, modeShift } = conditionsOf(grammar);
  const wanted = condition % 2 ** modeShift;
  if (wanted === 0) return '';
  const names = grammar.types.filter((_, kind) => classOf[kind] === wanted).map(quote);
  const rest = names.length > MOST_NAMED ? ` or ${names.length - MOST_NAMED} more` : '';
  return ` after ${names.slice(0, MOST_NAMED).join(' or ')}${rest}`;
}
