// Where tokens push and pop, a lane can't know the condition, and so not what a token does either.
// JavaScript's `{` opens a block or an object, and a line break in Python is skipped between brackets.
// The number in a token's code (codes.ts) then names a list with an outcome for each condition. The
// module picks the true one once it has dealt with the tokens before.

import type { Ending } from '../../automata/lanes/folding.js';
import { membersOf } from '../../automata/lanes/speculation.js';
import { changesNothing, conditionAfter, transitionOf } from '../../automata/transitions.js';
import type { Action } from '../../grammar/action.js';
import type { Automaton } from '../automaton.js';
import { codeFor, type Codes, NO_BOUNDARY, TRAP } from './codes.js';

export interface Outcome {
  readonly kind: number;
  readonly isKept: boolean;
  /** The condition after the token. After a pop, it lacks the mode. */
  readonly condition: number;
  readonly pops: boolean;
  /** For a push, the mode that is saved, as a condition's bits. */
  readonly saves?: number;
}

export interface Outcomes {
  /** By number and condition. Where there is no outcome, the token is a trap. */
  readonly lists: readonly (readonly (Outcome | undefined)[])[];
  /** The lists in which some outcome pushes or pops come last, from this number on. */
  readonly firstWithStack: number;
  /** Whether a token whose code is significant may still turn out to be skipped. */
  readonly skipsLate: boolean;
}

interface Meaning {
  readonly list: readonly (Outcome | undefined)[];
  /** What is done with the token before any outcome is looked up. */
  readonly fate: 'kept' | 'dropped' | 'joined to the next';
}

export function planOutcomes(
  endings: readonly Ending[],
  automaton: Automaton,
): { codes: Codes; outcomes: Outcomes } {
  const meanings = endings.map((ending) => meaningOf(ending, automaton));
  const keys = meanings.map((meaning) => JSON.stringify(meaning));
  const usesStack = ({ list }: Meaning): boolean =>
    list.some((it) => it?.pops || it?.saves !== undefined);
  const numbered = [...new Map(keys.map((key, index) => [key, meanings[index]]))]
    .filter(([, { list }]) => list.some((it) => it))
    .slice(0, TRAP)
    .sort(([, a], [, b]) => Number(usesStack(a)) - Number(usesStack(b)));
  const codes = new Map(
    numbered.map(([key, it], number) => [key, codeFor(number, it.fate === 'kept')]),
  );
  const codeAt = (index: number): number =>
    meanings[index].fate === 'joined to the next'
      ? NO_BOUNDARY
      : (codes.get(keys[index]) ?? codeFor(TRAP, false));
  const distinct = numbered.map(([, meaning]) => meaning);
  return {
    codes: new Map(endings.map((ending, index) => [ending, codeAt(index)])),
    outcomes: {
      lists: distinct.map(({ list }) => list),
      firstWithStack: distinct.filter((it) => !usesStack(it)).length,
      skipsLate: distinct.some(
        (it) => it.fate === 'kept' && it.list.some((it) => it?.isKept === false),
      ),
    },
  };
}

/**
 * If a match is skipped, or is `more`, and changes nothing under its whole family, the condition is
 * not checked at it. That is safe, because the lane runs the next match for the same family. If the
 * true condition is not in it, that match has no outcome, and neither is taken.
 */
function meaningOf({ matches, family }: Ending, automaton: Automaton): Meaning {
  const { grammar, conditions } = automaton;
  const actions = Array<Action | undefined>(conditions.count).fill(undefined);
  for (const match of matches) {
    for (const it of membersOf(match.conditions)) actions[it] = grammar.rules[match.rule].action;
  }
  const doesOnly = (output: Action['output']): boolean =>
    matches.length > 0 &&
    membersOf(family)
      .map((it) => actions[it])
      .every((it) => it?.output === output && changesNothing(transitionOf(it, conditions)));
  return {
    list: actions.map((action, condition) => action && outcomeOf(action, condition, automaton)),
    fate: doesOnly('skip') ? 'dropped' : doesOnly('more') ? 'joined to the next' : 'kept',
  };
}

/** Nothing for `more`, or for a pop that enters another mode, which only Lex can write. */
function outcomeOf(
  action: Action,
  condition: number,
  { conditions }: Automaton,
): Outcome | undefined {
  const { kind, output, change } = action;
  const transition = transitionOf(action, conditions);
  const { pops, pushes, savedMode } = transition;
  if (output === 'more' || (pops && (pushes || change?.mode !== undefined))) return undefined;
  const mode = (condition >> conditions.modeShift) << conditions.modeShift;
  return {
    kind,
    isKept: output === 'token',
    condition: conditionAfter(transition, pops ? condition - mode : condition),
    pops,
    saves: pushes ? (savedMode ?? mode) : undefined,
  };
}
