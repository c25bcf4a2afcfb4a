// The table of the folded automaton (automata/lanes/folding.ts), with a code for each ending and with
// equivalent rows and columns merged. Most rows differ only in a speculation that the token's end overrides.

import { refine } from '../../automata/hopcroft.js';
import type { Folded } from '../../automata/lanes/folding.js';
import { type Codes, NO_BOUNDARY } from './codes.js';

export interface Row {
  /** For each column, the next row and the code to write. */
  readonly next: readonly number[];
  readonly codes: readonly number[];
}

export interface Moves {
  /** The column of each byte. */
  readonly columnOf: readonly number[];
  readonly rows: readonly Row[];
  /** For each condition, the row in which a lane begins if it speculates on that one. */
  readonly starts: readonly number[];
}

export function minimalMoves(folded: Folded, codes: Codes): Moves {
  const all = folded.rows.map((moves) => ({
    next: moves.map(({ next }) => next),
    codes: moves.map(({ ending }) => (ending ? codes.get(ending)! : NO_BOUNDARY)),
  }));
  const targets = all.map(({ next }) => Int32Array.from(next));
  const colours = numberDistinct(all.map((row) => row.codes.join()));
  const rowOf = numberDistinct([...refine(targets, colours)]);
  const rows = oneOfEach(all, rowOf).map((row) => ({
    ...row,
    next: row.next.map((it) => rowOf[it]),
  }));
  const columnOf = numberDistinct(
    rows[0].next.map((_, column) =>
      rows.map((row) => [row.next[column], row.codes[column]]).join(),
    ),
  );
  return {
    columnOf: folded.columnOf.map((it) => columnOf[it]),
    rows: rows.map((row) => ({
      next: oneOfEach(row.next, columnOf),
      codes: oneOfEach(row.codes, columnOf),
    })),
    starts: folded.starts.map((it) => rowOf[it]),
  };
}

/** For each of the `numbers` in turn, an item that has it. */
function oneOfEach<T>(items: readonly T[], numbers: readonly number[]): T[] {
  const chosen: T[] = [];
  items.forEach((item, index) => (chosen[numbers[index]] = item));
  return chosen;
}

/** Numbers the distinct values in the order in which they first appear. */
function numberDistinct<T>(values: readonly T[]): number[] {
  const numbers = new Map([...new Set(values)].map((value, number) => [value, number]));
  return values.map((value) => numbers.get(value)!);
}
