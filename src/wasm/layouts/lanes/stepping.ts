// Steps the folded DFA, which runs on from one token into the next (automata/lanes/folding.ts), through
// all the lanes of a block in one loop. Each step of a lane waits for the load before it, and
// meanwhile the processor works on the other lanes. Lanes have a fixed length, so every address is
// one index plus a constant.

import { LANE_COUNT } from '../../../plan/lanes/lanes.js';
import { type Callable, define, local, type Statement } from '../../dsl/language.js';
import { countUp, increase } from '../../dsl/operators.js';
import type { Transitions } from './transitions.js';

/** Bytes of each lane in one turn of the loop. Divides the length of a lane. */
const TURN = 16;

/** (block, row): writes the code of each byte from that address on to `output`. All lanes begin in the row. */
export function defineStepping(
  { width, prepare, entering, next, storeCodes }: Transitions,
  laneLength: number,
  output: number,
): Callable<'none'> {
  return define('stepLanes', 'none', (input, row) => {
    const entries = Array.from({ length: LANE_COUNT }, local);
    return [
      prepare,
      entries.map((entry) => entry.set(entering(row))),
      countUp(laneLength, TURN, (index) => {
        const step = (ahead: number): Statement =>
          entries.map((entry, lane) => {
            const offset = lane * laneLength + ahead;
            return [
              entry.set(next(entry, input, offset)),
              storeCodes(index, output + offset, entry),
            ];
          });
        return [
          Array.from({ length: TURN / width }, (_, i) => step(i * width)),
          increase(input, TURN),
        ];
      }),
    ];
  });
}
