// A module that is built for measuring counts what the general run takes: for each action, its
// matches and their bytes. A module that ships has neither the counters nor the code for them.

import type { EndRule, Grammar } from '../grammar/grammar.js';
import type { ActionsPlan } from './actions.js';
import { type MemoryPlanner, WORD } from './memory.js';

export const COUNTER_FIELDS = ['matches', 'bytes'] as const;

/** The rules that have a counter, in order. The first counter is for error tokens, and has none. */
export function countedRules(grammar: Grammar, { rules }: ActionsPlan): (EndRule | undefined)[] {
  const unclosed = grammar.closers.flatMap((closer, index) =>
    closer.unclosed ? [grammar.rules.find(({ action }) => action.until === index)] : [],
  );
  return [
    undefined,
    ...rules.map((rule) => grammar.rules[rule]),
    ...grammar.fallbacks,
    ...unclosed,
  ];
}

/** The address of the counters. */
export function planCounters(
  grammar: Grammar,
  actions: ActionsPlan,
  memory: MemoryPlanner,
): number {
  return memory.region('counters', 'counts', {
    size: WORD * COUNTER_FIELDS.length * countedRules(grammar, actions).length,
    lifetime: 'instance',
    holds: 'for each action, the matches and the bytes that the general run took',
  });
}
