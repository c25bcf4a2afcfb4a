// Warns of a rule such as /a*/ that can match the empty string, which a lexer never takes as a match.

import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Grammar, Rule } from '../../grammar/grammar.js';
import type { Effort } from '../interpret/effort.js';
import { attemptFrom } from '../search/position.js';
import { find, type Question } from '../search/search.js';
import { isolate } from './subject.js';
import { aboutRule } from './wording.js';

/** `rules` are those that one rule of the spec gave rise to. They get one warning at most. */
export function checkEmptyMatch(grammar: Grammar, rules: Rule[], effort: Effort): Diagnostic[] {
  const rule = rules.find(
    (it) => it.pattern.nullable && effort.try(() => canMatchEmpty(grammar, it, effort)),
  );
  if (!rule) return [];
  const atEnd = rule.origin.syntax === 'lex' ? '<<EOF>>' : '{ match: endOfInput }';
  return [
    {
      severity: 'warning',
      code: 'empty-match',
      ...aboutRule(grammar, rule, 'can match the empty string, which never counts as a match'),
      hint: `Make it take a character at least, as + does for *. To match at the end, use ${atEnd}.`,
    },
  ];
}

/**
 * Whether these rules come from a Lex rule such as `[ \t]*`, whose empty match flex does not take
 * either. Before a trailing context flex does take it. That matters unless the front end has added
 * a rule for the case, which is then the one that can't be empty.
 */
export function isIdiom(rules: readonly Rule[]): boolean {
  const [{ origin, context }] = rules;
  return origin.syntax === 'lex' && (!context || rules.some(({ pattern }) => !pattern.nullable));
}

/**
 * Whether a rule can match the empty string somewhere, once its assertions are taken into account.
 */
function canMatchEmpty(grammar: Grammar, rule: Rule, effort: Effort): boolean {
  const dfa = isolate(grammar, [[rule]], effort, { allowEmpty: true });
  if (!dfa) return false;
  const question: Question<boolean> = {
    starts: [false],
    anywhere: true,
    step: (ended, position) =>
      ended || typeof position.finish(attemptFrom(dfa.starts[0])) === 'number' || undefined,
    key: String,
  };
  return find(dfa, question, (ended) => ended, effort) !== undefined;
}
