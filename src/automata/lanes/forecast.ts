// Tells which condition comes after a token, for a scanner that has no mode stack (see folding.ts).
// That is exact, except after a pop. There it guesses a mode from which the current one is pushed:
// if `main` pushes `string`, a pop in `string` is taken to return to `main`.

import type { Action } from '../../grammar/action.js';
import { type Conditions, conditionsOf } from '../../grammar/conditions.js';
import { type Grammar, MAIN_MODE } from '../../grammar/grammar.js';
import { acceptOf, type Dfa, leadingTo, NO_RULE } from '../dfa.js';
import { conditionAfter, transitionOf } from '../transitions.js';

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
  const overwritten = states.map((state) =>
    acceptOf(state) === NO_RULE ? ~0 : transitionOf(rules[acceptOf(state)].action, conditions).mask,
  );
  const surviving = states.map(() => 0);
  for (let bit = 1; bit < conditions.count; bit *= 2) {
    const keeping = [...states.keys()].filter((id) => !(overwritten[id] & bit));
    for (const id of leadingTo(states, keeping)) surviving[id] |= bit;
  }
  return surviving;
}
