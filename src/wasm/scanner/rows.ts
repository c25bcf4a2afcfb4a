// The DFA as a table in memory: a row for each state, a column for each class. A state is known by
// the address of its row. The rows of states that read come last, so one comparison tells them from
// everything else that an entry can hold: NOWHERE, CLASSIFY, and the states of assertions.

import { type ByteView, DECODE } from '../../automata/bytes.js';
import {
  acceptOf,
  DEAD,
  type Dfa,
  type DfaState,
  forEachRun,
  isLast,
  NO_RULE,
} from '../../automata/dfa.js';
import { nibbleTablesOf, SENTINEL, skippedBy } from '../../plan/loops.js';
import type { Int } from '../dsl/language.js';
import { add, loadWord, lookUp, shl, struct } from '../dsl/operators.js';
import { Tables } from '../tables/tables.js';

/** The entry for a character with which the match can't go on. */
export const NOWHERE = 0;
/** The entry for a byte that is not ASCII, or may be the sentinel: decode, and go by the class. */
export const CLASSIFY = 1;

/** A `last` state reads nothing more, so a stream need not wait for another byte. */
export const ROW_TYPES = { read: 0, last: 1, ahead: 2, behind: 3, lookahead: 4, context: 5 };

/**
 * The head of a row. An entry for each class follows, and then one for each sort of byte past
 * ASCII. `onSentinel` is the entry for the sentinel. `action` is the address of the action that the
 * state accepts, or 0. `probe` is the first row of its lookahead. `loops` is the address of the
 * tables (see byte-sets.ts) for the bytes that lead back to this row.
 */
export const Row = struct('onSentinel', 'type', 'action', 'probe', 'loops');
const SENTINEL_COLUMN = 0;

export interface Rows {
  readonly firstReading: number;
  addressOf(state: number): number;
  start(condition: Int): Int;
  byByte(row: Int, byte: Int): Int;
  /** The next row by a class of characters, or for an assertion by its outcome. */
  bySymbol(row: Int, symbol: Int): Int;
}

export function buildRows(
  dfa: Dfa,
  view: ByteView,
  tables: Tables,
  actionOf: (accept: number) => number,
): Rows {
  const { states } = dfa;
  const classCount = Math.max(2, dfa.alphabet.size + 1);
  // Bytes past ASCII that every state treats alike share a column, and the first of them stands for
  // all.
  const sortOf = (byte: number): unknown => view.isContinuation(byte) || view.symbolsOf[byte];
  const multibyteBytes = [...Array(256).keys()].slice(view.singleByteSymbols.length);
  const multibyteSorts = [...new Set(multibyteBytes.map(sortOf))];
  const samples = multibyteSorts.map((sort) =>
    multibyteBytes.find((byte) => sortOf(byte) === sort)!,
  );
  const rowWords = Row.size / 4 + classCount + samples.length;
  const assertions = [...states.keys()].filter((id) => states[id].type !== 'read');
  const order = [...assertions, ...[...states.keys()].filter((id) => states[id].type === 'read')];
  const addresses = new Map([
    [DEAD, NOWHERE],
    [DECODE, CLASSIFY],
  ]);
  const addressOf = (id: number): number => addresses.get(id)!;

  const write = (id: number, row: Int32Array): void => {
    const state = states[id];
    const reads = state.type === 'read';
    row.set([
      !reads || state.next[view.singleByteSymbols[SENTINEL]] !== DEAD ? CLASSIFY : NOWHERE,
      ROW_TYPES[typeOf(state)],
      acceptOf(state) === NO_RULE ? 0 : actionOf(acceptOf(state)),
      'probe' in state ? addressOf(dfa.probes[state.probe]) : 0,
      reads && state.next.includes(id)
        ? tables.bytes(nibbleTablesOf(skippedBy(view, id))!.flat())
        : 0,
    ]);
    // The table begins as zeros, which is NOWHERE.
    const entries = row.subarray(Row.size / 4);
    forEachRun(state.next, (target, first, end) => entries.fill(addressOf(target), first, end));
    if ('probe' in state) return;
    samples.forEach(
      (byte, sort) => (entries[classCount + sort] = addressOf(view.target(id, byte))),
    );
  };
  const table = tables.table(order.length * rowWords, (words, address) => {
    order.forEach((id, index) => addresses.set(id, address + 4 * rowWords * index));
    order.forEach((id, index) => write(id, words.subarray(rowWords * index)));
  });

  const columns = Array.from({ length: 256 }, (_, byte) => {
    if (byte === SENTINEL) return SENTINEL_COLUMN;
    return (
      Row.size +
      4 * (view.singleByteSymbols[byte] ?? classCount + multibyteSorts.indexOf(sortOf(byte)))
    );
  });
  const columnOf = tables.lookup(columns);
  const starts = tables.words(dfa.starts.map(addressOf));
  return {
    firstReading: table + 4 * rowWords * assertions.length,
    addressOf,
    start: (condition) =>
      new Set(dfa.starts).size === 1 ? addressOf(dfa.starts[0]) : lookUp(starts, condition),
    byByte: (row, byte) => loadWord(add(row, columnOf(byte))),
    bySymbol: (row, symbol) => loadWord(add(row, shl(symbol, 2)), Row.size),
  };
}

function typeOf(state: DfaState): keyof typeof ROW_TYPES {
  return isLast(state) ? 'last' : state.type;
}
