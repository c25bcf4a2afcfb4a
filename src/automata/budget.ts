import type { Limits } from '../grammar/limits.js';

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
export const WORK_PER_STATE = 800;
