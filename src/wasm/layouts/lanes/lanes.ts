// The `lanes` layout. `code` is bound by mispredicted branches, about one a token, and this has
// none. It divides a block of input into eight stretches, the lanes, and scans them all at once,
// each from the guess that a token begins there. Most guesses soon fall in with the true boundaries
// between tokens. For example, a lane that begins inside `total = 1` finds a name `tal`, which is
// wrong, and is right from the space on.
//
// A trap is a token that the lanes can't handle, such as one that backs up or
// crosses the end of a lane. Nothing is taken on trust: `code` scans until it stands on a boundary
// that the lanes have too; their tokens from there to the next trap, a streak, are taken; and
// `code` goes on.

import { TRAP_CODE } from '../../../plan/lanes/codes.js';
import { LANE_COUNT, type LanesPlan } from '../../../plan/lanes/lanes.js';
import {
  define,
  type Local,
  local,
  locals,
  loop,
  repeatWhile,
  type Statement,
  when,
} from '../../dsl/language.js';
import {
  add,
  and,
  cells,
  eq,
  ge,
  increase,
  loadShort,
  lt,
  min,
  ne,
  or,
  select,
  shl,
  shr,
  sub,
} from '../../dsl/operators.js';
import { conditionOf } from '../../scanner/actions.js';
import type { FastPath } from '../../scanner/driver.js';
import type { Parts } from '../../scanner/parts.js';
import { pausingCode } from '../code.js';
import { prepareStopMaps } from '../stop-maps.js';
import { defineListing, defineTaking, ENTRY_SIZE } from './compaction.js';
import { defineFollowing } from './following.js';
import { mendKinds } from './kinds.js';
import { ledger } from './ledger.js';
import { defineStepping } from './stepping.js';
import { buildTransitions } from './transitions.js';

/** `code` goes at least this far before the lanes are tried again, and twice as far each time. */
const FIRST_STRIDE = 4;

/** Fewer tokens than this are not worth the change from `code` and back. */
const SHORT_STREAK = 8;

export function lanesLayout(parts: Parts): FastPath {
  const { tables, conditions } = parts;
  const plan = parts.plan.lanes!;
  const registers = cells(plan.registers);
  const { position, context } = parts.registers;
  const { lastMode, block, blockEnd, boundary, stride, goal } = registers;
  const blockSize = LANE_COUNT * plan.laneLength;
  const { scratch, ...list } = plan.arrays;

  const stepLanes = defineStepping(buildTransitions(plan, tables), plan.laneLength, scratch);
  const listBoundaries = defineListing(scratch, list, tables);
  const take = plan.isFlat ? takeInBulk(parts, plan) : takeSingly(parts, plan);
  const code = pausingCode(parts);
  const account = ledger(plan);

  const lanes = define('lanes', 'none', (stop) => {
    const [entry, first, matches] = locals();
    const place = add(block, loadShort(entry, list.places));

    // Lanes begin in the current condition only if its mode seems to last. A template or a comment
    // that merely spans the edge of the block would lead all of them astray.
    const mode = shr(conditionOf(context), conditions.modeShift);
    const guess = plan.isFlat ? 0 : select(eq(mode, lastMode), conditionOf(context), 0);
    const openBlock: Statement = [
      block.set(position),
      // A scan's first block, which has no credit yet, is only a sample for the ledger.
      blockEnd.set(min(stop, add(position, select(registers.credit, blockSize, plan.laneLength)))),
      account.open(sub(blockEnd, block)),
      when(registers.speculates, [
        stepLanes(block, guess),
        listBoundaries(sub(blockEnd, block)),
        boundary.set(0),
        stride.set(FIRST_STRIDE),
      ]),
      !plan.isFlat && lastMode.set(mode),
    ];

    // After a trap, the lanes may have gone on in any state.
    const agree = and(eq(place, position), ne(loadShort(entry, list.codes), TRAP_CODE));
    const takeStreak: Statement = [
      entry.set(boundary),
      repeatWhile(lt(place, position), increase(entry, ENTRY_SIZE)),
      first.set(entry),
      when(agree, take(entry)),
      boundary.set(entry),
      account.streak(shr(sub(entry, first), 1)),
      stride.set(
        select(
          lt(sub(entry, first), SHORT_STREAK * ENTRY_SIZE),
          min(shl(stride, 1), plan.costs.maxStride),
          FIRST_STRIDE,
        ),
      ),
    ];

    return loop((exit) => [
      when(or(ge(position, blockEnd), lt(stop, blockEnd)), openBlock),
      when(registers.speculates, [takeStreak, goal.set(add(position, stride))], goal.set(blockEnd)),
      matches.set(code(stop)),
      account.matches(matches),
      // Short of its goal, `code` has left an attempt to the general run.
      when(or(lt(position, goal), ge(position, stop)), exit),
    ]);
  });
  return (stop) => [prepareStopMaps(parts), lanes(stop)];
}

/** Takes the streak that begins at an entry of the list, and moves the entry to where it ends. */
type Taking = (entry: Local) => Statement;

function takeInBulk(parts: Parts, { arrays, codes, registers }: LanesPlan): Taking {
  const { scratch, ...list } = arrays;
  const { block } = cells(registers);
  const { start, position, slot } = parts.registers;
  const takeFromLanes = defineTaking(parts, list, codes);
  const mend = mendKinds(parts, codes, scratch);
  const firstSlot = local();
  return (entry) =>
    when(eq(start, position), [
      firstSlot.set(slot),
      entry.set(takeFromLanes(block, entry)),
      mend(firstSlot),
      start.set(add(block, loadShort(entry, list.places))),
      position.set(start),
    ]);
}

function takeSingly(parts: Parts, plan: LanesPlan): Taking {
  const followLanes = defineFollowing(parts, plan.families, plan.arrays, plan.codes);
  return (entry) => entry.set(followLanes(cells(plan.registers).block, entry));
}
