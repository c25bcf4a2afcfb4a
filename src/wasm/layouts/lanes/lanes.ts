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

import { conditionOf } from '../../scanner/actions.js';
import type { FastPath } from '../../scanner/driver.js';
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
import type { Parts } from '../../scanner/parts.js';
import { pausingCode } from '../code.js';
import { StopMaps } from '../stop-maps.js';
import { assignCodes, type Codes, TRAP_CODE } from './codes.js';
import { type Boundaries, defineListing, defineTaking, ENTRY_SIZE, OVERRUN } from './compaction.js';
import { defineFollowing } from './following.js';
import { mendKinds } from './kinds.js';
import { ledger } from './ledger.js';
import type { LanesPlan } from './plan.js';
import { defineStepping, LANE_COUNT } from './stepping.js';
import { buildTransitions } from './transitions.js';

/** `code` goes at least this far before the lanes are tried again, and twice as far each time. */
const FIRST_STRIDE = 4;

/** Fewer tokens than this are not worth the change from `code` and back. */
const SHORT_STREAK = 8;

export function lanesLayout(parts: Parts, plan: LanesPlan): FastPath {
  const { registers, memory, grammar, conditions } = parts;
  const { position, context, lastMode, block, blockEnd, boundary, stride, goal } = registers;
  const blockSize = LANE_COUNT * plan.laneLength;
  const array = (size: number): number => memory.reserve(size * (blockSize + OVERRUN));
  // This first holds a code for each byte. Once the boundaries are listed, `mendKinds` reuses it.
  const scratch = array(ENTRY_SIZE);
  const list = { places: array(ENTRY_SIZE), codes: array(ENTRY_SIZE) };

  const codes = assignCodes(plan, grammar);
  const transitions = buildTransitions(plan.folded, codes, plan.mayPair, memory);
  const stepLanes = defineStepping(transitions, plan.laneLength, scratch);
  const listBoundaries = defineListing(scratch, list, memory);
  const take = plan.isFlat
    ? takeInBulk(parts, list, codes, scratch)
    : takeSingly(parts, plan, list, codes);
  const maps = new StopMaps(parts);
  const code = pausingCode(parts, maps);
  const account = ledger(registers, blockSize, plan.isFlat);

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
      plan.stubborn && registers.guessing.set(1),
      when(registers.guessing, [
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
          min(
            shl(stride, 1),
            plan.stubborn ? FIRST_STRIDE : Math.max(plan.laneLength >> 2, FIRST_STRIDE),
          ),
          FIRST_STRIDE,
        ),
      ),
    ];

    return loop((exit) => [
      when(or(ge(position, blockEnd), lt(stop, blockEnd)), openBlock),
      when(registers.guessing, [takeStreak, goal.set(add(position, stride))], goal.set(blockEnd)),
      matches.set(code(stop)),
      account.matches(matches),
      // Short of its goal, `code` has left an attempt to the general run.
      when(or(lt(position, goal), ge(position, stop)), exit),
    ]);
  });
  return (stop) => [maps.prepare(), lanes(stop)];
}

/** Takes the streak that begins at an entry of the list, and moves the entry to where it ends. */
type Taking = (entry: Local) => Statement;

function takeInBulk(parts: Parts, list: Boundaries, codes: Codes, scratch: number): Taking {
  const { start, position, block, slot } = parts.registers;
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

function takeSingly(parts: Parts, plan: LanesPlan, list: Boundaries, codes: Codes): Taking {
  const followLanes = defineFollowing(parts, plan.families, list, codes);
  return (entry) => entry.set(followLanes(parts.registers.block, entry));
}
