// The table of the folded DFA, which runs on from one token into the next (automata/lanes/folding.ts). An
// entry has the code (codes.ts) of each byte that it steps over in its low bytes, ready to be
// stored, and the next row above them.

import type { Folded } from '../../../automata/lanes/folding.js';
import { define, type Int, locals, type Statement, when } from '../../dsl/language.js';
import type { Memory } from '../../tables/memory.js';
import {
  add,
  and,
  cell,
  countUp,
  loadByte,
  loadShort,
  loadWord,
  mul,
  not,
  or,
  shl,
  shr,
  storeByte,
  storeShort,
  storeWord,
} from '../../dsl/operators.js';
import type { Codes } from './codes.js';

export interface Transitions {
  /** Bytes in one step. */
  readonly width: number;
  /** Runs before any step. */
  readonly prepare?: Statement;
  /** An entry that leads to this row. */
  entering(row: Int): Int;
  /** The entry after `entry`, for the input at `address + offset`. */
  next(entry: Int, address: Int, offset: number): Int;
  storeCodes(address: Int, offset: number, entry: Int): Statement;
}

const ENTRY_SIZE = 4;

/** A pair's entry has 16 bits for the row, in units of 2^this. With 3, x86 scales it for free. */
const UNIT_BITS = [3, 4];

/** Steps two bytes at a time if that table fits, which halves the loads and stores. */
export function buildTransitions(
  { rows, columnOf }: Folded,
  codes: Codes,
  mayPair: boolean,
  memory: Memory,
): Transitions {
  const rowSize = ENTRY_SIZE * rows[0].length;
  const size = rowSize * rows.length;
  const table = memory.words(
    rows.flat().map((move) => ((move.next * rowSize) << 8) | codes.of(move)),
  );
  const column = memory.lookup(columnOf.map((index) => ENTRY_SIZE * index));
  const follow = (entry: Int, offset: Int): Int => loadWord(add(shr(entry, 8), offset), table);

  // In the table of pairs, each entry of `table` becomes a whole row, with a column for each second
  // byte, padded to a unit. The spread is how many times larger that makes the table.
  const spreadFor = (bits: number): number => (Math.ceil(rowSize / 2 ** bits) << bits) / ENTRY_SIZE;
  const unitBits = UNIT_BITS.find((bits) => size * spreadFor(bits) <= 2 ** (16 + bits));
  if (!mayPair || !unitBits || rowSize * spreadFor(unitBits) > 2 ** 16) {
    return {
      width: 1,
      entering: (row) => mul(row, rowSize << 8),
      next: (entry, address, offset) => follow(entry, column(loadByte(address, offset))),
      storeCodes: storeByte,
    };
  }

  // Too large to ship, these are made from `table` when the lanes first run.
  const spread = spreadFor(unitBits);
  const [pairColumns, pairTable] = [memory.reserve(2 * 2 ** 16), memory.reserve(size * spread)];
  const isFilled = cell(memory.reserve(4));
  const fill = define('fillPairs', 'none', () => {
    const [first, second] = locals();
    const row = shr(mul(shr(second, 8), spread), unitBits);
    const entry = or(or(and(first, 0xff), shl(and(second, 0xff), 8)), shl(row, 16));
    return [
      countUp(2 ** 16, 1, (pair) => {
        const offset = add(mul(column(and(pair, 0xff)), spread), column(shr(pair, 8)));
        return storeShort(shl(pair, 1), pairColumns, offset);
      }),
      countUp(size, ENTRY_SIZE, (at) => [
        first.set(loadWord(at, table)),
        countUp(rowSize, ENTRY_SIZE, (offset) => [
          second.set(follow(first, offset)),
          storeWord(add(mul(at, spread), offset), pairTable, entry),
        ]),
      ]),
      isFilled.set(1),
    ];
  });
  return {
    width: 2,
    entering: (row) => mul(row, ((rowSize * spread) >> unitBits) << 16),
    prepare: when(not(isFilled), fill()),
    next(entry, address, offset) {
      const pairColumn = loadShort(shl(loadShort(address, offset), 1), pairColumns);
      return loadWord(add(shl(shr(entry, 16), unitBits), pairColumn), pairTable);
    },
    storeCodes: storeShort,
  };
}
