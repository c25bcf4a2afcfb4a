// The DFA as a table in memory: a row for each state, a column for each class. A state is known by
// the address of its row. The rows of states that read come last, so one comparison tells them from
// everything else that an entry can hold: NOWHERE, CLASSIFY, and the states of assertions.

import { type ByteView, DECODE } from '../../automata/bytes.js';
import { acceptOf, DEAD, type Dfa, type DfaState, isLast, NO_RULE } from '../../automata/dfa.js';
import { type CodeSet, fromCodes } from '../../pattern/code-set.js';
import type { Int } from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import { add, loadByte, loadWord, lookUp, shl, struct } from '../dsl/operators.js';
import { bitmapOf } from './skip.js';

/**
 * The byte that is put just past the input while a call runs, so that loops need no check of
 * bounds. The input may hold this byte too, so meeting it only means that the address has to be
 * checked.
 */
export const SENTINEL = 0;

/** The entry for a character with which the match can't go on. */
export const NOWHERE = 0;
/** The entry for a byte that is not ASCII, or may be the sentinel: decode, and go by the class. */
export const CLASSIFY = 1;

/** A `last` state reads nothing more, so a stream need not wait for another byte. */
export const ROW_TYPES = { read: 0, last: 1, ahead: 2, behind: 3, lookahead: 4, context: 5 };

/**
 * The head of a row, which the entries for each class follow. `onWide` is the entry for bytes past
 * ASCII, and `onSentinel` that for the sentinel. `action` is the address of the action that the
 * state accepts, or 0. `probe` is the first row of its lookahead. `loops` is the address of a
 * bitmap of the ASCII bytes that lead back to this row.
 */
export const Row = struct('onWide', 'onSentinel', 'type', 'action', 'probe', 'loops');
const WIDE_COLUMN = 0;
const SENTINEL_COLUMN = 4;

export interface Rows {
  readonly firstReading: number;
  start(mode: Int): Int;
  byByte(row: Int, byte: Int): Int;
  /** The next row by a class of characters, or for an assertion by its outcome. */
  bySymbol(row: Int, symbol: Int): Int;
}

export function buildRows(
  dfa: Dfa,
  view: ByteView,
  memory: Memory,
  actionOf: (accept: number) => number,
): Rows {
  const { states } = dfa;
  const rowWords = Row.size / 4 + Math.max(2, dfa.alphabet.size + 1);
  const assertions = [...states.keys()].filter((id) => states[id].type !== 'read');
  const order = [...assertions, ...[...states.keys()].filter((id) => states[id].type === 'read')];
  const addresses = new Map([
    [DEAD, NOWHERE],
    [DECODE, CLASSIFY],
  ]);
  const addressOf = (id: number): number => addresses.get(id)!;

  const entriesOf = (id: number): number[] => {
    const state = states[id];
    const reads = state.type === 'read';
    return [
      reads ? addressOf(view.wideTarget(id)) : 0,
      reads && state.next[view.narrowSymbols[SENTINEL]] !== DEAD ? CLASSIFY : NOWHERE,
      ROW_TYPES[typeOf(state)],
      acceptOf(state) === NO_RULE ? 0 : actionOf(acceptOf(state)),
      'probe' in state ? addressOf(dfa.probes[state.probe]) : 0,
      reads && state.next.includes(id) ? memory.bytes(bitmapOf(loopsOf(view, id))) : 0,
      ...Array.from(state.next, addressOf),
    ];
  };
  const table = memory.table(order.length * rowWords, (words, address) => {
    order.forEach((id, index) => addresses.set(id, address + 4 * rowWords * index));
    order.forEach((id, index) => words.set(entriesOf(id), rowWords * index));
  });

  const columns = Array.from({ length: 256 }, (_, byte) => {
    if (byte === SENTINEL) return SENTINEL_COLUMN;
    return byte < view.narrowSymbols.length ? Row.size + 4 * view.narrowSymbols[byte] : WIDE_COLUMN;
  });
  const columnOf = byteTable(columns, memory);
  const starts = memory.words(dfa.starts.map(addressOf));
  return {
    firstReading: table + 4 * rowWords * assertions.length,
    start: (mode) => (dfa.starts.length === 1 ? addressOf(dfa.starts[0]) : lookUp(starts, mode)),
    byByte: (row, byte) => loadWord(add(row, columnOf(byte))),
    bySymbol: (row, symbol) => loadWord(add(row, shl(symbol, 2)), Row.size),
  };
}

/** The bytes that lead a state back to itself, but for the sentinel, which ends every loop. */
export function loopsOf(view: ByteView, id: number): CodeSet {
  const row = view.row(id);
  return fromCodes([...row.keys()].filter((byte) => row[byte] === id && byte !== SENTINEL));
}

/** A table from bytes to numbers. Where those fit a byte, the index needs no scaling. */
export function byteTable(values: readonly number[], memory: Memory): (byte: Int) => Int {
  const narrow = values.every((value) => value < 256);
  const table = narrow ? memory.bytes(values) : memory.words(values);
  return (byte) => (narrow ? loadByte(byte, table) : lookUp(table, byte));
}

function typeOf(state: DfaState): keyof typeof ROW_TYPES {
  return isLast(state) ? 'last' : state.type;
}
