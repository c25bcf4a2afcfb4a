// How a printed plan names rules and states.

import { NO_RULE } from '../automata/dfa.js';
import type { EndRule } from '../grammar/grammar.js';
import type { Automaton } from '../plan/automaton.js';
import { abridge, display } from '../text/printable.js';
import type { StateSummary } from './plan-summary.js';

const MOST_LISTED = 8;

export function namesOf({ grammar }: Automaton, rules: readonly number[]): string {
  const sorted = rules.filter((rule) => rule !== NO_RULE).sort((a, b) => a - b);
  return listOf(sorted.map((rule) => nameOfRule(grammar.rules[rule])));
}

/** Names that are not plain words, such as `,` or the pattern of a Lex rule, are quoted. */
export function nameOfRule({ origin }: EndRule): string {
  return /^\w+$/.test(origin.name) ? origin.name : display(abridge(origin.name));
}

export function placeOf({ state, family }: StateSummary): string {
  return state === undefined ? `start ${family}` : String(state);
}

export function listOf(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const rest = distinct.length - MOST_LISTED;
  return rest > 1
    ? `${distinct.slice(0, MOST_LISTED).join(', ')} and ${rest} more`
    : distinct.join(', ');
}
