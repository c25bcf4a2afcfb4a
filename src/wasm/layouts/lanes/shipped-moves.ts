// The form in which a module ships the moves of its lanes. Most rows stand for a prefix of a keyword,
// and differ from the row for other names only in the code that they write and in a letter or two. So
// a row is shipped as a template that it shares, a code, and the one move that leads to it.

import type { Moves, Row } from '../../../plan/lanes/moves.js';
import { type Int, locals, type Statement, when } from '../../dsl/language.js';
import {
  add,
  and,
  countUp,
  divide,
  eq,
  increase,
  lookUp,
  mul,
  select,
  shr,
  xor,
} from '../../dsl/operators.js';
import type { Tables } from '../../tables/tables.js';

/** The only move that leads to a row, by its index among all moves. It writes no code. */
type Entrance = number;

/** Emits a loop that runs `put` for each byte and row. A later `put` may replace an earlier one. */
export function forEachMove(
  { rows, columnOf }: Moves,
  tables: Tables,
  put: (byte: Int, row: Int, next: Int, code: Int) => Statement,
): Statement {
  const entrances = findEntrances(rows);
  const firstCodes = rows.map(({ codes }) => codes.find((code) => code) ?? 0);
  const keys = rows.map((row, index) => templateOf(row, firstCodes[index], entrances).join());
  const numbers = new Map([...new Set(keys)].map((key, number) => [key, number]));
  const templates = tables.words([...numbers.keys()].flatMap((key) => key.split(',').map(Number)));
  const templateNumbers = tables.words(keys.map((key) => numbers.get(key)!));
  const usualCode = mostCommon(firstCodes)!;
  const codeChanges = tables.words(firstCodes.map((code) => code ^ usualCode));
  // An entrance is shipped as how far its move lies past that of the entrance before, or else as 0.
  const width = rows[0].next.length;
  let last = -1;
  const distances = tables.words(
    entrances.map((move) => {
      if (move === undefined) return 0;
      const distance = move - last;
      last = move;
      return distance;
    }),
  );

  const [column, word, entrance, from] = locals();
  const firstCode = (row: Int): Int => xor(lookUp(codeChanges, row), usualCode);
  return countUp(256, 1, (byte) => [
    column.set(tables.lookup(columnOf)(byte)),
    entrance.set(-1),
    countUp(rows.length, 1, (row) => [
      word.set(lookUp(templates, add(mul(lookUp(templateNumbers, row), width), column))),
      put(
        byte,
        row,
        shr(and(word, 0xffff), 1),
        select(and(word, 1), xor(shr(word, 16), firstCode(row)), 0),
      ),
      when(lookUp(distances, row), [
        increase(entrance, lookUp(distances, row)),
        from.set(divide(entrance, width)),
        when(eq(entrance, add(mul(from, width), column)), put(byte, from, row, 0)),
      ]),
    ]),
  ]);
}

/** For each row, its entrance, if it has one and that is in an earlier row. */
function findEntrances(rows: readonly Row[]): (Entrance | undefined)[] {
  const codes = rows.flatMap((row) => row.codes);
  const into = rows.map((): number[] => []);
  rows.flatMap((row) => row.next).forEach((to, move) => into[to].push(move));
  const width = rows[0].next.length;
  return into.map((moves, to) =>
    moves.length === 1 && moves[0] < to * width && !codes[moves[0]] ? moves[0] : undefined,
  );
}

/**
 * A word for each column: a bit for whether a token ends, the next row, and in the high half the code,
 * XORed with the row's first. An entrance is replaced by the row's most common move that ends no token.
 */
function templateOf(
  { next, codes }: Row,
  firstCode: number,
  entrances: readonly (Entrance | undefined)[],
): number[] {
  const isEntrance = (to: number): boolean => entrances[to] !== undefined;
  const usual = mostCommon(next.filter((to, column) => !codes[column] && !isEntrance(to))) ?? 0;
  return codes.map((code, column) => {
    const to = isEntrance(next[column]) ? usual : next[column];
    return (to << 1) | (code && 1 | ((code ^ firstCode) << 16));
  });
}

function mostCommon(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}
