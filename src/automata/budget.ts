import type { Limits } from '../grammar/limits.js';
import { NO_RULE } from './dfa.js';
import type { Nfa } from './nfa.js';

/** A stage ran out of its budget, mostly on account of one rule. */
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

/** Steps of the subset construction allowed for each DFA state of the budget. */
const WORK_PER_STATE = 800;

/**
 * What a state counts for if it is inside a word. A list of words takes a state for each letter in
 * each mode, which is no explosion, and most of those states leave again with the keywords.
 */
const WEIGHT_IN_A_WORD = 1 / 4;

/** Counts the states and the steps of one subset construction, and throws if there are too many. */
export class Budget {
  spent = 0;
  /** The rule to blame if the kernels name none, as when the probes of a start multiply. */
  suspect = NO_RULE;
  private states = 0;
  /** The NFA states that each DFA state stands for. */
  private kernels: (readonly number[])[] = [];

  constructor(
    private readonly nfa: Nfa,
    private readonly limits: Limits,
  ) {}

  /** Forgets the states, but not the steps, and returns the list that `addState` will fill. */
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
