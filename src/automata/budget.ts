// Bounds the subset construction, which can take exponential time and space. The user sets one limit,
// on the number of DFA states. The bounds on the size of the NFA and on the work done follow from it.
// Work is counted as well as states because a few states with huge subsets are just as slow to build.
// A unit of work is roughly the handling of one thread in one closure.

import type { Limits } from '../grammar/limits.js';
import { NO_RULE } from './dfa.js';
import type { Nfa } from './nfa.js';

/** A stage ran out of its budget. `rule` is the rule that most likely caused it. */
export class BudgetExceeded extends Error {
  constructor(
    readonly limit: keyof Limits,
    readonly rule: number,
    /** The rest of a sentence that begins with the rule's name: "takes the DFA past 9 states". */
    message: string,
  ) {
    super(message);
  }
}

/** NFA states allowed for each DFA state of the budget. */
export const NFA_STATES_PER_STATE = 20;

/** Units of work allowed for each DFA state of the budget. */
const WORK_PER_STATE = 800;

/**
 * How much a state counts against the budget if it is part of a literal word. A list of words takes
 * a state for each letter in each mode. That growth is only linear, and most of those states are
 * removed when the keywords are taken out of the DFA.
 */
const WEIGHT_IN_A_WORD = 1 / 4;

/** Counts the states and the work of one subset construction, and throws if either is too much. */
export class Budget {
  spent = 0;
  /** The rule to blame if the kernels point to none, as when a start needs very many probes. */
  suspect = NO_RULE;
  private states = 0;
  /** The NFA states that each DFA state stands for. */
  private kernels: (readonly number[])[] = [];

  constructor(
    private readonly nfa: Nfa,
    private readonly limits: Limits,
  ) {}

  /**
   * Starts or restarts the construction: the count of states is reset, but the work spent is not.
   * Returns the list of kernels that `addState` will fill.
   */
  begin(): readonly (readonly number[])[] {
    this.states = 0;
    return (this.kernels = []);
  }

  addState(kernel: readonly number[]): void {
    const { owners, words } = this.nfa;
    this.kernels.push(kernel);
    this.states +=
      words.size > 0 && kernel.some((id) => words.has(owners[id])) ? WEIGHT_IN_A_WORD : 1;
    const { states } = this.limits;
    if (this.states > states) this.giveUp(`takes the DFA past ${states} states`);
  }

  readonly spend = (work: number): void => {
    this.spent += work;
    if (this.spent > this.limits.states * WORK_PER_STATE) {
      this.giveUp(`makes DFA states too large for a budget of ${this.limits.states} states`);
    }
  };

  /**
   * Throws, and blames the rule that most likely caused the growth: the one whose NFA states appear
   * in the most different combinations among the latest kernels.
   */
  private giveUp(message: string): never {
    const forms = new Map<number, Set<number>>();
    for (const kernel of this.kernels.slice(-1000)) {
      const hashes = new Map<number, number>();
      for (const id of kernel) {
        const rule = this.nfa.owners[id];
        hashes.set(rule, (Math.imul(hashes.get(rule) ?? 1, 0x01000193) + id) | 0);
      }
      for (const [rule, hash] of hashes) forms.set(rule, (forms.get(rule) ?? new Set()).add(hash));
    }
    forms.delete(NO_RULE);
    const [worst] = [...forms].sort((a, b) => b[1].size - a[1].size);
    throw new BudgetExceeded('states', worst?.[0] ?? this.suspect, message);
  }
}
