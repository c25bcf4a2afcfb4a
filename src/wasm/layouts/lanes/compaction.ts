// From a code for each byte to tokens, eight at a time and without a branch: a mask of the wanted
// ones picks the `swizzle` that moves them together. One pass lists the boundaries, and another
// drops the skipped tokens.

import { KEEP_SKIPPED } from '../../../../runtime/abi.js';
import {
  type Callable,
  define,
  doWhile,
  give,
  type Int,
  localOf,
  locals,
  type Statement,
  type Vector,
} from '../../language.js';
import type { Memory } from '../../memory.js';
import {
  add,
  and,
  countOnes,
  increase,
  lt,
  not,
  select,
  shl,
  shr,
  storeShort,
  sub,
  trailingZeros,
  xor,
} from '../../operators.js';
import type { Parts } from '../../parts.js';
import { bytes, shorts, vector, VECTOR_SIZE, words } from '../../vectors.js';
import { type Codes, TRAP_CODE } from './codes.js';

/** The addresses of two arrays of u16. An entry is known by its offset in them. */
export interface Boundaries {
  /** From the beginning of the block. */
  readonly places: number;
  /** Of the token that ends there. */
  readonly codes: number;
}

export const ENTRY_SIZE = 2;
const GROUP = 8;

/** As an index of `swizzle`, gives 0. */
const NOTHING = 0x80;

/** Past every block. */
const LAST_PLACE = 0xffff;

/** (length): lists the boundaries among so many codes at `source`, and a last one, which traps. */
export function defineListing(source: number, list: Boundaries, memory: Memory): Callable<'none'> {
  const pickBytes = shuffles((index) => [index, NOTHING], memory);

  return define('listBoundaries', 'none', (length) => {
    const [at, entry, marks] = locals();
    const [picks, bias, stride] = [localOf('v128'), localOf('v128'), localOf('v128')];
    // Read as u16, the picks are the places too, but for a constant.
    const append = (mask: Int, offset: number): Statement => [
      picks.set(pickBytes(mask)),
      vector.store(entry, list.codes, bytes.swizzle(vector.load(at, source + offset), picks)),
      vector.store(entry, list.places, shorts.add(picks, bias)),
      bias.set(shorts.add(bias, stride)),
      increase(entry, shl(countOnes(mask), 1)),
    ];
    return [
      vector.store(length, source, bytes.splat(0)),
      bias.set(shorts.splat(-NOTHING << 8)),
      stride.set(shorts.splat(GROUP)),
      doWhile(
        [
          marks.set(xor(bytes.mask(bytes.eq(vector.load(at, source), bytes.splat(0))), 0xffff)),
          append(and(marks, 0xff), 0),
          append(shr(marks, GROUP), GROUP),
          increase(at, VECTOR_SIZE),
        ],
        lt(at, length),
      ),
      storeShort(entry, list.places, LAST_PLACE),
      storeShort(entry, list.codes, TRAP_CODE),
    ];
  });
}

/**
 * (block, entry): writes the tokens from that boundary to the next trap, and returns the entry
 * where the trap begins. Their kinds are codes less `firstKept`, modulo 2^16.
 */
export function defineTaking(
  { registers, arrays, memory }: Parts,
  list: Boundaries,
  { firstKept }: Codes,
): Callable<'i32'> {
  const pickShorts = shuffles((index) => [2 * index, 2 * index + 1], memory);

  return define('takeFromLanes', 'i32', (block, entry) => {
    const [slot, traps, wanted] = locals();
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
    return [
      slot.set(registers.slot),
      base.set(words.splat(block)),
      dropped.set(shorts.splat(select(registers.has(KEEP_SKIPPED), TRAP_CODE, firstKept - 1))),
      doWhile(
        [
          codes.set(vector.load(entry, list.codes + ENTRY_SIZE)),
          traps.set(shorts.mask(shorts.eq(codes, shorts.splat(TRAP_CODE)))),
          wanted.set(and(shorts.mask(shorts.gt(codes, dropped)), xor(traps, sub(traps, 1)))),
          picks.set(pickShorts(wanted)),
          vector.store(slot, arrays.kinds, shorts.add(pick(codes), shorts.splat(-firstKept))),
          writeAddresses(arrays.starts, 0),
          writeAddresses(arrays.cuts, ENTRY_SIZE),
          increase(slot, shl(countOnes(wanted), 1)),
          increase(entry, GROUP * ENTRY_SIZE),
        ],
        not(traps),
      ),
      registers.slot.set(slot),
      give(add(entry, shl(sub(trailingZeros(traps), GROUP), 1))),
    ];
  });
}

/** For each mask of eight bits, a vector with the two bytes of each set bit, in order. */
function shuffles(bytesOf: (index: number) => number[], memory: Memory): (mask: Int) => Vector {
  const indices = Array.from({ length: GROUP }, (_, index) => index);
  const vectors = Array.from({ length: 1 << GROUP }, (_, mask) => {
    const picks = indices.filter((index) => (mask >> index) & 1).flatMap(bytesOf);
    return picks.concat(Array<number>(VECTOR_SIZE - picks.length).fill(0));
  });
  const table = memory.bytes(vectors.flat());
  return (mask) => vector.load(shl(mask, 4), table);
}
