// What some modules do between the general run's attempt and the taking of its match. The driver
// (driver.ts) calls these, and closers/, delimiters/ and splits/ provide them.

import type { Callable, Int, Statement } from '../dsl/language.js';
import type { AfterChange } from './actions.js';
import type { Memo } from './memo.js';

/** (frame, row, address, condition): as `run`, and then it tries the condition's rules with `recall`. */
export type Attempt = Callable<'i32'>;

/**
 * Work on the attempt's best offer that may have to wait for more input, such as moving its end on
 * to a closer.
 */
export interface Stage {
  /** Defines a function that does the work, and returns 0 if it needs more input. */
  define(run: Callable<'i32'>, attempt?: Attempt, memo?: Memo): Callable<'i32'>;
  /** Whether it is waiting to be called again, with the attempt already made. */
  readonly isUnderWay: Int;
  /** Has to come before each attempt. */
  readonly forget: Statement;
}

/** Its stage finds the delimiter of a rule with `remember`. */
export interface Delimiting extends Stage {
  defineAttempt(run: Callable<'i32'>): Attempt;
  /** Whether the runtime has to make room, or to bring more levels, before the next match. */
  readonly mustPause: Int;
  /** Makes the best offer an error if its push would be one too many to wait. */
  readonly refuseIfManyWait: Statement;
  /** Keeps the delimiters and the waiting pushes in step with the action of this record. */
  afterChange(record: Int): AfterChange;
}

/** Its stage finds the groups of a rule with `split`. */
export interface Splitting extends Stage {
  /** Whether the scan stands between two tokens of one match. */
  readonly isInsideMatch: Int;
  /** If so, the row from which a run finds the end of that match, in place of an attempt. */
  readonly restOfMatch: Int;
  /** Makes that run's offer one of the match's rule. If it has none, it runs `again`. */
  adoptRest(again: Statement): Statement;
  /** Gives the tokens of the match that ends at `end`, or runs `otherwise` if its action has no `split`. */
  take(record: Int, end: Int, otherwise: Statement, afterChange?: AfterChange): Statement;
}
