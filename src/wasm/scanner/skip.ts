// A state that loops on itself skips 16 bytes a step: one SIMD test marks the bytes that leave the
// loop, and the address moves to the first of them. Inside `"[^"]*"`, for example, the test marks
// each quote. A wide byte is one past ASCII.

import { FIRST_WIDE } from '../../automata/bytes.js';
import { CASE_BIT } from '../../automata/keywords.js';
import {
  type CodeRange,
  type CodeSet,
  contains,
  intersect,
  sizeOf,
  subtract,
  UNIVERSE,
} from '../../pattern/code-set.js';
import {
  type Int,
  type Local,
  local,
  localOf,
  loop,
  repeatWhile,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import { add, ge, increase, lt, min, not, select, trailingZeros, xor } from '../dsl/operators.js';
import { bytes, shorts, vector, VECTOR_SIZE } from '../dsl/vectors.js';

const ASCII: CodeSet = [[0, FIRST_WIDE - 1]];
const WIDE: CodeSet = [[FIRST_WIDE, 0xff]];
const UPPER_CASE: CodeSet = [[0x41, 0x5a]];
const LOWER_CASE: CodeSet = [[0x61, 0x7a]];
const NIBBLES = Array.from({ length: 16 }, (_, nibble) => nibble);

/** The part of a set of bytes that `skip` can pass over. It takes all wide bytes, or none. */
export function skippable(set: CodeSet): CodeSet {
  return subtract(WIDE, set).length === 0 ? set : intersect(set, ASCII);
}

/**
 * Moves `address` to the first byte from `offset` on that is outside `set`, which is skippable and
 * lacks the sentinel.
 */
export function skip(set: CodeSet, address: Local, offset: number, memory: Memory): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const look = [chunk.set(vector.load(address, offset)), stops.set(outside(set, chunk, memory))];
  // One look is mostly enough, and an engine checks its stack on entering a loop.
  return [
    look,
    repeatWhile(not(stops), [increase(address, VECTOR_SIZE), look]),
    offset > 0 && increase(address, offset),
    increase(address, trailingZeros(stops)),
  ];
}

/** As `skip`, for a set known only at run time: the bitmap at `ascii`, and perhaps all wide bytes. */
export function skipUpTo(
  bound: Int,
  { ascii, wide }: { ascii: Int; wide: Int },
  address: Local,
  memory: Memory,
): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const misses = bytes.mask(missesBitmap(vector.load(ascii), chunk, memory));
  return when(lt(address, bound), [
    // A step adds a constant, so that the next one need not wait for its result.
    loop((exit) => [
      chunk.set(vector.load(address)),
      stops.set(xor(misses, select(wide, bytes.mask(chunk), 0))),
      when(stops, exit),
      when(ge(add(address, VECTOR_SIZE), bound), exit),
      increase(address, VECTOR_SIZE),
    ]),
    address.set(min(add(address, trailingZeros(stops)), bound)),
  ]);
}

/** A bit for each byte that is not in the set. The side without the wide bytes is what is tested. */
function outside(set: CodeSet, chunk: Vector, memory: Memory): Int {
  const tested = contains(set, FIRST_WIDE) ? subtract(UNIVERSE.bytes, set) : set;
  const { lanes, marksMembers } = test(tested, chunk, memory);
  const marksStops = marksMembers !== (tested === set);
  return marksStops ? bytes.mask(lanes) : xor(bytes.mask(lanes), 0xffff);
}

/** The cheapest test for a set of ASCII bytes. It marks either those in it or those not. */
function test(
  set: CodeSet,
  chunk: Vector,
  memory: Memory,
): { lanes: Vector; marksMembers: boolean } {
  const comparisons = comparisonsFor(set);
  const cost = comparisons.reduce((sum, { steps }) => sum + steps + 1, -1);
  const lowNibbles = vector.and(chunk, memory.vector(0x0f));
  const members = (nibble: number): number[] => withLowNibble(set, nibble);

  if (cost > 4 && sizeOf(set) <= 16 && NIBBLES.every((nibble) => members(nibble).length <= 1)) {
    // Where a nibble has no member, any byte with another nibble will do.
    const expected = memory.vector(NIBBLES.map((nibble) => members(nibble)[0] ?? nibble ^ 1));
    return { lanes: bytes.eq(bytes.swizzle(expected, lowNibbles), chunk), marksMembers: true };
  }
  if (cost <= 8) {
    const lowered = vector.or(chunk, memory.vector(CASE_BIT));
    const tests = comparisons.map(({ range, bothCases }) =>
      inRange(range, bothCases ? lowered : chunk, memory),
    );
    return { lanes: tests.reduce((a, b) => vector.or(a, b)), marksMembers: true };
  }
  return { lanes: missesBitmap(memory.vector(bitmapOf(set)), chunk, memory), marksMembers: false };
}

interface Comparison {
  readonly range: CodeRange;
  /** Whether the comparison covers the same range in upper case too. */
  readonly bothCases: boolean;
  readonly steps: number;
}

/** One for each range of a set. Those that are ready soonest come first, to be joined meanwhile. */
function comparisonsFor(set: CodeSet): Comparison[] {
  const hasShifted = ([first, last]: CodeRange, distance: number): boolean =>
    set.some(([from, to]) => from === first + distance && to === last + distance);
  const inBothCases = (range: CodeRange, letters: CodeSet, distance: number): boolean =>
    subtract([range], letters).length === 0 && hasShifted(range, distance);
  return set
    .filter((range) => !inBothCases(range, UPPER_CASE, CASE_BIT))
    .map((range) => {
      const bothCases = inBothCases(range, LOWER_CASE, -CASE_BIT);
      return { range, bothCases, steps: Number(bothCases) + (range[0] === range[1] ? 1 : 2) };
    })
    .sort((a, b) => a.steps - b.steps);
}

/** ASCII in 16 columns by 8 rows: the low nibble picks the column, and the high one the bit. */
export function bitmapOf(set: CodeSet): number[] {
  const ascii = intersect(set, ASCII);
  return NIBBLES.map((nibble) =>
    withLowNibble(ascii, nibble).reduce((bits, byte) => bits | (1 << (byte >> 4)), 0),
  );
}

function withLowNibble(set: CodeSet, nibble: number): number[] {
  return NIBBLES.map((high) => 16 * high + nibble).filter((byte) => contains(set, byte));
}

function missesBitmap(bitmap: Vector, chunk: Vector, memory: Memory): Vector {
  const nibble = memory.vector(0x0f);
  const rows = memory.vector(NIBBLES.map((high) => (1 << high) & 0xff));
  const bits = vector.and(
    bytes.swizzle(bitmap, vector.and(chunk, nibble)),
    bytes.swizzle(rows, vector.and(shorts.shr(chunk, 4), nibble)),
  );
  return bytes.eq(bits, memory.vector(0));
}

function inRange([first, last]: CodeRange, chunk: Vector, memory: Memory): Vector {
  if (first === last) return bytes.eq(chunk, memory.vector(first));
  // Moves the range to the top of the signed bytes, where one comparison finds it.
  const shift = 0x7f - last;
  return bytes.gt(
    bytes.add(chunk, memory.vector(shift)),
    memory.vector((first + shift - 1) & 0xff),
  );
}
