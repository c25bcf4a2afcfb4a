// Decides, for each block of input, whether to scan it by lanes ("guessing") or by `code` alone.
// Lanes cost by the byte and `code` by the token, so a block's credit is what its tokens would cost
// `code`, less what the lanes cost. For example, 32 KB with 8000 tokens has a large credit, and 32
// KB of one comment a debt.
//
// The next block is scanned by lanes if the last one ended in credit. A block that `code` scanned
// alone is credited as if the lanes had taken all its tokens. In a block with lanes, each token that
// was still left to `code` is a debit, so that the lanes are dropped where they miss many.

import { type Int, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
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
import type { Registers } from '../../scanner/registers.js';

// What `code` takes for one token, and what a change from `code` to the lanes and back takes. The
// unit is the time that the lanes take for one byte.
const TOKEN_COST = 12;
const HANDOVER_COST = 24;

/** What the lanes take for one token where they follow the modes (following.ts). */
const FOLLOWING_COST = 6;

/** After blocks in a row that did not pay, `code` gets the next 1, 4, 16 and then 64. */
const MAX_SETBACKS = 4;

export interface Ledger {
  /** Closes the account of the last block, and opens one for the next. Then `guessing` is set. */
  open(length: Int): Statement;
  /** The lanes have given so many tokens in a row. */
  streak(tokens: Int): Statement;
  /** `code` has made so many matches. */
  matches(count: Int): Statement;
}

export function ledger(registers: Registers, blockSize: number, isFlat: boolean): Ledger {
  const gain = isFlat ? TOKEN_COST : TOKEN_COST - FOLLOWING_COST;
  const { guessing, credit, rest, setbacks } = registers;
  const setBack = [
    setbacks.set(min(add(setbacks, 1), MAX_SETBACKS)),
    rest.set(shl(1, shl(sub(setbacks, 1), 1))),
  ];
  return {
    open: (length) => [
      when(guessing, when(lt(credit, 0), setBack, setbacks.set(0)), when(rest, decrease(rest))),
      guessing.set(and(and(gt(credit, 0), eq(rest, 0)), ge(length, blockSize >> 1))),
      // A short block, as at the end of a call, is too small a sample for an account of its own.
      credit.set(sub(select(ge(length, blockSize >> 1), 0, credit), length)),
    ],
    streak: (tokens) => increase(credit, sub(mul(tokens, gain), HANDOVER_COST)),
    matches: (count) => increase(credit, mul(count, select(guessing, -gain, gain))),
  };
}
