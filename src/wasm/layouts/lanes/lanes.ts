// The `lanes` layout. `code` is bound by mispredicted branches, about one a token, and this has next to
// none. It divides a block of input into eight stretches, the lanes, and scans them all at once, each
// on the speculation that a token begins there. Most lanes soon fall in with the true boundaries
// between tokens. For example, one that begins inside `total = 1` finds a name `tal`, which is wrong,
// and is right from the space on.
//
// Nothing is taken on trust. `code` scans until it stands on a boundary that the lanes have too, and
// their tokens are taken from there up to the next trap: a token that they can't handle, such as one
// that backs up or crosses the end of a lane. Then `code` goes on.

import { LANE_COUNT } from '../../../plan/lanes/lanes.js';
import { define, locals, loop, repeatWhile, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  eq,
  ge,
  increase,
  lt,
  max,
  min,
  or,
  select,
  shl,
  shr,
  sub,
} from '../../dsl/operators.js';
import { conditionOf } from '../../scanner/actions.js';
import type { FastPath } from '../../scanner/driver.js';
import type { Parts } from '../../scanner/parts.js';
import { defineCode } from '../code.js';
import { prepareStopMap } from '../stop-map.js';
import { choice } from './choice.js';
import { defineListing, ENTRY_SIZE } from './compaction.js';
import { defineStepping } from './stepping.js';
import { placeOf, taking } from './taking.js';

export function lanesLayout(parts: Parts): FastPath {
  const { tables, conditions } = parts;
  const plan = parts.plan.lanes!;
  const { costs, laneLength } = plan;
  const { start, position, context, slot } = parts.registers;
  const { speculates, credit, lastMode, block, blockEnd, boundary, stride, goal } = cells(
    plan.registers,
  );

  const stepLanes = defineStepping(plan, tables);
  const listBoundaries = defineListing(plan, tables);
  const take = taking(parts, plan);
  const code = defineCode(parts, 'code');
  const { choose, tookFromLanes, tookFromCode } = choice(parts, plan);

  const lanes = define('lanes', 'none', (stop) => {
    const [entry, firstSlot] = locals();
    const place = placeOf(plan, entry);
    const taken = shr(sub(slot, firstSlot), 1);
    const mode = shr(conditionOf(context), conditions.modeShift);

    const openBlock: Statement = [
      block.set(position),
      // A scan's first block has no credit yet, so it goes to `code` and is kept short.
      blockEnd.set(min(stop, add(position, select(credit, LANE_COUNT * laneLength, laneLength)))),
      choose(sub(blockEnd, block)),
      when(speculates, [
        // Lanes begin in the current condition only if its mode seems to last. A template or a
        // comment that merely spans the edge of the block would lead all of them astray.
        stepLanes(block, select(eq(mode, lastMode), conditionOf(context), 0)),
        listBoundaries(sub(blockEnd, block)),
        boundary.set(0),
        stride.set(1),
      ]),
      lastMode.set(mode),
    ];

    const tryLanes: Statement = [
      firstSlot.set(slot),
      entry.set(boundary),
      repeatWhile(lt(place, position), increase(entry, ENTRY_SIZE)),
      when(and(eq(place, position), eq(start, position)), take(entry), goal.set(place)),
      boundary.set(entry),
      tookFromLanes(taken),
      // While the lanes give little, `code` goes twice as far each time before they are asked again.
      stride.set(select(lt(taken, costs.minTaken), min(shl(stride, 1), costs.maxStride), 1)),
      goal.set(min(max(goal, add(position, stride)), blockEnd)),
    ];

    return loop((exit) => [
      when(or(ge(position, blockEnd), lt(stop, blockEnd)), openBlock),
      when(speculates, tryLanes, goal.set(blockEnd)),
      firstSlot.set(slot),
      code(stop),
      tookFromCode(taken),
      // Short of its goal, `code` has left an attempt to the general run.
      when(or(lt(position, goal), ge(position, stop)), exit),
    ]);
  });
  return (stop) => [prepareStopMap(parts), lanes(stop)];
}
