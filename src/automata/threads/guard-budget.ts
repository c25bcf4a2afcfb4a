// Decides which lookaheads may become guards (see guards.ts), and which must be run as probes.
//
// A guard is faster than a probe, but it can multiply the states of the DFA. In `(?:(?!a.{20}b).)*;`,
// any of the last 21 characters may have begun a lookahead that is still open, and the DFA has to
// remember which did. A probe costs time when the lexer runs, but adds no states of that sort.
//
// So every lookahead begins as a guard, with a budget for the DFA states that it appears in. If it
// exceeds the budget, the subset construction starts again, and runs that lookahead as a probe.

import type { Limits } from '../../grammar/limits.js';
import type { Nfa } from '../nfa.js';

/** A lookahead may appear in this many DFA states, plus one for each state of the NFA. */
const BASIC_ALLOWANCE = 1000;
/** Its allowance is never more than this share of the user's limit on states. */
const LARGEST_SHARE = 1 / 4;

/** Thrown to make the subset construction start again. It never reaches the user. */
export class GuardBudgetExceeded extends Error {}

/** Lookaheads are identified by their index in `Nfa.probes`. The budget outlasts a restart. */
export class GuardBudget {
  /** The lookaheads that are run as probes wherever the next character does not decide them. */
  private readonly tooCostly = new Set<number>();
  private readonly costs = new Map<number, number>();
  private readonly allowance: number;

  constructor(nfa: Nfa, limits: Limits) {
    this.allowance = Math.min(BASIC_ALLOWANCE + nfa.states.length, LARGEST_SHARE * limits.states);
  }

  allowsGuard(probe: number): boolean {
    return !this.tooCostly.has(probe);
  }

  /** Charges each of these lookaheads for one more DFA state, or for one more set of guards. */
  charge(probes: ReadonlySet<number>): void {
    const { costs, allowance } = this;
    for (const probe of probes) costs.set(probe, (costs.get(probe) ?? 0) + 1);
    if ([...probes].every((probe) => costs.get(probe)! <= allowance)) return;
    // Any that has used half of its allowance becomes a probe too, to save a restart for each.
    for (const [probe, cost] of costs) if (cost > allowance / 2) this.tooCostly.add(probe);
    costs.clear();
    throw new GuardBudgetExceeded();
  }
}
