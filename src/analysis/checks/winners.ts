// Finds the rules that win on some input, and says what keeps the others from it. After /[a-z]+/,
// the rule "if" can never win: the earlier rule matches "if" too.

import { acceptOf, type Dfa, NO_RULE, reachable } from '../../automata/dfa.js';
import { conditionsOf, conditionsOfRule } from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Origin, Rule } from '../../grammar/grammar.js';
import { originIn } from '../../grammar/sharing.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { mention } from '../interpret/examples.js';
import { type Attempt, attemptFrom, keyOfAttempt } from '../search/position.js';
import { find, type Question, search } from '../search/search.js';
import { exampleIn, isolate, type Subject } from './subject.js';
import { aboutRule, nameRule } from './wording.js';

/**
 * The rules of the spec that win on some input. If `effort` runs out, it may include some that
 * don't.
 */
export function findWinners({ grammar, dfa }: Subject, effort: Effort): Set<Origin> {
  const { rules, modes } = grammar;
  if (!rules.some(({ origins }) => origins))
    return winnersOf(dfa, (it) => rules[it].origin, effort);
  // A rule that several modes share may win in only some of them.
  const { modeShift } = conditionsOf(grammar);
  const byMode = modes.flatMap((_, mode) => {
    const starts = dfa.starts.slice(mode << modeShift, (mode + 1) << modeShift);
    return [...winnersOf({ ...dfa, starts }, (it) => originIn(rules[it], mode), effort)];
  });
  return new Set(byMode);
}

function winnersOf(dfa: Dfa, originOf: (rule: number) => Origin, effort: Effort): Set<Origin> {
  const states = reachable(dfa.states, dfa.starts).map((id) => dfa.states[id]);
  const offered = states.map(acceptOf).filter((rule) => rule !== NO_RULE);
  const offering = new Set(offered.map(originOf));
  // Without assertions, a state's rule wins on any input that ends in that state.
  if (states.every(({ type }) => type === 'read')) return offering;

  const winners = new Set<Origin>();
  const question = whoWins(dfa, (rule) => !winners.has(originOf(rule)));
  const proved = effort.try(() => {
    for (const { state } of search(dfa, question, effort)) {
      if (typeof state === 'number') winners.add(originOf(state));
      if (winners.size === offering.size) break;
    }
    return winners;
  });
  return proved ?? offering;
}

/** Says why the rules made from one written rule never win. */
export function explainLoser(subject: Subject, rules: Rule[], effort: Effort): Diagnostic {
  const bare = aboutRule(subject.grammar, rules[0], 'can never win');
  const explained = effort.try(() => findRival(subject, rules, effort));
  const hint = 'Other rules take all that it matches. Move it before them, or remove it.';
  return explained ?? { severity: 'warning', code: 'shadowed', ...bare, hint };
}

function findRival(subject: Subject, rules: Rule[], effort: Effort): Diagnostic | undefined {
  const { grammar, dfa } = subject;
  const [rule] = rules;
  const alone = isolate(grammar, [rules], effort);
  if (!alone) return undefined;
  const witness = find(alone, whoWins(alone), (state) => typeof state === 'number', effort);
  const [condition] = conditionsOfRule(rule, conditionsOf(grammar));
  if (!witness || condition === undefined) {
    return {
      severity: 'warning',
      code: 'never-matches',
      ...aboutRule(grammar, rule, 'matches nothing at all'),
      hint: 'Look for an empty class, or an assertion or a `notAfter` that cannot hold, or remove the rule.',
    };
  }

  const { codes, offset } = witness;
  const best = dfaMatcher(dfa, codes, { effort })(condition, offset).best!;
  const rival = nameRule(grammar, grammar.rules[best.rule]);
  const text = mention(codes.slice(offset, best.reach), grammar.encoding);
  const isLonger = best.reach > dfaMatcher(alone, codes, { effort })(0, offset).best!.reach;
  const [reason, hint] = rule.preempts
    ? [
        `comes first and matches ${text}`,
        `Under matching: 'first', length does not count. Move it before ${rival}, or remove it.`,
      ]
    : isLonger
      ? [
          `has the longer match ${text}`,
          'The longest match wins, and text looked ahead at does not count. Narrow the other rule.',
        ]
      : [
          `comes first and matches ${text} too`,
          `Of equally long matches the earliest wins. Move it before ${rival}, or remove it.`,
        ];
  return {
    severity: 'warning',
    code: 'shadowed',
    ...aboutRule(grammar, rule, `can never win: ${rival} ${reason}`),
    ...exampleIn(subject, condition, witness, effort),
    hint,
  };
}

/**
 * A question that follows one attempt at a match. Once that ends, the state is the rule that won.
 */
export function whoWins(
  dfa: Dfa,
  matters: (rule: number) => boolean = () => true,
): Question<Attempt | number> {
  return {
    starts: dfa.starts.map((start) => attemptFrom(start)),
    anywhere: true,
    step(state, position) {
      const next = typeof state === 'number' ? state : position.finish(state);
      return typeof next === 'number' && !matters(next) ? undefined : next;
    },
    key: (state) => (typeof state === 'number' ? String(state) : keyOfAttempt(state)),
  };
}
