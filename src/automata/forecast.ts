// Tells which condition comes after a token, for a scanner that has no mode stack (see folding.ts).
// That is exact, except after a pop. There it guesses a mode from which the current one is pushed:
// if `main` pushes `string`, a pop in `string` is taken to return to `main`.

import type { Action } from '../grammar/action.js';
import { type Conditions, conditionsOf } from '../grammar/conditions.js';
import { type Grammar, MAIN_MODE } from '../grammar/grammar.js';
import { acceptOf, type Dfa, NO_RULE, successors } from './dfa.js';
import { conditionAfter, transitionOf } from './transitions.js';

export class Forecast {
  private readonly conditions: Conditions;
  /** For each mode, the one that a pop in it is guessed to restore. */
  private readonly returns: number[];
  /** For each state, the bits of the condition that some match from there does not overwrite. */
  private readonly surviving: number[];

  constructor(dfa: Dfa, grammar: Grammar) {
    this.conditions = conditionsOf(grammar);
    this.returns = guessReturns(grammar);
    this.surviving = findSurviving(dfa, grammar, this.conditions);
  }

  after(action: Action, condition: number): number {
    const { modeShift } = this.conditions;
    const transition = transitionOf(action, this.conditions);
    const mode = condition >> modeShift;
    if (transition.pops) condition ^= (mode ^ this.returns[mode]) << modeShift;
    return conditionAfter(transition, condition);
  }

  /**
   * What has to be remembered of the condition in a state. Inside a string that is sure to end by
   * setting the mode, for example, it is no matter in which mode the string began.
   */
  relevant(id: number, condition: number): number {
    return id < 0 ? condition : condition & this.surviving[id];
  }
}

/** A mode that pushes itself, as for braces, mostly returns to itself. */
function guessReturns({ modes, rules }: Grammar): number[] {
  const savers = modes.map(() => new Set<number>());
  for (const rule of rules) {
    const { mode, push } = rule.action.change ?? {};
    if (push !== undefined) for (const from of rule.modes) savers[push].add(mode ?? from);
  }
  return savers.map((saved, mode) => (saved.has(mode) ? mode : ([...saved][0] ?? MAIN_MODE)));
}

function findSurviving({ states }: Dfa, { rules }: Grammar, conditions: Conditions): number[] {
  const surviving = states.map((state) => {
    if (acceptOf(state) === NO_RULE) return 0;
    return ~transitionOf(rules[acceptOf(state)].action, conditions).mask;
  });
  const sources = states.map((): number[] => []);
  states.forEach((state, id) => successors(state).forEach((target) => sources[target].push(id)));
  const changed = [...states.keys()];
  for (const id of changed) {
    for (const source of sources[id].filter((it) => surviving[id] & ~surviving[it])) {
      surviving[source] |= surviving[id];
      changed.push(source);
    }
  }
  return surviving;
}
