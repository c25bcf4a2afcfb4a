// How diagnostics name a rule.

import type { Diagnostic } from '../diagnostic.js';
import { type Grammar, MAIN_MODE, type Rule } from '../grammar.js';
import { quote } from '../output/printable.js';
import { abridge } from '../spec/values.js';

/** For example `rule "name"`, or `the spelling "if" of rule "keyword"`. */
export function nameRule({ rules }: Grammar, { origin, modes }: Rule): string {
  if (origin.syntax === 'lex') return `rule ${origin.name}`;
  const isOneOfMany = rules.some(
    (other) =>
      other.origin !== origin && other.origin.name === origin.name && other.modes[0] === modes[0],
  );
  const spelling = isOneOfMany ? `the spelling ${abridge(origin.source)} of ` : '';
  return `${spelling}rule ${quote(origin.name)}`;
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
