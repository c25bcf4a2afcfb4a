// Makes the automaton that the layout `lanes` runs: the DFA of the mode `main`, with the start of the
// next token folded in. On "ab+", the DFA dies at "+". Here the move on "+" says "a name ended before
// this byte", and leads to the state that has read "+".
//
// Such a machine never stops, so stepping it takes no branch. A token that needs more (backing up,
// decoding, lookahead, an action that isn't plain) is marked as a TRAP, for slower code to scan. After
// a trap, the machine can only guess where the next token begins.

import { isPlain } from '../grammar/action.js';
import { type Grammar, MAIN_MODE } from '../grammar/grammar.js';
import { ByteView, DECODE } from './bytes.js';
import { DEAD, type Dfa, NO_RULE, reachable } from './dfa.js';

/** Besides a rule, a move's `ends` may be GOES_ON, TRAP, or NO_RULE for an error token. */
export const GOES_ON = -2;
export const TRAP = -3;

export interface Move {
  /** The rule whose token ends just before this byte, or one of the values above. */
  readonly ends: number;
  readonly next: number;
}

export interface Folded {
  /** The column of each byte. */
  readonly columnOf: readonly number[];
  /**
   * A row for each state, and in it a move for each column. Scanning begins in row 0, whose moves
   * all report a TRAP.
   */
  readonly rows: readonly (readonly Move[])[];
}

// Three states that the DFA lacks. Each ends its token at the next byte: UNKNOWN as a TRAP, and
// UNMATCHED as an error token.
const UNKNOWN = DECODE;
const UNMATCHED = -3;
/**
 * Follows an error that more likely means a wrong guess; see `findRecovery`. Its token is a TRAP.
 */
const LOST = -4;

/**
 * The most rows for states of the DFA. Tokens that would need states further from the start are
 * traps.
 */
const MAX_ROWS = 2048;

const PRINTABLE = Array.from({ length: 95 }, (_, i) => 0x20 + i);

/** Returns undefined if every match would be a trap. */
export function fold(dfa: Dfa, { encoding, rules }: Grammar): Folded | undefined {
  const view = new ByteView(dfa, encoding);
  const start = dfa.starts[MAIN_MODE];
  const is = (id: number, type: string): boolean => dfa.states[id]?.type === type;

  /** The state that `id` comes to once its assertions about the next byte are answered. */
  function facing(id: number, byte: number): number {
    while (is(id, 'ahead')) id = view.target(id, byte);
    return id;
  }

  function follow(id: number, byte: number): number {
    const state = facing(id, byte);
    if (is(state, 'read')) return view.target(state, byte);
    return state === DEAD ? DEAD : UNKNOWN;
  }

  function ending(id: number, byte: number): number {
    const state = dfa.states[facing(id, byte)];
    if (state?.type !== 'read' || state.accept === NO_RULE) return TRAP;
    const { action } = rules[state.accept];
    return isPlain(action) && action.output !== 'more' ? state.accept : TRAP;
  }

  const startAfter = (byte: number): number =>
    is(start, 'behind') ? view.target(start, byte) : start;
  const rejected = PRINTABLE.filter((byte) => follow(startAfter(0x20), byte) === DEAD);
  const recovery = findRecovery(dfa, view, rejected);

  function begin(first: number, byte: number): number {
    const next = follow(first, byte);
    if (next !== DEAD) return next;
    if (recovery !== undefined) return LOST;
    return byte < view.narrowSymbols.length ? UNMATCHED : UNKNOWN;
  }

  /** `restart` is where the next token would begin, which lookbehind makes depend on the last byte. */
  function move(id: number, restart: number, byte: number): Move {
    if (id === LOST) return { ends: TRAP, next: begin(recovery!, byte) };
    if (id < 0) return { ends: id === UNMATCHED ? NO_RULE : TRAP, next: begin(restart, byte) };
    const next = follow(id, byte);
    if (next !== DEAD) return { ends: GOES_ON, next };
    return { ends: ending(id, byte), next: begin(restart, byte) };
  }

  const symbols = Array.from({ length: 256 }, (_, byte) => view.narrowSymbols[byte]);
  const columns = [...new Set(symbols)];
  const samples = columns.map((symbol) => symbols.indexOf(symbol));

  const found = new Map<string, { row: number; id: number; restart: number }>();
  function rowOf(id: number, restart: number): number {
    const key = `${id} ${restart}`;
    if (!found.has(key) && found.size >= MAX_ROWS && id >= 0) return rowOf(UNKNOWN, restart);
    if (!found.has(key)) found.set(key, { row: found.size, id, restart });
    return found.get(key)!.row;
  }

  const rows: Move[][] = [];
  rowOf(UNKNOWN, startAfter(0x20));
  for (const { id, restart } of found.values()) {
    rows.push(
      samples.map((byte) => {
        const { ends, next } = move(id, restart, byte);
        return { ends, next: rowOf(next, startAfter(byte)) };
      }),
    );
  }
  if (!rows.some((row) => row.some(({ ends }) => ends >= 0))) return undefined;
  return { columnOf: symbols.map((symbol) => columns.indexOf(symbol)), rows };
}

/**
 * The state in which to go on after an error, if there is a good one. A scan that starts inside a
 * string takes each closing quote for an opening one, and stays wrong. But if most characters are
 * errors outside strings, as in JSON, an error is a sign of being inside one. So this picks the
 * state that loops on the most of the `rejected` characters, which no token begins with.
 */
function findRecovery(dfa: Dfa, view: ByteView, rejected: readonly number[]): number | undefined {
  if (2 * rejected.length < PRINTABLE.length) return undefined;
  let best: number | undefined;
  let most = rejected.length / 2;
  for (const id of reachable(dfa.states, [dfa.starts[MAIN_MODE]])) {
    if (dfa.states[id].type !== 'read') continue;
    const loops = rejected.filter((byte) => view.target(id, byte) === id).length;
    if (loops > most) [best, most] = [id, loops];
  }
  return best;
}
