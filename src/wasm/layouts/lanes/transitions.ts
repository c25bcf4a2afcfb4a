// The table of the folded DFA, which runs on from one token into the next (automata/lanes/folding.ts). An
// entry has the code (codes.ts) of each byte that it steps over in its low bytes, ready to be
// stored, and the next row above them.

import { type LanesPlan, MOVE_SIZE } from '../../../plan/lanes/lanes.js';
import { define, type Int, locals, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  cells,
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
import { Tables } from '../../tables/tables.js';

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

/** Steps two bytes at a time if the plan has the tables for that, which halves the loads and stores. */
export function buildTransitions(
  { rows, columnOf, pairs, registers }: LanesPlan,
  tables: Tables,
): Transitions {
  const rowSize = MOVE_SIZE * rows[0].length;
  const size = rowSize * rows.length;
  const table = tables.words(rows.flat().map(([next, code]) => ((next * rowSize) << 8) | code));
  const column = tables.lookup(columnOf.map((index) => MOVE_SIZE * index));
  const follow = (entry: Int, offset: Int): Int => loadWord(add(shr(entry, 8), offset), table);

  if (!pairs) {
    return {
      width: 1,
      entering: (row) => mul(row, rowSize << 8),
      next: (entry, address, offset) => follow(entry, column(loadByte(address, offset))),
      storeCodes: storeByte,
    };
  }

  const { spread, unitBits, columns: pairColumns, table: pairTable } = pairs;
  const isFilled = cells(registers).arePairsFilled;
  const fill = define('fillPairs', 'none', () => {
    const [first, second] = locals();
    const row = shr(mul(shr(second, 8), spread), unitBits);
    const entry = or(or(and(first, 0xff), shl(and(second, 0xff), 8)), shl(row, 16));
    return [
      countUp(2 ** 16, 1, (pair) => {
        const offset = add(mul(column(and(pair, 0xff)), spread), column(shr(pair, 8)));
        return storeShort(shl(pair, 1), pairColumns, offset);
      }),
      countUp(size, MOVE_SIZE, (at) => [
        first.set(loadWord(at, table)),
        countUp(rowSize, MOVE_SIZE, (offset) => [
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
