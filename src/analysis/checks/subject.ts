// What the checks examine, and what they share: trying a rule alone, and confirming an example.

import { BudgetExceeded } from '../../automata/budget.js';
import type { Dfa } from '../../automata/dfa.js';
import { minimise } from '../../automata/minimise.js';
import { buildNfa, type Nfa } from '../../automata/nfa.js';
import { determinise, type SubsetDfa, type SubsetOptions } from '../../automata/subset.js';
import { conditionIn, situationOf } from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Grammar, Rule } from '../../grammar/grammar.js';
import { DEFAULT_LIMITS } from '../../grammar/limits.js';
import { withCopies } from '../../grammar/sharing.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { exampleOf } from '../interpret/examples.js';
import { scan } from '../interpret/scan.js';
import type { Witness } from '../search/search.js';

export interface Subject {
  readonly grammar: Grammar;
  readonly nfa: Nfa;
  /** Each accepting state names the rule that wins there. */
  readonly dfa: SubsetDfa;
}

/** The budgets for the automata that `isolate` builds. */
const ALONE = { ...DEFAULT_LIMITS, states: 10_000, repeat: Infinity };
/** What making a DFA state costs, in the steps of a search. */
const STEPS_PER_STATE = 20;

/**
 * The minimal DFA of some rules without the rest of the grammar, with a mode for each group.
 * Undefined if it is too large. It accepts the `label` of each rule, by default the same for all.
 */
export function isolate(
  grammar: Grammar,
  groups: readonly (readonly Rule[])[],
  effort: Effort,
  options?: SubsetOptions,
  label: (rule: number) => number = () => 0,
): Dfa | undefined {
  const rules = groups.flatMap((group, mode) =>
    group.map((rule) => ({ ...rule, modes: [mode], previous: undefined })),
  );
  const modes = groups.map(() => '');
  const { encoding } = grammar;
  const alone = { encoding, types: [], modes, rules, endRules: [], fallbacks: [], closers: [] };
  try {
    const dfa = determinise(buildNfa(alone, ALONE), ALONE, options);
    effort.spend(STEPS_PER_STATE * dfa.states.length);
    return minimise(dfa, label);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    effort.fellShort = true;
    effort.spend(STEPS_PER_STATE * ALONE.states);
    return undefined;
  }
}

/**
 * The input that a search found, as a diagnostic's example. The search assumed an attempt in
 * `condition` at `offset`, so there is an example only if a real scan that begins in its mode makes
 * that attempt.
 */
export function exampleIn(
  { grammar, dfa }: Subject,
  condition: number,
  { codes, offset }: Witness,
  effort: Effort,
): Pick<Diagnostic, 'example'> {
  const { mode } = situationOf(grammar, condition)!;
  const example = exampleOf(codes, grammar.encoding);
  for (const match of scan(grammar, dfaMatcher(dfa, codes, { effort }), codes, mode)) {
    if (match.from < offset || match.width !== undefined) continue;
    const confirmed =
      match.from === offset &&
      match.start === offset &&
      conditionIn(grammar, match.mode, match.previous) === condition;
    return confirmed && example !== undefined ? { example } : {};
  }
  return {};
}

/** Groups the grammar's rules by the rule of the spec that they were made from. */
export function writtenRules(grammar: Grammar): Rule[][] {
  const rules = withCopies(grammar.rules);
  const groups = new Map(rules.map(({ origin }): [object, Rule[]] => [origin, []]));
  for (const rule of rules) groups.get(rule.origin)!.push(rule);
  return [...groups.values()];
}
