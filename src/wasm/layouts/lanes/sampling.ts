// Estimates what the lanes save on a token, from a sample of the latest ones. That depends most on how
// often `code` mispredicts, which a module can't measure. So it plays a branch predictor: it expects
// each token to have the kind and the length that last followed the same three tokens. It learns on
// the first half of the sample, and counts its misses in the second.

import type { LanesPlan } from '../../../plan/lanes/lanes.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  type Statement,
} from '../../dsl/language.js';
import {
  add,
  and,
  countUp,
  divide,
  increase,
  loadByte,
  loadShort,
  loadWord,
  max,
  min,
  mul,
  ne,
  shl,
  storeByte,
  sub,
  xor,
} from '../../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../../dsl/vectors.js';
import type { Parts } from '../../scanner/parts.js';

/** The tokens in each half of a sample. */
const HALF = 128;
export const SAMPLE_SIZE = 2 * HALF;

/** The last few tokens are hashed to this many bits, of which each new one shifts out a third. */
const HISTORY_BITS = 12;

/** `code` takes a branch for each of the first few bytes of a token, and skips the rest. */
const MAX_BRANCHING_LENGTH = 4;

/** Defines `estimateSaving()`. The call must have given SAMPLE_SIZE tokens. */
export function defineSampling({ registers, arrays }: Parts, plan: LanesPlan): Callable<'i32'> {
  const { savedPerToken, savedPerSkip, savedPerMiss, freeMisses } = plan.costs;
  // The codes of a block's bytes are needed only until its boundaries are listed.
  const predictions = plan.arrays.byteCodes;

  return define('estimateSaving', 'i32', () => {
    const [slot, start, end, token, history, misses, skips] = locals();
    const length = min(sub(end, start), MAX_BRANCHING_LENGTH);
    const kind = loadShort(slot, arrays.kinds);
    const half: Statement = [
      misses.set(0),
      skips.set(0),
      countUp(HALF, 1, () => [
        start.set(loadWord(shl(slot, 1), arrays.starts)),
        increase(skips, ne(start, end)),
        end.set(loadWord(shl(slot, 1), arrays.ends)),
        token.set(and(add(mul(kind, MAX_BRANCHING_LENGTH + 1), length), 0xff)),
        increase(misses, ne(token, loadByte(history, predictions))),
        storeByte(history, predictions, token),
        history.set(and(xor(shl(history, HISTORY_BITS / 3), token), 2 ** HISTORY_BITS - 1)),
        increase(slot, 2),
      ]),
    ];
    const costlyMisses: Int = max(sub(misses, Math.round(freeMisses * HALF)), 0);
    const saved = add(mul(skips, savedPerSkip), mul(costlyMisses, savedPerMiss));
    return [
      countUp(2 ** HISTORY_BITS, VECTOR_SIZE, (at) =>
        vector.store(at, predictions, bytes.splat(0)),
      ),
      slot.set(sub(registers.slot, 2 * SAMPLE_SIZE)),
      countUp(2, 1, () => half),
      give(add(savedPerToken, divide(saved, HALF))),
    ];
  });
}
