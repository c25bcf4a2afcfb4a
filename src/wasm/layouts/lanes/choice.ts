// Chooses, for each block of input, between the lanes and `code` alone, by the costs in the plan (see
// plan/lanes/costs.ts). A block's credit is what the lanes save on its tokens, less what they spend on
// its bytes. So 32 KB with 8000 tokens has a large credit, and 32 KB of one comment a debt. The next
// block goes to the lanes if the last one ended in credit.
//
// A block that `code` scanned alone is credited as if the lanes had taken all its tokens. If they then
// fail to, they are left out for longer each time.

import { LANE_COUNT, type LanesPlan } from '../../../plan/lanes/lanes.js';
import { type Int, locals, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  decrease,
  divide,
  eq,
  ge,
  gt,
  increase,
  le,
  lt,
  max,
  min,
  mul,
  select,
  shl,
  shr,
  sub,
} from '../../dsl/operators.js';
import type { Parts } from '../../scanner/parts.js';
import { defineSampling, SAMPLE_SIZE } from './sampling.js';

/**
 * After blocks in a row that did not pay, `code` gets the next 1, 2, 4 and so on up to 64. A block
 * that earned less than half of its cost counts as two.
 */
const MAX_SETBACKS = 7;

/**
 * A sample is due after so many tokens, and after twice as many each time until there have been
 * MAX_SAMPLES. Sampling then adds about 1% on minified JSON.
 */
const FIRST_INTERVAL = 2048;

/** One sample says little, so the estimate is a running mean of about this many. */
const MAX_SAMPLES = 4;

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
  const { slot, limit } = parts.registers;
  const { speculates, credit, rest, setbacks, saving, samples, untilSample, block } = cells(
    plan.registers,
  );
  const estimateSaving = defineSampling(parts, plan);
  const isLong = (length: Int): Int => ge(length, costs.minLength);

  const halfOfCost = (costs.perByte * LANE_COUNT * plan.laneLength) / 2;
  const setBack = [
    setbacks.set(min(add(setbacks, select(lt(credit, -halfOfCost), 2, 1)), MAX_SETBACKS)),
    rest.set(shl(1, sub(setbacks, 1))),
  ];
  const [estimate, carried] = locals();
  const sample = [
    estimate.set(estimateSaving()),
    samples.set(min(add(samples, 1), MAX_SAMPLES)),
    saving.set(divide(add(mul(saving, sub(samples, 1)), estimate), samples)),
    untilSample.set(shl(FIRST_INTERVAL / 2, samples)),
  ];
  return {
    choose: (length) => [
      when(
        speculates,
        when(lt(credit, costs.breakEven), setBack, setbacks.set(0)),
        when(rest, decrease(rest)),
      ),
      // Half of what lanes have earned is carried over, so that they last through one long comment.
      carried.set(select(speculates, shr(max(credit, 0), 1), 0)),
      speculates.set(and(and(gt(credit, costs.breakEven), eq(rest, 0)), isLong(length))),
      // A short block, as at the end of a call, says too little, so it adds to the credit of the last.
      when(isLong(length), credit.set(carried)),
      decrease(credit, mul(length, costs.perByte)),
    ],
    tookFromLanes: (count) => [
      decrease(untilSample, count),
      increase(credit, sub(mul(count, saving), costs.perHandover)),
    ],
    tookFromCode: (count) => [
      decrease(untilSample, count),
      // A short input has no use for a sample.
      when(
        le(untilSample, 0),
        when(and(ge(slot, 2 * SAMPLE_SIZE), isLong(sub(limit, block))), sample),
      ),
      increase(credit, mul(count, select(speculates, 0, saving))),
    ],
  };
}
