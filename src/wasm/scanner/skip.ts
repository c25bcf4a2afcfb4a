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
import { add, ge, increase, lt, min, not, trailingZeros, xor } from '../dsl/operators.js';
import { bytes, shorts, vector, VECTOR_SIZE } from '../dsl/vectors.js';

const ASCII: CodeSet = [[0, FIRST_WIDE - 1]];
const UPPER_CASE: CodeSet = [[0x41, 0x5a]];
const LOWER_CASE: CodeSet = [[0x61, 0x7a]];
const NIBBLES = Array.from({ length: 16 }, (_, nibble) => nibble);

/** The part of a set of bytes that `skip` can pass over. That is all of it, unless it is very ragged. */
export function skippable(set: CodeSet): CodeSet {
  return nibbleTablesOf(set) ? set : intersect(set, ASCII);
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

/** As `skip`, for a set known only at run time: the one whose nibble tables are at `tables`. */
export function skipUpTo(bound: Int, tables: Int, address: Local, memory: Memory): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const misses = missesTables(vector.load(tables), vector.load(tables, VECTOR_SIZE), chunk, memory);
  return when(lt(address, bound), [
    // A step adds a constant, so that the next one need not wait for its result.
    loop((exit) => [
      chunk.set(vector.load(address)),
      stops.set(bytes.mask(misses)),
      when(stops, exit),
      when(ge(add(address, VECTOR_SIZE), bound), exit),
      increase(address, VECTOR_SIZE),
    ]),
    address.set(min(add(address, trailingZeros(stops)), bound)),
  ]);
}

/** A bit for each byte that is not in the set. */
function outside(set: CodeSet, chunk: Vector, memory: Memory): Int {
  const others = subtract(UNIVERSE.bytes, set);
  const stops = quickTest(others, chunk, memory);
  if (stops) return bytes.mask(stops);
  const stays = quickTest(set, chunk, memory);
  if (stays) return xor(bytes.mask(stays), 0xffff);
  const [low, high] = nibbleTablesOf(set)!.map((table) => memory.vector(table));
  return bytes.mask(missesTables(low, high, chunk, memory));
}

/** Marks the bytes in a set, if there is a quicker way to do that than by nibble tables. */
function quickTest(set: CodeSet, chunk: Vector, memory: Memory): Vector | undefined {
  const comparisons = comparisonsFor(set);
  const cost = comparisons.reduce((sum, { steps }) => sum + steps + 1, -1);
  const lowNibbles = vector.and(chunk, memory.vector(0x0f));
  const members = (nibble: number): number[] => withLowNibble(set, nibble);

  if (cost > 4 && sizeOf(set) <= 16 && NIBBLES.every((nibble) => members(nibble).length <= 1)) {
    // Where a nibble has no member, any byte with another nibble will do.
    const expected = memory.vector(NIBBLES.map((nibble) => members(nibble)[0] ?? nibble ^ 1));
    return bytes.eq(bytes.swizzle(expected, lowNibbles), chunk);
  }
  if (cost <= 8) {
    const lowered = vector.or(chunk, memory.vector(CASE_BIT));
    const tests = comparisons.map(({ range, bothCases }) =>
      inRange(range, bothCases ? lowered : chunk, memory),
    );
    return tests.reduce((a, b) => vector.or(a, b));
  }
  return undefined;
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

/**
 * Two tables of 16 that test for a set: a byte is in it if the entries for its low and its high nibble
 * share a bit. Seen as 16 rows of 16 bytes, the set may have eight different rows that are not empty,
 * and each gets one bit. So there are tables for any set of ASCII, and for most others.
 */
export function nibbleTablesOf(set: CodeSet): [low: number[], high: number[]] | undefined {
  const rows = NIBBLES.map((high) =>
    NIBBLES.reduce((row, low) => (contains(set, 16 * high + low) ? row | (1 << low) : row), 0),
  );
  const distinct = [...new Set(rows)].filter((row) => row !== 0);
  if (distinct.length > 8) return undefined;
  return [
    NIBBLES.map((low) =>
      distinct.reduce((bits, row, bit) => bits | (((row >> low) & 1) << bit), 0),
    ),
    rows.map((row) => (row === 0 ? 0 : 1 << distinct.indexOf(row))),
  ];
}

function withLowNibble(set: CodeSet, nibble: number): number[] {
  return NIBBLES.map((high) => 16 * high + nibble).filter((byte) => contains(set, byte));
}

function missesTables(low: Vector, high: Vector, chunk: Vector, memory: Memory): Vector {
  const nibble = memory.vector(0x0f);
  const bits = vector.and(
    bytes.swizzle(low, vector.and(chunk, nibble)),
    bytes.swizzle(high, vector.and(shorts.shr(chunk, 4), nibble)),
  );
  return bytes.eq(bits, memory.vector(0));
}

/** Marks the bytes in a range. */
export function inRange([first, last]: CodeRange, chunk: Vector, memory: Memory): Vector {
  if (first === last) return bytes.eq(chunk, memory.vector(first));
  // Moves the range to the top of the signed bytes, where one comparison finds it.
  const shift = 0x7f - last;
  return bytes.gt(
    bytes.add(chunk, memory.vector(shift)),
    memory.vector((first + shift - 1) & 0xff),
  );
}
