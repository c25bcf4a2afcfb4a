// One thread covers another of its rule if it accepts on every input on which the other does. The
// other can then be dropped, and subsets that differ only in such threads become one DFA state.
//
// In `[xy]{0,14}x[xy]{0,14}`, each "x" may be the one in the middle. The thread of the latest "x" has
// the most rounds left, and covers the rest. Without that there are 2^14 subsets; with it, a few hundred.
//
// Which states cover which is the NFA's simulation preorder. It takes quadratic time, so it is worked
// out for a rule only once that rule has had a part in enough subsets to pay for it.

import { subtract } from '../../pattern/code-set.js';
import { guardsOf, hasGuards, stateOf } from '../closure.js';
import { emptyMovesOf, type Nfa, type NfaState } from '../nfa.js';
import type { Guards } from './guards.js';

/** A rule with n steps waits for `FEW_SUBSETS + n² / PAIRS_PER_SUBSET` subsets. */
const FEW_SUBSETS = 50;
const PAIRS_PER_SUBSET = 1000;
/** The search for the preorder gives up after so many comparisons for each pair of steps. */
const COMPARISONS_PER_PAIR = 40;
/** How many comparisons count as one unit of the construction's work. */
const COMPARISONS_PER_WORK = 8;

/** Whether the first state covers the second. */
type Preorder = (state: number, other: number) => boolean;

const EQUALITY: Preorder = (state, other) => state === other;

export class Covering {
  /** For each rule, its steps: the states that read, assert or accept. */
  private readonly steps: number[][] = [];
  /** For each rule, how many subsets have had several of its threads. */
  private readonly subsets: number[] = [];
  private readonly preorders = new Map<number, Preorder>();

  constructor(
    private readonly nfa: Nfa,
    private readonly guards: Guards,
    private readonly spend: (work: number) => void,
  ) {
    nfa.states.forEach((state, id) => {
      if (!emptyMovesOf(state)) (this.steps[nfa.owners[id]] ??= []).push(id);
    });
  }

  /**
   * Of several threads of one rule that are about to read, those that no other covers. Where the
   * rule's order matters, a thread can only cover those that come after it.
   */
  prune(threads: readonly number[]): readonly number[] {
    const { nfa, guards } = this;
    const first = stateOf(nfa, threads[0]);
    const preorder = this.preorderOf(nfa.owners[first]);
    if (preorder === EQUALITY && !hasGuards(nfa, threads)) return threads;

    const covers = (thread: number, other: number): boolean =>
      preorder(stateOf(nfa, thread), stateOf(nfa, other)) &&
      guards.isSubset(guardsOf(nfa, thread), guardsOf(nfa, other));
    let kept: number[] = [];
    for (const thread of threads) {
      this.spend(kept.length / COMPARISONS_PER_WORK);
      if (kept.some((other) => covers(other, thread))) continue;
      const isCovered = (other: number): boolean => covers(thread, other);
      if (!nfa.ordered[first] && kept.some(isCovered)) kept = kept.filter((it) => !isCovered(it));
      kept.push(thread);
    }
    return kept;
  }

  private preorderOf(rule: number): Preorder {
    const steps = this.steps[rule];
    this.subsets[rule] = (this.subsets[rule] ?? 0) + 1;
    if (this.subsets[rule] < FEW_SUBSETS + steps.length ** 2 / PAIRS_PER_SUBSET) return EQUALITY;
    if (!this.preorders.has(rule)) this.preorders.set(rule, this.simulate(steps));
    return this.preorders.get(rule)!;
  }

  /**
   * Begins with every pair of steps of which the first allows all that the second does. A pair is then
   * struck out if the second has a next step that none of the first's covers, until none is.
   */
  private simulate(steps: readonly number[]): Preorder {
    const { length } = steps;
    const indexOf = new Map(steps.map((id, index) => [id, index]));
    const following = steps.map((id) => this.stepsAfter(id).map((it) => indexOf.get(it)!));
    const covers = allowingPairs(steps.map((id) => this.nfa.states[id]));
    const order = furthestFirst(following);

    let comparisons = length ** 2;
    const keepsUp = (step: number, other: number): boolean =>
      following[other].every((theirs) =>
        following[step].some((ours) => (comparisons++, covers[ours * length + theirs])),
      );
    let isStable = false;
    const isAffordable = (): boolean => comparisons < COMPARISONS_PER_PAIR * length ** 2;
    while (!isStable && isAffordable()) {
      isStable = true;
      for (const step of order) {
        for (const other of order) {
          if (step === other || !covers[step * length + other]) continue;
          if (isAffordable() && keepsUp(step, other)) continue;
          covers[step * length + other] = 0;
          isStable = false;
        }
      }
      comparisons += length ** 2 / COMPARISONS_PER_WORK;
    }
    this.spend(comparisons / COMPARISONS_PER_WORK);
    if (!isStable) return EQUALITY;
    const isTrivial = covers.every((bit, pair) => !bit || pair % (length + 1) === 0);
    if (isTrivial) return EQUALITY;
    return (state, other) => covers[indexOf.get(state)! * length + indexOf.get(other)!] === 1;
  }

  /** The steps that may come next after this one. */
  private stepsAfter(step: number): number[] {
    const { states } = this.nfa;
    const state = states[step];
    const reached = new Set('next' in state ? [state.next].flat() : []);
    for (const id of reached) for (const next of emptyMovesOf(states[id]) ?? []) reached.add(next);
    this.spend(reached.size);
    return [...reached].filter((id) => !emptyMovesOf(states[id]));
  }
}

/** A square table that has 1 where the row's step lets through all that the column's does. */
function allowingPairs(steps: readonly NfaState[]): Uint8Array {
  // The copies that a repeat makes are alike, so each kind of step is compared only once.
  const firstAlike = new Map<string, number>();
  const kinds = steps.map((step, index) => {
    const key = JSON.stringify({ ...step, next: undefined });
    if (!firstAlike.has(key)) firstAlike.set(key, index);
    return firstAlike.get(key)!;
  });

  const { length } = steps;
  const table = new Uint8Array(length ** 2);
  steps.forEach((step, row) =>
    steps.forEach((other, column) => {
      const alike = kinds[row] * length + kinds[column];
      const allows =
        alike < row * length + column
          ? table[alike]
          : row === column || (reads(step) && reads(other) && !subtract(other.set, step.set)[0]);
      table[row * length + column] = Number(allows);
    }),
  );
  return table;
}

function reads(state: NfaState): state is NfaState & { type: 'set' } {
  return state.type === 'set';
}

/**
 * The steps, each after those that follow it unless they form a loop. In that order one pass settles
 * all that has no loop.
 */
function furthestFirst(following: readonly (readonly number[])[]): number[] {
  const order = new Set<number>();
  const entered = new Set<number>();
  const stack = [...following.keys()];
  for (let step; (step = stack.at(-1)) !== undefined;) {
    if (entered.has(step)) order.add(stack.pop()!);
    else stack.push(...following[step].filter((next) => next !== step && !entered.has(next)));
    entered.add(step);
  }
  return [...order];
}
