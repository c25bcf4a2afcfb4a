// Finds the cheapest SIMD instructions that tell which of 16 bytes are in a set. Costs are counted in
// x86 instructions, the loading of constants included.
//
// Most sets are a few comparisons. One comparison finds the lowest bytes, so a range is first moved
// there by an addition. An XOR reorders the bytes in other ways: what ends a JSON string is a control
// character, `"` or `\`, and XOR with 2 puts `"` right after the control characters.

import { CASE_BIT } from '../../automata/words.js';
import { type CodeRange, type CodeSet, contains } from '../../pattern/code-set.js';
import { BYTES, nibbleTablesOf } from '../../plan/loops.js';
import { memoised } from '../../plan/memoised.js';
import type { Int, Vector } from '../dsl/language.js';
import { xor } from '../dsl/operators.js';
import { bytes, shorts, vector } from '../dsl/vectors.js';
import { Tables } from '../tables/tables.js';

const NIBBLES = BYTES.slice(0, 16);

/** The lowest byte as a signed number. Wasm's cheap comparison of bytes is signed. */
const SIGN = 0x80;

/** An instruction with its constant, a lookup by the low nibble, and one by both nibbles. */
const COSTS = { step: 2, oneTable: 7, twoTables: 16 };

/** A way to flag some bytes of a vector, by setting all their bits. */
interface Test {
  readonly cost: number;
  flag(chunk: Vector, tables: Tables): Vector;
}

/** A bit for each byte of `chunk` that is not in the set, which has `nibbleTablesOf`. */
export function outside(set: CodeSet, chunk: Vector, tables: Tables): Int {
  const members = BYTES.filter((byte) => contains(set, byte));
  const stops = cheapest(BYTES.filter((byte) => !contains(set, byte)));
  const stays = cheapest(members);
  if (Math.min(stops.cost, stays.cost + 1) >= COSTS.twoTables) {
    const [low, high] = nibbleTablesOf(set)!.map((table) => tables.vector(table));
    return bytes.mask(missesTables(low, high, chunk, tables));
  }
  return stops.cost <= stays.cost + 1
    ? bytes.mask(stops.flag(chunk, tables))
    : xor(bytes.mask(stays.flag(chunk, tables)), 0xffff);
}

/** The same few sets come up in every module, and the search takes a millisecond. */
const cheapest = memoised((members: readonly number[]): Test => {
  const compared = byComparisons(members);
  const looked = byLowNibble(members);
  return looked && looked.cost < compared.cost ? looked : compared;
});

/** For members whose low nibbles all differ: each byte is compared with the member that it could be. */
function byLowNibble(members: readonly number[]): Test | undefined {
  const byNibble = new Map(members.map((byte) => [byte & 0x0f, byte]));
  if (byNibble.size < members.length) return undefined;
  // Where a nibble has no member, any byte with another nibble will do.
  const expected = NIBBLES.map((nibble) => byNibble.get(nibble) ?? nibble ^ 1);
  return {
    cost: COSTS.oneTable,
    flag: (chunk, tables) =>
      bytes.eq(
        bytes.swizzle(tables.vector(expected), vector.and(chunk, tables.vector(0x0f))),
        chunk,
      ),
  };
}

/** A test that flags these bytes and no others. */
interface Comparison extends Test {
  readonly covered: readonly number[];
}

/** Takes the comparison that covers the most of what is left, until none is or it costs too much. */
function byComparisons(members: readonly number[]): Test {
  const candidates = comparisonsWithin(new Set(members));
  const left = new Set(members);
  const chosen: Comparison[] = [];
  let cost = -1;
  while (left.size > 0 && cost < COSTS.twoTables) {
    const gains = candidates.map(({ covered }) => covered.filter((byte) => left.has(byte)).length);
    const best = candidates[gains.indexOf(Math.max(...gains))];
    for (const byte of best.covered) left.delete(byte);
    chosen.push(best);
    cost += best.cost + 1;
  }
  // Those that are ready soonest come first, to be joined meanwhile.
  chosen.sort((a, b) => a.cost - b.cost);
  return {
    cost: left.size > 0 || chosen.length === 0 ? Infinity : cost,
    flag: (chunk, tables) =>
      chosen.map((it) => it.flag(chunk, tables)).reduce((a, b) => vector.or(a, b)),
  };
}

/** The widest comparisons that flag only members, the cheapest first. */
function comparisonsWithin(members: ReadonlySet<number>): Comparison[] {
  /** `bytesAt` gives the bytes that `reorder` moves to each place, counted from the lowest. */
  function lowest(
    steps: number,
    bytesAt: (place: number) => number[],
    reorder: Test['flag'],
  ): Comparison {
    let count = 0;
    while (count < 255 && bytesAt(count).every((byte) => members.has(byte))) count++;
    return {
      cost: COSTS.step * (steps + 1),
      covered: BYTES.slice(0, count).flatMap(bytesAt),
      flag: (chunk, tables) => bytes.gt(tables.vector(count ^ SIGN), reorder(chunk, tables)),
    };
  }
  const moved = (first: number, chunk: Vector, tables: Tables): Vector =>
    bytes.add(chunk, tables.vector((SIGN - first) & 0xff));
  const bothCases = (byte: number): number[] => (byte & CASE_BIT ? [byte, byte ^ CASE_BIT] : []);
  const firsts = [...members].filter((byte) => !members.has((byte - 1) & 0xff));

  return [
    lowest(
      0,
      (place) => [place ^ SIGN],
      (chunk) => chunk,
    ),
    ...Array.from(members, (byte): Comparison => ({
      cost: COSTS.step,
      covered: [byte],
      flag: (chunk, tables) => bytes.eq(chunk, tables.vector(byte)),
    })),
    ...firsts.map((first) =>
      lowest(
        1,
        (place) => [(first + place) & 0xff],
        (chunk, tables) => moved(first, chunk, tables),
      ),
    ),
    ...Array.from(members, (key) =>
      lowest(
        1,
        (place) => [place ^ key],
        (chunk, tables) => vector.xor(chunk, tables.vector(key ^ SIGN)),
      ),
    ),
    ...firsts.map((first) =>
      lowest(
        2,
        (place) => bothCases((first + place) & 0xff),
        (chunk, tables) => moved(first, vector.or(chunk, tables.vector(CASE_BIT)), tables),
      ),
    ),
  ];
}

/** Flags the bytes that are not in the set of two nibble tables. */
export function missesTables(low: Vector, high: Vector, chunk: Vector, tables: Tables): Vector {
  const nibble = tables.vector(0x0f);
  const bits = vector.and(
    bytes.swizzle(low, vector.and(chunk, nibble)),
    bytes.swizzle(high, vector.and(shorts.shr(chunk, 4), nibble)),
  );
  return bytes.eq(bits, tables.vector(0));
}

/** Flags the bytes in a range. */
export function inRange([first, last]: CodeRange, chunk: Vector, tables: Tables): Vector {
  if (first === last) return bytes.eq(chunk, tables.vector(first));
  // Moves the range to the top of the signed bytes, where one comparison finds it.
  const shift = 0x7f - last;
  return bytes.gt(
    bytes.add(chunk, tables.vector(shift)),
    tables.vector((first + shift - 1) & 0xff),
  );
}
