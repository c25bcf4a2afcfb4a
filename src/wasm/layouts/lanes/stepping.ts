// Steps the folded automaton through all the lanes of a block in one loop. Each step of a lane waits
// for the load before it, and meanwhile the processor works on the other lanes. Lanes have a fixed
// length, so every address is one index plus a constant.

import { LANE_COUNT, type LanesPlan } from '../../../plan/lanes/lanes.js';
import { type Callable, define, type Statement, when } from '../../dsl/language.js';
import { cells, countUp, increase, not } from '../../dsl/operators.js';
import type { Tables } from '../../tables/tables.js';
import { makePicks } from './compaction.js';
import { moveTables } from './moves.js';

/** Bytes of each lane in one turn of the loop. Divides the length of a lane. */
const TURN = 16;

/**
 * Defines `stepLanes(block, condition)`, which writes a code for each byte from that address on. All
 * lanes begin by speculating on the condition.
 */
export function defineStepping(plan: LanesPlan, tables: Tables): Callable<'none'> {
  const { laneLength, arrays } = plan;
  const { isExpanded } = cells(plan.registers);
  const moves = moveTables(plan, tables);
  const expand = define('makeLaneTables', 'none', () => [
    moves.expand,
    makePicks(plan),
    isExpanded.set(1),
  ]);
  const startOf = tables.lookup(plan.moves.starts);

  return define('stepLanes', 'none', (input, condition) => {
    const lanes = Array.from({ length: LANE_COUNT }, moves.newLane);
    return [
      when(not(isExpanded), expand()),
      lanes.map((lane) => lane.begin(startOf(condition))),
      countUp(2 * laneLength, 2 * TURN, (output) => {
        const step = (ahead: number): Statement =>
          lanes.map((lane, index) => {
            const offset = index * laneLength + ahead;
            return lane.step(input, offset, output, arrays.byteCodes + 2 * offset);
          });
        return [Array.from({ length: TURN / 2 }, (_, i) => step(2 * i)), increase(input, TURN)];
      }),
    ];
  });
}
