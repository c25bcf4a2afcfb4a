// Modes often have rules in common, as when one object of keywords is spread into each. Left as
// copies, each would have its own states in the NFA, and so in the DFA. Here the copies become one
// rule with several modes, whose states all those modes share.
//
// The rules of all modes stand in one list, which has to keep the order of each. So with the modes
// `a b` and `b a`, only one of the two rules can be shared.

import { actionKey } from './action.js';
import type { Grammar, Origin, Rule } from './grammar.js';

/** One entry of the shared list of rules, with the copies that have been merged into it. */
interface Slot {
  index: number;
  readonly rule: Rule;
  readonly modes: number[];
  readonly origins: Origin[];
}

/** An equivalent grammar. Rules are copies if they have the very same pattern, and are equal otherwise. */
export function shareRules(grammar: Grammar): Grammar {
  const { rules } = grammar;
  const patterns = new Map(rules.map(({ pattern }, index) => [pattern, index]));
  if (patterns.size === rules.length) return grammar;
  if (rules.some(({ modes, context }) => modes.length !== 1 || context)) return grammar;
  const keyOf = ({ pattern, action, previous, firstMatch, preempts }: Rule): string =>
    JSON.stringify([
      [patterns.get(pattern), firstMatch, preempts, actionKey(action)],
      previous && [previous.negated, ...previous.kinds],
    ]);

  const byMode = grammar.modes.map((): Rule[] => []);
  for (const rule of rules) byMode[rule.modes[0]].push(rule);
  let slots: Slot[] = [];
  const slotsWith = new Map<string, Slot[]>();
  byMode.forEach((own, mode) => {
    const merged: Slot[] = [];
    let passed = 0;
    for (const rule of own) {
      const key = keyOf(rule);
      let slot = slotsWith.get(key)?.find(({ index }) => index >= passed);
      if (slot) while (passed <= slot.index) merged.push(slots[passed++]);
      else {
        merged.push((slot = { index: -1, rule, modes: [], origins: [] }));
        if (!slotsWith.get(key)?.push(slot)) slotsWith.set(key, [slot]);
      }
      slot.modes.push(mode);
      slot.origins.push(rule.origin);
    }
    slots = merged.concat(slots.slice(passed));
    slots.forEach((slot, index) => (slot.index = index));
  });
  if (slots.length === rules.length) return grammar;
  const shared = slots.map(({ rule, modes, origins }) =>
    modes.length > 1 ? { ...rule, modes, origins } : rule,
  );
  return { ...grammar, rules: shared };
}

/** The rules as they were written: each shared one, and after it a copy for each further mode. */
export function withCopies(rules: readonly Rule[]): Rule[] {
  return rules.flatMap((rule) => {
    const { modes, origins = [] } = rule;
    const copies = origins.map((origin, index) => ({ ...rule, modes: [modes[index]], origin }));
    return [rule, ...copies.slice(1)];
  });
}

/** Where a rule was written for one of its modes. */
export function originIn({ modes, origin, origins }: Rule, mode: number): Origin {
  return origins?.[modes.indexOf(mode)] ?? origin;
}
