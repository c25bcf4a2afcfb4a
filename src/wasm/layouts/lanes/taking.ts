// Takes the lanes' tokens, from a boundary that `code` has reached too and up to the next trap.

import { CONDITION_MASK } from '../../../../runtime/contract/abi.js';
import { BULK_CONDITIONS, NUMBER_BITS, NUMBER_MASK, TRAP } from '../../../plan/lanes/codes.js';
import type { LanesPlan } from '../../../plan/lanes/lanes.js';
import type { Outcomes } from '../../../plan/lanes/outcomes.js';
import { type Int, type Local, locals, loop, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  eq,
  gt,
  loadShort,
  loadWord,
  lt,
  or,
  shl,
  shr,
  sub,
} from '../../dsl/operators.js';
import { conditionOf } from '../../scanner/actions.js';
import type { Parts } from '../../scanner/parts.js';
import { defineCopying, ENTRY_SIZE, LAST_PLACE } from './compaction.js';
import { defineApplying } from './outcomes.js';

/**
 * The boundaries whose tokens are copied before their outcomes are looked up. Those after a token
 * with no outcome have been copied in vain. On JavaScript and Python, 128 is 2% slower.
 */
const CHUNK = 512;

/**
 * Takes tokens from an entry of the list of boundaries, and moves the entry on. It sets the register
 * `goal` just past the start of the token that it could not take.
 */
export type Taking = (entry: Local) => Statement;

export function taking(parts: Parts, plan: LanesPlan): Taking {
  return plan.outcomes ? byOutcomes(parts, plan, plan.outcomes) : inBulk(parts, plan);
}

/** The address of the boundary that an entry stands for. */
export function placeOf({ registers, arrays }: LanesPlan, entry: Int): Int {
  return add(cells(registers).block, loadShort(entry, arrays.places));
}

/** If the lane has the true condition at the first boundary, it has at all the others. */
function inBulk(parts: Parts, plan: LanesPlan): Taking {
  const { start, position, context } = parts.registers;
  const { block, goal } = cells(plan.registers);
  const copy = defineCopying(parts, plan);
  return (entry) => {
    const condition = and(
      shr(loadShort(entry, plan.arrays.codes), NUMBER_BITS),
      BULK_CONDITIONS - 1,
    );
    return [
      when(eq(condition, conditionOf(context)), [
        entry.set(copy(block, entry, ENTRY_SIZE * LAST_PLACE)),
        start.set(placeOf(plan, entry)),
        position.set(start),
        context.set(or(and(context, ~CONDITION_MASK), condition)),
        parts.actions.dependOnMode(context),
      ]),
      goal.set(add(position, 1)),
    ];
  };
}

/** The scan moves to the end of the last token that had an outcome. Any spaces after it are unchecked. */
function byOutcomes(parts: Parts, plan: LanesPlan, outcomes: Outcomes): Taking {
  const { start, position, slot, bias } = parts.registers;
  const { starts, ends } = parts.arrays;
  const { block, goal } = cells(plan.registers);
  const copy = defineCopying(parts, plan);
  const apply = defineApplying(parts, outcomes);
  const addressIn = (array: number, at: Int): Int => sub(loadWord(shl(at, 1), array), bias);
  return (entry) => {
    const [first, copied, applied, next] = locals();
    const isAtTrap = eq(
      and(loadShort(entry, plan.arrays.codes + ENTRY_SIZE), NUMBER_MASK),
      TRAP + 1,
    );
    return loop((exit) => [
      first.set(slot),
      next.set(copy(block, entry, add(entry, CHUNK * ENTRY_SIZE))),
      copied.set(slot),
      applied.set(apply(first)),
      when(gt(applied, first), [start.set(addressIn(ends, sub(applied, 2))), position.set(start)]),
      when(lt(applied, copied), [goal.set(add(addressIn(starts, applied), 1)), exit]),
      entry.set(next),
      when(isAtTrap, [goal.set(add(placeOf(plan, entry), 1)), exit]),
    ]);
  };
}
