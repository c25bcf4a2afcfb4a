// Turns the lanes' code for each byte (codes.ts) into tokens, eight at a time and without a branch:
// a mask of the wanted entries picks the `swizzle` that moves them together. One pass lists the
// boundaries, so that the codes 0 0 5 0 7 become the places 2 4 and the codes 5 7. Another drops
// the skipped tokens.

import { KEEP_SKIPPED } from '../../../../runtime/contract/abi.js';
import { type Codes, TRAP_CODE } from '../../../plan/lanes/codes.js';
import {
  type Callable,
  define,
  give,
  type Int,
  local,
  localOf,
  locals,
  loop,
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
  select,
  shl,
  shr,
  storeShort,
  sub,
  trailingZeros,
} from '../../dsl/operators.js';
import { bytes, shorts, vector, VECTOR_SIZE, words } from '../../dsl/vectors.js';
import type { Parts } from '../../scanner/parts.js';
import { Tables } from '../../tables/tables.js';

/** The addresses of two arrays of u16. An entry is known by its offset in them. */
export interface Boundaries {
  /** Where each boundary is, in bytes from the beginning of the block. */
  readonly places: number;
  /** The code of the token that ends at each boundary. */
  readonly codes: number;
}

export const ENTRY_SIZE = 2;
export const GROUP = 8;

/** As an index of `swizzle`, gives 0. */
const NOTHING = 0x80;

/** The place of the entry that ends the list. It lies past the end of any block. */
const LAST_PLACE = 0xffff;

/** Vectors of codes in one turn of the loop that lists them. */
const UNROLL = 4;

export interface PlacePicks {
  /**
   * A vector with two uses. As the indices of a `swizzle`, it gathers the bytes that `mask` wants,
   * each widened to a u16. Added to `origin(first)`, it gives their places, counted from `first`.
   */
  of(mask: Int): Vector;
  origin(first: Int): Vector;
}

/**
 * `from` is 0 for the low eight bytes of a vector, and 8 for the high ones. Each u16 of the picks has
 * an index in its low byte and NOTHING in its high one, which `origin` takes off again.
 */
export function placePicks(tables: Tables, from = 0): PlacePicks {
  return {
    of: shuffles((index) => [from + index, NOTHING], tables),
    origin: (first) => shorts.splat(sub(first, NOTHING << 8)),
  };
}

/**
 * Defines `listBoundaries(length)`, which lists the boundaries among so many codes at `source`, and
 * ends the list with a trap.
 */
export function defineListing(source: number, list: Boundaries, tables: Tables): Callable<'none'> {
  const [low, high] = [placePicks(tables), placePicks(tables, GROUP)];

  return define('listBoundaries', 'none', (length) => {
    const entry = local();
    const [picks, places] = [localOf('v128'), localOf('v128')];
    const chunks = Array.from({ length: UNROLL }, (_, i) => ({
      offset: source + i * VECTOR_SIZE,
      codes: localOf('v128'),
      marks: local(),
    }));
    const append = (codes: Vector, half: PlacePicks, mask: Int): Statement => [
      picks.set(half.of(mask)),
      vector.store(entry, list.codes, bytes.swizzle(codes, picks)),
      vector.store(entry, list.places, shorts.add(picks, places)),
      increase(entry, shl(countOnes(mask), 1)),
    ];
    return [
      chunks.map(({ offset }) => vector.store(length, offset, bytes.splat(0))),
      places.set(low.origin(0)),
      countUp(length, UNROLL * VECTOR_SIZE, (at) => [
        // These loads come first, or they might wait for the addresses of the stores.
        chunks.map(({ offset, codes, marks }) => [
          codes.set(vector.load(at, offset)),
          marks.set(bytes.mask(bytes.addSaturating(codes, bytes.splat(0x7f)))),
        ]),
        chunks.map(({ codes, marks }) => [
          append(codes, low, and(marks, 0xff)),
          append(codes, high, shr(marks, GROUP)),
          places.set(shorts.add(places, shorts.splat(VECTOR_SIZE))),
        ]),
      ]),
      storeShort(entry, list.places, LAST_PLACE),
      storeShort(entry, list.codes, TRAP_CODE),
    ];
  });
}

/**
 * Defines `takeFromLanes(block, entry)`, which writes the tokens from that boundary to the next
 * trap, and returns the entry where the trap begins. As each kind it writes the code less
 * `firstKept`, modulo 2^16, which kinds.ts corrects where that is not yet the kind.
 */
export function defineTaking(
  { registers, arrays, tables }: Parts,
  list: Boundaries,
  { firstKept }: Codes,
): Callable<'i32'> {
  const pickShorts = shuffles((index) => [2 * index, 2 * index + 1], tables);

  return define('takeFromLanes', 'i32', (block, entry) => {
    const [slot, wanted, beforeTrap] = locals();
    const [codes, picks, picked, base, dropped] = Array.from({ length: 5 }, () => localOf('v128'));
    const pick = (values: Vector): Vector => bytes.swizzle(values, picks);
    const writeAddresses = (array: number, offset: number): Statement => [
      picked.set(pick(vector.load(entry, list.places + offset))),
      vector.store(shl(slot, 1), array, words.add(words.fromLowShorts(picked), base)),
      vector.store(
        shl(slot, 1),
        array + VECTOR_SIZE,
        words.add(words.fromHighShorts(picked), base),
      ),
    ];
    const takeWanted = [
      picks.set(pickShorts(wanted)),
      vector.store(slot, arrays.kinds, shorts.add(pick(codes), shorts.splat(-firstKept))),
      writeAddresses(arrays.starts, 0),
      writeAddresses(arrays.ends, ENTRY_SIZE),
      increase(slot, shl(countOnes(wanted), 1)),
    ];
    return [
      slot.set(registers.slot),
      base.set(words.splat(add(block, registers.bias))),
      dropped.set(shorts.splat(select(registers.has(KEEP_SKIPPED), TRAP_CODE, firstKept - 1))),
      loop((exit) => [
        codes.set(vector.load(entry, list.codes + ENTRY_SIZE)),
        // The low eight bits mark the kept tokens, and the high ones the traps.
        wanted.set(
          bytes.mask(
            bytes.narrow(shorts.gt(codes, dropped), shorts.eq(codes, shorts.splat(TRAP_CODE))),
          ),
        ),
        when(ge(wanted, 1 << GROUP), exit),
        takeWanted,
        increase(entry, GROUP * ENTRY_SIZE),
      ]),
      beforeTrap.set(trailingZeros(shr(wanted, GROUP))),
      wanted.set(and(wanted, sub(shl(1, beforeTrap), 1))),
      takeWanted,
      registers.slot.set(slot),
      give(add(entry, shl(beforeTrap, 1))),
    ];
  });
}

/** For each mask of eight bits, a vector with the two bytes of each set bit, in order. */
function shuffles(bytesOf: (index: number) => number[], tables: Tables): (mask: Int) => Vector {
  const indices = Array.from({ length: GROUP }, (_, index) => index);
  const vectors = Array.from({ length: 1 << GROUP }, (_, mask) => {
    const picks = indices.filter((index) => (mask >> index) & 1).flatMap(bytesOf);
    return picks.concat(Array<number>(VECTOR_SIZE - picks.length).fill(0));
  });
  const table = tables.bytes(vectors.flat());
  return (mask) => vector.load(shl(mask, 4), table);
}
