// A loop is the set of bytes that lead a state back to itself. A module skips such bytes 16 at a
// time, with one SIMD test. Inside `"[^"]*"`, for example, it skips to the next quote.

import type { ByteView } from '../automata/bytes.js';
import {
  ASCII,
  type CodeSet,
  contains,
  fromCodes,
  intersect,
  sizeOf,
} from '../pattern/code-set.js';

export const BYTES = [...Array(256).keys()];
const NIBBLES = BYTES.slice(0, 16);

/**
 * The byte that is put just past the input while a call runs, so that loops need no check of
 * bounds. The input may hold this byte too, so meeting it only means that the address has to be
 * checked.
 */
export const SENTINEL = 0;

export const SPACE = 0x20;

/** A loop over fewer bytes of ASCII than this, such as digits or blanks, is mostly short. */
const LONG_LOOP = 32;

export function isLongLoop(set: CodeSet): boolean {
  return sizeOf(intersect(set, ASCII)) >= LONG_LOOP;
}

/** The bytes that lead a state back to itself, but for the sentinel, which ends every loop. */
export function loopOf(view: ByteView, id: number): CodeSet {
  const loops = (byte: number): boolean => view.targetPastAssertions(id, byte) === id;
  return fromCodes(BYTES.filter((byte) => byte !== SENTINEL && loops(byte)));
}

/** The part of a state's loop that SIMD instructions pass over. */
export function skippedBy(view: ByteView, id: number): CodeSet {
  return skippable(loopOf(view, id));
}

/** The part of a set of bytes that can be skipped. That is all of it, unless it is very ragged. */
export function skippable(set: CodeSet): CodeSet {
  return nibbleTablesOf(set) ? set : intersect(set, ASCII);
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
