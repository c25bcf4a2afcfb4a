// The tables of the folded automaton, which runs on from one token into the next (see
// automata/lanes/folding.ts). A move has the code (plan/lanes/codes.ts) of each byte that it steps over
// in its low half, ready to be stored, and the offset of the next row in its high half.
//
// The module ships a small form of them (shipped-moves.ts), and expands that when lanes are first used.

import { type LanesPlan, PAIR_SIZE } from '../../../plan/lanes/lanes.js';
import { WORD } from '../../../plan/memory.js';
import { type Int, local, localOf, locals, type Statement } from '../../dsl/language.js';
import {
  add,
  and,
  countUp,
  loadByte,
  loadShort,
  loadWord,
  long,
  mul,
  or,
  shl,
  shr,
  storeShort,
  storeWord,
} from '../../dsl/operators.js';
import type { Tables } from '../../tables/tables.js';
import { forEachMove } from './shipped-moves.js';

const HALF = 16;
const LOW_HALF = 0xffff;

/** One lane's place in the automaton. */
export interface Lane {
  begin(row: Int): Statement;
  /**
   * Steps over the two bytes at `input + from`, and writes their codes to `output + to`. Single steps
   * come in twos as well, since stores in a row are quicker if they go to the same line of the cache.
   */
  step(input: Int, from: number, output: Int, to: number): Statement;
}

export interface MoveTables {
  readonly expand: Statement;
  newLane(): Lane;
}

export function moveTables(plan: LanesPlan, tables: Tables): MoveTables {
  const singles = singleSteps(plan, tables);
  return plan.pairs ? pairSteps(plan, singles, tables) : singles;
}

/**
 * The table has a column for each byte, so no class is looked up. It is stored column by column,
 * because scaling the byte by 4 would take a `lea`, which competes with loads on AMD's processors.
 */
function singleSteps({ moves, singles }: LanesPlan, tables: Tables): MoveTables {
  const { table, columnSize } = singles;
  const expand = forEachMove(moves, tables, (byte, row, next, code) =>
    storeWord(add(mul(byte, columnSize), mul(row, WORD)), table, or(mul(next, WORD << HALF), code)),
  );

  function newLane(): Lane {
    const move = local();
    return {
      begin: (row) => move.set(mul(row, WORD << HALF)),
      step: (input, from, output, to) =>
        [0, 1].map((i) => [
          move.set(
            loadWord(add(shr(move, HALF), mul(loadByte(input, from + i), columnSize)), table),
          ),
          storeShort(output, to + 2 * i, move),
        ]),
    };
  }
  return { expand, newLane };
}

/** The table has a column for each pair of classes, and is made from that of single steps. */
function pairSteps(plan: LanesPlan, singles: MoveTables, tables: Tables): MoveTables {
  const { rows, columnOf } = plan.moves;
  const { table, columns } = plan.pairs!;
  const count = rows[0].next.length;
  const rowSize = PAIR_SIZE * count ** 2;
  const column = tables.lookup(columnOf);
  const byteOf = tables.lookup(rows[0].next.map((_, it) => columnOf.indexOf(it)));
  const single = (row: Int, it: Int): Int =>
    loadWord(add(row, mul(byteOf(it), plan.singles.columnSize)), plan.singles.table);
  const offsetOf = (first: Int, second: Int): Int => mul(add(mul(first, count), second), PAIR_SIZE);

  const [first, second, at] = locals();
  const expand = [
    singles.expand,
    countUp(2 ** 16, 1, (pair) =>
      storeShort(shl(pair, 1), columns, offsetOf(column(and(pair, 0xff)), column(shr(pair, 8)))),
    ),
    countUp(WORD * rows.length, WORD, (row) =>
      countUp(count, 1, (left) => [
        first.set(single(row, left)),
        countUp(count, 1, (right) => [
          second.set(single(shr(first, HALF), right)),
          at.set(add(mul(row, rowSize / WORD), offsetOf(left, right))),
          storeWord(at, table, or(and(first, LOW_HALF), shl(second, HALF))),
          storeWord(at, table + WORD, mul(shr(second, HALF), rowSize / WORD)),
        ]),
      ]),
    ),
  ];

  function newLane(): Lane {
    const move = localOf('i64');
    return {
      begin: (row) => move.set(long.shl(long.from(mul(row, rowSize)), 32)),
      step(input, from, output, to) {
        const offset = loadShort(shl(loadShort(input, from), 1), columns);
        return [
          move.set(long.load(add(long.low(long.shr(move, 32)), offset), table)),
          storeWord(output, to, long.low(move)),
        ];
      },
    };
  }
  return { expand, newLane };
}
