// The part of a printed plan that says which attempts a layout leaves to the general run, and when.
// That is what most often makes a spec slow.

import { acceptOf, NO_RULE, reachable } from '../automata/dfa.js';
import type { EndRule } from '../grammar/grammar.js';
import type { Automaton } from '../plan/automaton.js';
import { type Reason, REASONS } from '../plan/code/blocks.js';
import { memoised } from '../plan/memoised.js';
import type { Plan } from '../plan/plan.js';
import { alignColumns } from '../text/columns.js';
import { listOf, namesOf, placeOf } from './plan-names.js';
import type { StateSummary } from './plan-summary.js';

/** These reasons have nothing to do with a rule or a state. */
export const UNIVERSAL: readonly Reason[] = [
  'stop',
  'origin',
  'zero byte',
  'multibyte error',
  'goal',
];

export function describeLeftAttempts(
  automaton: Automaton,
  plan: Plan,
  states: readonly StateSummary[],
): string {
  const { blocks } = plan;
  const byLayout = blocks
    ? leftByStates(automaton, states)
    : [['any rule', 'if it backs up, finds no match, runs a probe, or has a closer or a cut']];
  const rows = [...leftByDeclarations(automaton, plan), ...byLayout];
  const rare = UNIVERSAL.filter(
    (it) => it === 'stop' || (it !== 'goal' && blocks?.some(({ leaves }) => leaves === it)),
  );
  return [
    rows.length > 0 ? alignColumns([['an attempt at', 'is left', 'from the states'], ...rows]) : '',
    `${rows.length > 0 ? '\n' : ''}Seldom, and whatever the rule, an attempt is left if:\n`,
    ...rare.map((reason) => `- ${REASONS[reason]}\n`),
  ].join('');
}

/** The attempts that are always left come first. */
function leftByStates(automaton: Automaton, states: readonly StateSummary[]): string[][] {
  const { grammar, dfa } = automaton;
  const causes = new Map<string, { cells: string[]; places: string[] }>();
  const rulesAhead = memoised((ids: number[]) =>
    reachable(dfa.states, ids).map((id) => acceptOf(dfa.states[id])),
  );
  const contextStatesOf = (rule: number): number[] =>
    [...dfa.states.keys()].filter(
      (id) => dfa.states[id].type === 'context' && acceptOf(dfa.states[id]) === rule,
    );
  for (const summary of states) {
    const { state, leaves } = summary;
    for (const { reason, rule = NO_RULE } of leaves.filter(
      (it) => !UNIVERSAL.includes(it.reason),
    )) {
      const isOfOneRule = rule !== NO_RULE && reason !== 'trailing context';
      // Trailing context also holds up every other rule that may still win from there.
      const from =
        reason === 'trailing context' ? contextStatesOf(rule) : state === undefined ? [] : [state];
      const names = namesOf(automaton, isOfOneRule ? [rule] : rulesAhead(from)) || 'any rule';
      let cells = [names, `if ${REASONS[reason]}`];
      if (reason === 'trailing context') {
        cells = [
          names,
          `whenever the trailing context of ${namesOf(automaton, [rule])} may follow`,
        ];
      } else if (reason === 'action') {
        cells = isOfOneRule
          ? [names, `always, as it has ${fieldLeftToGeneralRun(grammar.rules[rule])}`]
          : ['a fallback', 'always, as it gives text back or has a waiting push'];
      }
      if (!causes.has(cells.join())) causes.set(cells.join(), { cells, places: [] });
      causes.get(cells.join())!.places.push(placeOf(summary));
    }
  }
  const rows = Array.from(causes.values(), ({ cells, places }) => [...cells, listOf(places)]);
  const isConditional = ([, when]: string[]): number => Number(when.startsWith('if'));
  return rows.sort((a, b) => isConditional(a) - isConditional(b));
}

function fieldLeftToGeneralRun({ action }: EndRule): string {
  if (action.cut) return action.cut.type === 'rescan' ? '`rescan`' : '`yyless`';
  const field = (['split', 'remember', 'recall'] as const).find((it) => action[it] !== undefined);
  return field ? `\`${field}\`` : 'a part in `pushAfter`';
}

/** What `split`, `remember` and `pushAfter` leave to the general run, in any layout. */
function leftByDeclarations(automaton: Automaton, { splits, delimiters }: Plan): string[][] {
  const rows = (splits?.splits ?? []).flatMap(({ rules, whyNoBlocks }) =>
    whyNoBlocks
      ? [[namesOf(automaton, rules), `always: its split has no code, as ${whyNoBlocks}`]]
      : [],
  );
  const when = 'from a rule with `remember` until its mode is popped, and while a push waits';
  return delimiters ? [['every rule', when], ...rows] : rows;
}
