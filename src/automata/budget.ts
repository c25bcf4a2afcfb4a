import type { Limits } from '../grammar/limits.js';

/** A stage ran out of its budget, mostly on account of one rule. */
export class BudgetExceeded extends Error {
  constructor(
    readonly limit: keyof Limits,
    readonly rule: number,
    /** Completes "Rule X …". */
    message: string,
  ) {
    super(message);
  }
}

/** NFA states allowed for each DFA state of the budget. */
export const NFA_STATES_PER_STATE = 20;

/** Steps of the subset construction allowed for each DFA state of the budget. */
export const WORK_PER_STATE = 800;
