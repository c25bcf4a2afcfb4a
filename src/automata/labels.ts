import { actionKey } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';

/** For each rule, the first that does the same. Minimisation need not keep those apart. */
export function labelByAction(rules: readonly Rule[]): (rule: number) => number {
  // Trailing context is weighed against other rules as the lexer runs, which takes their order.
  if (rules.some((rule) => rule.context)) return (rule) => rule;
  const first = new Map<string, number>();
  const labels = rules.map(({ action }, rule) => {
    const key = actionKey(action);
    if (!first.has(key)) first.set(key, rule);
    return first.get(key)!;
  });
  return (rule) => labels[rule];
}
