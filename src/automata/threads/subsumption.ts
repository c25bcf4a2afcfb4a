// Drops redundant threads during the subset construction (closure.ts says what a thread is).
//
// One thread subsumes another of the same rule if it accepts every input that the other accepts. The
// other adds nothing to the subset, and once it is dropped, subsets that differed only in such
// threads become one DFA state. In `[xy]{0,14}x[xy]{0,14}`, each "x" that has been read may be the
// one in the middle, so each starts a thread. The thread of the latest "x" has the most iterations
// left, and subsumes the others. That takes the DFA from over 2^14 states to a few hundred.
//
// Subsumption is decided by the NFA's simulation preorder over its important states: those that
// read, assert or accept. Computing it takes quadratic time, and few rules need it. So it is
// computed for a rule only after that rule has appeared in enough subsets to justify the cost.

import { subtract } from '../../pattern/code-set.js';
import { guardsOf, hasGuards, stateOf } from '../closure.js';
import { emptyMovesOf, type Nfa, type NfaState } from '../nfa.js';
import type { Guards } from './guards.js';

/**
 * A rule with n important states gets its preorder once it has had several threads in
 * `FEW_SUBSETS + n² / PAIRS_PER_SUBSET` subsets.
 */
const FEW_SUBSETS = 50;
const PAIRS_PER_SUBSET = 1000;
/** Computing the preorder is abandoned after this many comparisons for each pair of states. */
const COMPARISONS_PER_PAIR = 40;
/** How many comparisons count as one unit of work in the budget (see budget.ts). */
const COMPARISONS_PER_WORK = 8;

/** Whether the first state subsumes the second. */
type Preorder = (state: number, other: number) => boolean;

const EQUALITY: Preorder = (state, other) => state === other;

export class Subsumption {
  /** The important states of each rule. */
  private readonly importantStates: number[][] = [];
  /** For each rule, how many subsets have had several of its threads. */
  private readonly subsets: number[] = [];
  private readonly preorders = new Map<number, Preorder>();

  constructor(
    private readonly nfa: Nfa,
    private readonly guards: Pick<Guards, 'isSubset'>,
    private readonly spend: (work: number) => void,
  ) {
    nfa.states.forEach((state, id) => {
      if (!emptyMovesOf(state)) (this.importantStates[nfa.owners[id]] ??= []).push(id);
    });
  }

  /**
   * Takes threads of one rule that are about to read a character, and returns those that no other
   * subsumes. If the threads are in order of preference, one can only subsume those after it.
   */
  prune(threads: readonly number[]): readonly number[] {
    const { nfa, guards } = this;
    const first = stateOf(nfa, threads[0]);
    const preorder = this.preorderOf(nfa.owners[first]);
    if (preorder === EQUALITY && !hasGuards(nfa, threads)) return threads;

    const subsumes = (thread: number, other: number): boolean =>
      preorder(stateOf(nfa, thread), stateOf(nfa, other)) &&
      guards.isSubset(guardsOf(nfa, thread), guardsOf(nfa, other));
    let kept: number[] = [];
    for (const thread of threads) {
      this.spend(kept.length / COMPARISONS_PER_WORK);
      if (kept.some((other) => subsumes(other, thread))) continue;
      const isSubsumed = (other: number): boolean => subsumes(thread, other);
      if (!nfa.ordered[first] && kept.some(isSubsumed)) kept = kept.filter((it) => !isSubsumed(it));
      kept.push(thread);
    }
    return kept;
  }

  private preorderOf(rule: number): Preorder {
    const ids = this.importantStates[rule];
    this.subsets[rule] = (this.subsets[rule] ?? 0) + 1;
    if (this.subsets[rule] < FEW_SUBSETS + ids.length ** 2 / PAIRS_PER_SUBSET) return EQUALITY;
    if (!this.preorders.has(rule)) this.preorders.set(rule, this.simulate(ids));
    return this.preorders.get(rule)!;
  }

  /**
   * Computes the simulation preorder as a greatest fixed point. At first, a state is taken to
   * subsume another if it reads every character that the other reads. A pair is removed if the
   * second state has a successor that no successor of the first subsumes, until nothing changes.
   */
  private simulate(ids: readonly number[]): Preorder {
    const { length } = ids;
    const indexOf = new Map(ids.map((id, index) => [id, index]));
    const successors = ids.map((id) => this.successorsOf(id).map((it) => indexOf.get(it)!));
    const subsumes = initialPairs(ids.map((id) => this.nfa.states[id]));
    const order = postorder(successors);

    let comparisons = length ** 2;
    const matchesEveryMove = (state: number, other: number): boolean =>
      successors[other].every((theirs) =>
        successors[state].some((ours) => (comparisons++, subsumes[ours * length + theirs])),
      );
    let isStable = false;
    const isAffordable = (): boolean => comparisons < COMPARISONS_PER_PAIR * length ** 2;
    while (!isStable && isAffordable()) {
      isStable = true;
      for (const state of order) {
        for (const other of order) {
          if (state === other || !subsumes[state * length + other]) continue;
          if (isAffordable() && matchesEveryMove(state, other)) continue;
          subsumes[state * length + other] = 0;
          isStable = false;
        }
      }
      comparisons += length ** 2 / COMPARISONS_PER_WORK;
    }
    this.spend(comparisons / COMPARISONS_PER_WORK);
    if (!isStable) return EQUALITY;
    const isTrivial = subsumes.every((bit, pair) => !bit || pair % (length + 1) === 0);
    if (isTrivial) return EQUALITY;
    return (state, other) => subsumes[indexOf.get(state)! * length + indexOf.get(other)!] === 1;
  }

  /** The important states that can come next after this one, by way of empty moves. */
  private successorsOf(from: number): number[] {
    const { states } = this.nfa;
    const state = states[from];
    const reached = new Set('next' in state ? [state.next].flat() : []);
    for (const id of reached) for (const next of emptyMovesOf(states[id]) ?? []) reached.add(next);
    this.spend(reached.size);
    return [...reached].filter((id) => !emptyMovesOf(states[id]));
  }
}

/**
 * A square table with 1 where the state of the row reads every character that the state of the
 * column reads. A state that asserts or accepts is paired only with itself.
 */
function initialPairs(states: readonly NfaState[]): Uint8Array {
  // A counted repeat makes many copies of a state, so only the first of each is compared.
  const firstAlike = new Map<string, number>();
  const originals = states.map((state, index) => {
    const key = JSON.stringify({ ...state, next: undefined });
    if (!firstAlike.has(key)) firstAlike.set(key, index);
    return firstAlike.get(key)!;
  });

  const { length } = states;
  const table = new Uint8Array(length ** 2);
  states.forEach((state, row) =>
    states.forEach((other, column) => {
      const alike = originals[row] * length + originals[column];
      const allows =
        alike < row * length + column
          ? table[alike]
          : row === column || (reads(state) && reads(other) && !subtract(other.set, state.set)[0]);
      table[row * length + column] = Number(allows);
    }),
  );
  return table;
}

function reads(state: NfaState): state is NfaState & { type: 'set' } {
  return state.type === 'set';
}

/**
 * The states in depth-first postorder, which puts each after its successors, except in a cycle. In
 * that order, a single pass reaches the fixed point wherever there is no cycle.
 */
function postorder(successors: readonly (readonly number[])[]): number[] {
  const order = new Set<number>();
  const entered = new Set<number>();
  const stack = [...successors.keys()];
  for (let state; (state = stack.at(-1)) !== undefined;) {
    if (entered.has(state)) order.add(stack.pop()!);
    else stack.push(...successors[state].filter((next) => next !== state && !entered.has(next)));
    entered.add(state);
  }
  return [...order];
}
