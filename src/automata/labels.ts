import { actionKey } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';

/**
 * Maps each rule to the first rule with the same action. Minimisation may then merge the states
 * that accept `+` and `-`, if both give the token `operator`.
 */
export function labelByAction(rules: readonly Rule[]): (rule: number) => number {
  // With trailing context, the lexer compares rule numbers as it runs, so each rule keeps its own.
  if (rules.some((rule) => rule.context)) return (rule) => rule;
  const first = new Map<string, number>();
  // A rule with `recall` is compared with the winner as the lexer runs, so no label reaches past one.
  let recalls = 0;
  const labels = rules.map(({ action }, rule) => {
    if (action.recall !== undefined) recalls++;
    const key = `${recalls} ${actionKey(action)}`;
    if (!first.has(key)) first.set(key, rule);
    return first.get(key)!;
  });
  return (rule) => labels[rule];
}
