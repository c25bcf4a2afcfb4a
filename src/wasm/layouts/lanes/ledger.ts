// Decides, for each block of input, whether to scan it by lanes or by `code` alone.
// Lanes cost by the byte and `code` by the token, so a block's credit is what its tokens would cost
// `code`, less what the lanes cost. For example, 32 KB with 8000 tokens has a large credit, and 32
// KB of one comment a debt.
//
// The next block is scanned by lanes if the last one ended in credit. A block that `code` scanned
// alone is credited as if the lanes had taken all its tokens. In a block with lanes, each token that
// was still left to `code` is a debit, so that the lanes are dropped where they miss many.

import type { LanesPlan } from '../../../plan/lanes/lanes.js';
import { type Int, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  decrease,
  eq,
  ge,
  gt,
  increase,
  lt,
  min,
  mul,
  select,
  shl,
  sub,
} from '../../dsl/operators.js';

/** After blocks in a row that did not pay, `code` gets the next 1, 4, 16 and then 64. */
const MAX_SETBACKS = 4;

export interface Ledger {
  /** Closes the account of the last block, and opens one for the next. Then `speculates` is set. */
  open(length: Int): Statement;
  /** The lanes have given so many tokens in a row. */
  streak(tokens: Int): Statement;
  /** `code` has made so many matches. */
  matches(count: Int): Statement;
}

export function ledger({ costs, registers }: LanesPlan): Ledger {
  const { token: gain, handover, breakEven, minLength } = costs;
  const { speculates, credit, rest, setbacks } = cells(registers);
  const setBack = [
    setbacks.set(min(add(setbacks, 1), MAX_SETBACKS)),
    rest.set(shl(1, shl(sub(setbacks, 1), 1))),
  ];
  return {
    open: (length) => [
      when(
        speculates,
        when(lt(credit, breakEven), setBack, setbacks.set(0)),
        when(rest, decrease(rest)),
      ),
      speculates.set(and(and(gt(credit, breakEven), eq(rest, 0)), ge(length, minLength))),
      // A short block, as at the end of a call, is too small a sample for an account of its own.
      credit.set(sub(select(ge(length, minLength), 0, credit), length)),
    ],
    streak: (tokens) => increase(credit, sub(mul(tokens, gain), handover)),
    matches: (count) => increase(credit, mul(count, select(speculates, -gain, gain))),
  };
}
