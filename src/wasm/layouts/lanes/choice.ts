// Chooses, for each block of input, between the lanes and `code` alone, by the costs in the plan (see
// plan/lanes/costs.ts). A block's credit is what the lanes save on its tokens, less what they spend on
// its bytes. So 32 KB with 8000 tokens has a large credit, and 32 KB of one comment a debt. The next
// block goes to the lanes if the last one ended in credit.
//
// A block that `code` scanned alone is credited as if the lanes had taken all its tokens. If they then
// fail to, they are left out for longer each time.

import { SAMPLE_SIZE } from '../../../plan/lanes/costs.js';
import { HISTORY_BITS, type LanesPlan } from '../../../plan/lanes/lanes.js';
import {
  type Callable,
  define,
  type Int,
  locals,
  type Statement,
  when,
} from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  countUp,
  decrease,
  divide,
  eq,
  ge,
  gt,
  increase,
  loadByte,
  loadShort,
  loadWord,
  lt,
  min,
  mul,
  ne,
  not,
  select,
  shl,
  storeByte,
  sub,
  xor,
} from '../../dsl/operators.js';
import type { Parts } from '../../scanner/parts.js';

/** After blocks in a row that did not pay, `code` gets the next 1, 4, 16 and then 64. */
const MAX_SETBACKS = 4;

/** How many tokens the prediction of the next one goes by. */
const HISTORY_LENGTH = 4;

/** `code` takes a branch for each of the first few bytes of a token, and skips the rest. */
const MAX_BRANCHING_LENGTH = 4;

export interface Choice {
  /** Sets `speculates` for a new block. */
  choose(length: Int): Statement;
  /** The lanes were asked for tokens, and gave so many. */
  tookFromLanes(count: Int): Statement;
  /** `code` has given so many tokens. */
  tookFromCode(count: Int): Statement;
}

export function choice(parts: Parts, plan: LanesPlan): Choice {
  const { costs } = plan;
  const { speculates, credit, rest, setbacks, saving, isSampled } = cells(plan.registers);
  const sample = defineSampling(parts, plan);
  const setBack = [
    setbacks.set(min(add(setbacks, 1), MAX_SETBACKS)),
    rest.set(shl(1, shl(sub(setbacks, 1), 1))),
  ];
  return {
    choose: (length) => [
      when(
        speculates,
        when(lt(credit, costs.breakEven), setBack, setbacks.set(0)),
        when(rest, decrease(rest)),
      ),
      speculates.set(
        and(and(gt(credit, costs.breakEven), eq(rest, 0)), ge(length, costs.minLength)),
      ),
      // A short block, as at the end of a call, says too little, so it adds to the credit of the last.
      when(ge(length, costs.minLength), credit.set(0)),
      decrease(credit, mul(length, costs.perByte)),
    ],
    tookFromLanes: (count) => increase(credit, sub(mul(count, saving), costs.perHandover)),
    tookFromCode: (count) => [
      when(and(not(isSampled), ge(parts.registers.slot, 2 * SAMPLE_SIZE)), [
        sample(),
        isSampled.set(1),
      ]),
      increase(credit, mul(count, select(speculates, 0, saving))),
    ],
  };
}

/**
 * Defines a function that estimates what the lanes save on a token, from a sample of the latest ones.
 * That depends most on how often `code` mispredicts, which a module can't measure. So it plays a
 * branch predictor: it expects each token to have the kind and the length that last followed the same
 * few tokens. A processor does much better than that where misses are few, so their share is squared.
 */
function defineSampling({ registers, arrays }: Parts, plan: LanesPlan): Callable<'none'> {
  const { savedPerToken, savedPerSkip, savedPerMiss } = plan.costs;
  const { saving } = cells(plan.registers);
  return define('sampleTokens', 'none', () => {
    const [first, slot, start, end, token, history, misses, skips, estimate] = locals();
    const length = min(sub(end, start), MAX_BRANCHING_LENGTH);
    const kind = loadShort(slot, arrays.kinds);
    const shifted = shl(history, HISTORY_BITS / HISTORY_LENGTH);
    return [
      first.set(sub(registers.slot, 2 * SAMPLE_SIZE)),
      countUp(2 * SAMPLE_SIZE, 2, (offset) => [
        slot.set(add(first, offset)),
        start.set(loadWord(shl(slot, 1), arrays.starts)),
        increase(skips, ne(start, end)),
        end.set(loadWord(shl(slot, 1), arrays.ends)),
        token.set(and(add(mul(kind, MAX_BRANCHING_LENGTH + 1), length), 0xff)),
        increase(misses, ne(token, loadByte(history, plan.predictions))),
        storeByte(history, plan.predictions, token),
        history.set(and(xor(shifted, token), 2 ** HISTORY_BITS - 1)),
      ]),
      estimate.set(divide(mul(mul(misses, misses), savedPerMiss), SAMPLE_SIZE ** 2)),
      increase(estimate, add(divide(mul(skips, savedPerSkip), SAMPLE_SIZE), savedPerToken)),
      // Each sample counts for a quarter, unless it is the first.
      saving.set(select(saving, divide(add(mul(saving, 3), estimate), 4), estimate)),
    ];
  });
}
