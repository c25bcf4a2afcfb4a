// Turns the lanes' code for each byte (plan/lanes/codes.ts) into tokens, eight at a time and without
// a branch: a mask of the wanted entries picks the `swizzle` that moves them together. One pass lists
// the boundaries between tokens, so that the codes 0 0 5 0 7 become the places 2 4 and the codes 5 7.
// Another copies the significant tokens to the arrays that the runtime reads.

import { KEEP_SKIPPED, NODE_MASK, MODE_MATTERED } from '../../../../runtime/contract/abi.js';
import {
  BULK_CONDITIONS,
  codeFor,
  NUMBER_BITS,
  NUMBER_MASK,
  SIGNIFICANT,
  TRAP,
} from '../../../plan/lanes/codes.js';
import type { LanesPlan } from '../../../plan/lanes/lanes.js';
import {
  type Callable,
  define,
  doWhile,
  give,
  type Int,
  local,
  localOf,
  locals,
  block,
  type Statement,
  type Vector,
  when,
} from '../../dsl/language.js';
import {
  add,
  and,
  countOnes,
  countUp,
  ge,
  increase,
  lt,
  mul,
  or,
  select,
  shl,
  shr,
  storeShort,
  sub,
  trailingZeros,
} from '../../dsl/operators.js';
import { bytes, shorts, vector, VECTOR_SIZE, words } from '../../dsl/vectors.js';
import type { Parts } from '../../scanner/parts.js';
import type { Tables } from '../../tables/tables.js';

/** An entry of the list of boundaries is known by its offset in the arrays `places` and `codes`. */
export const ENTRY_SIZE = 2;

/** The entries in a vector. */
const GROUP = VECTOR_SIZE / ENTRY_SIZE;

/** The place of the entry that ends the list. It lies past the end of any block. */
export const LAST_PLACE = 0xffff;

/** Pairs of vectors in one turn of the loop that lists the boundaries. */
const UNROLL = 2;

/** Makes the picks: for each mask of eight bits, the indices for a `swizzle` that gathers those u16. */
export function makePicks({ picks }: LanesPlan): Statement {
  const at = local();
  return countUp(1 << GROUP, 1, (mask) => [
    at.set(mul(mask, VECTOR_SIZE)),
    countUp(GROUP, 1, (index) => [
      storeShort(at, picks, add(mul(index, 0x0202), 0x0100)),
      increase(at, mul(and(shr(mask, index), 1), ENTRY_SIZE)),
    ]),
  ]);
}

function picksOf({ picks }: LanesPlan, mask: Int): Vector {
  return vector.load(shl(mask, 4), picks);
}

/** A constant vector with this value in each u16. */
function each(value: number, tables: Tables): Vector {
  return tables.vector(Array.from({ length: GROUP }, () => [value & 0xff, value >> 8]).flat());
}

/**
 * Defines `listBoundaries(length)`, which lists the boundaries among the codes of so many bytes, and
 * ends the list with a trap.
 */
export function defineListing(plan: LanesPlan, tables: Tables): Callable<'none'> {
  const { arrays } = plan;

  return define('listBoundaries', 'none', (length) => {
    const entry = local();
    const [picks, firstPlace] = [localOf('v128'), localOf('v128')];
    const pairs = Array.from({ length: UNROLL }, (_, i) => ({
      offset: arrays.byteCodes + 2 * i * VECTOR_SIZE,
      low: localOf('v128'),
      high: localOf('v128'),
      mask: local(),
    }));
    // The u16 with the index i is picked by the bytes 2i and 2i + 1, so its top seven bits are i.
    const append = (codes: Vector, mask: Int): Statement => [
      picks.set(picksOf(plan, mask)),
      vector.store(entry, arrays.codes, bytes.swizzle(codes, picks)),
      vector.store(entry, arrays.places, shorts.add(shorts.shr(picks, 9), firstPlace)),
      firstPlace.set(shorts.add(firstPlace, each(GROUP, tables))),
      increase(entry, shl(countOnes(mask), 1)),
    ];
    const end = shl(length, 1);
    return [
      pairs.map(({ offset }) =>
        [0, VECTOR_SIZE].map((half) => vector.store(end, offset + half, bytes.splat(0))),
      ),
      countUp(end, 2 * UNROLL * VECTOR_SIZE, (at) => [
        // These loads come first, or they might wait for the addresses of the stores.
        pairs.map(({ offset, low, high, mask }) => [
          low.set(vector.load(at, offset)),
          high.set(vector.load(at, offset + VECTOR_SIZE)),
          mask.set(bytes.mask(bytes.gt(bytes.narrow(low, high), tables.vector(0)))),
        ]),
        pairs.map(({ low, high, mask }) => [
          append(low, and(mask, 0xff)),
          append(high, shr(mask, GROUP)),
        ]),
      ]),
      storeShort(entry, arrays.places, LAST_PLACE),
      storeShort(entry, arrays.codes, codeFor(TRAP, false)),
    ];
  });
}

/**
 * Defines `copyTokens(block, entry, last)`, which writes the tokens from that boundary up to the next
 * trap, or to about the entry `last`, and returns the entry at which it stopped. As a token's kind it
 * writes the number in its code. If the plan has outcomes, outcomes.ts then has to finish the tokens.
 */
export function defineCopying(parts: Parts, plan: LanesPlan): Callable<'i32'> {
  const { registers, arrays, tables } = parts;
  const { changesContext, compatibleModes } = parts.plan.actions;
  const list = plan.arrays;

  return define('copyTokens', 'i32', (blockStart, entry, last) => {
    const [slot, wanted, beforeTrap] = locals();
    const [codes, numbers, starts, ends, picks, base, dropped, top] = Array.from(
      { length: 8 },
      () => localOf('v128'),
    );
    const pick = (values: Vector): Vector => bytes.swizzle(values, picks);
    const writeWords = (array: number, values: Vector, added: Vector): Statement =>
      [words.fromLowShorts, words.fromHighShorts].map((widen, half) =>
        vector.store(shl(slot, 1), array + half * VECTOR_SIZE, words.add(widen(values), added)),
      );
    const writeContexts = [
      codes.set(
        vector.and(shorts.shr(pick(codes), NUMBER_BITS), each(BULK_CONDITIONS - 1, tables)),
      ),
      writeWords(arrays.contexts, codes, top),
    ];
    const copyWanted = [
      picks.set(picksOf(plan, wanted)),
      starts.set(pick(vector.load(entry, list.places))),
      ends.set(pick(vector.load(entry, list.places + ENTRY_SIZE))),
      vector.store(slot, arrays.kinds, pick(numbers)),
      writeWords(arrays.starts, starts, base),
      writeWords(arrays.ends, ends, base),
      changesContext && !plan.outcomes && writeContexts,
      increase(slot, shl(countOnes(wanted), 1)),
    ];
    // The low eight bits of `wanted` are for the tokens, and the high ones for the traps.
    const look = [
      codes.set(vector.load(entry, list.codes + ENTRY_SIZE)),
      numbers.set(vector.and(shorts.add(codes, each(0xffff, tables)), each(NUMBER_MASK, tables))),
      wanted.set(
        bytes.mask(bytes.narrow(shorts.gt(codes, dropped), shorts.eq(numbers, each(TRAP, tables)))),
      ),
    ];
    const copyUpToTrap = [
      beforeTrap.set(trailingZeros(shr(wanted, GROUP))),
      wanted.set(and(wanted, sub(shl(1, beforeTrap), 1))),
      copyWanted,
      increase(entry, shl(beforeTrap, 1)),
    ];
    return [
      slot.set(registers.slot),
      base.set(words.splat(add(blockStart, registers.bias))),
      top.set(
        words.splat(or(and(registers.context, NODE_MASK), compatibleModes ? MODE_MATTERED : 0)),
      ),
      dropped.set(shorts.splat(select(registers.has(KEEP_SKIPPED), 0, SIGNIFICANT))),
      block((done) =>
        doWhile(
          [
            look,
            when(ge(wanted, 1 << GROUP), [copyUpToTrap, done]),
            copyWanted,
            increase(entry, GROUP * ENTRY_SIZE),
          ],
          lt(entry, last),
        ),
      ),
      registers.slot.set(slot),
      give(entry),
    ];
  });
}
