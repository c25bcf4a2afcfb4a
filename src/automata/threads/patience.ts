// Carrying a lookahead along as a guard (see guards.ts) can multiply the states of the DFA. In
// `(?:(?!a.{20}b).)*;`, each of the last 21 characters may have begun one that is still open. Run as
// a probe, the same lookahead costs time in place of states. So each lookahead may have a part in only
// so many states. If it passes that, the construction begins again, and runs it as a probe.

import type { Limits } from '../../grammar/limits.js';
import type { Nfa } from '../nfa.js';

/** A lookahead is allowed this many states, and one more for each state of the NFA. */
const BASIC_ALLOWANCE = 1000;
/** But it is allowed no more than this share of the budget. */
const LARGEST_SHARE = 1 / 4;

/** Thrown to make the construction begin again. */
export class OutOfPatience extends Error {}

export class Patience {
  /** The probes that are run wherever the next character does not settle them. */
  private readonly hasty = new Set<number>();
  private readonly costs = new Map<number, number>();
  private readonly allowance: number;

  constructor(nfa: Nfa, limits: Limits) {
    this.allowance = Math.min(BASIC_ALLOWANCE + nfa.states.length, LARGEST_SHARE * limits.states);
  }

  mayWait(probe: number): boolean {
    return !this.hasty.has(probe);
  }

  /** Counts one more DFA state, or set of guards, against each of these probes. */
  charge(probes: ReadonlySet<number>): void {
    const { costs, allowance } = this;
    for (const probe of probes) costs.set(probe, (costs.get(probe) ?? 0) + 1);
    if ([...probes].every((probe) => costs.get(probe)! <= allowance)) return;
    // Those that are well on their way go too, which spares a new beginning for each.
    for (const [probe, cost] of costs) if (cost > allowance / 2) this.hasty.add(probe);
    costs.clear();
    throw new OutOfPatience();
  }
}
