// Makes the automaton that the layout `lanes` runs: the DFA, with the start of the next token folded
// in. On "ab+", the DFA dies at "+". Here the move on "+" says "a name ended before this byte", and
// leads to the state that has read "+".
//
// Such a machine never stops, so stepping it takes no branch. A token that needs more (backing up,
// lookahead, a cut) is marked as a TRAP, for slower code to scan. After a trap, the machine can only
// guess where the next token begins.
//
// A row also stands for the condition (see grammar/conditions.ts), so that the next token begins in
// the right start state. The machine has no stack, so after a pop the condition is a guess too.

import { type Action, ERROR_ACTION, takesMatch } from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';
import { type ByteView, DECODE } from '../bytes.js';
import { DEAD, type Dfa, NO_RULE, reachable, successors } from '../dfa.js';
import type { Extraction } from '../keywords.js';
import { Forecast } from './forecast.js';
import { KeywordSieve, NO_KEYWORD } from './keyword-sieve.js';

/** Besides a rule, a move's `ends` may be GOES_ON, TRAP, or NO_RULE for an error token. */
export const GOES_ON = -2;
export const TRAP = -3;

export interface Move {
  /** The rule whose token ends just before this byte, or one of the values above. */
  readonly ends: number;
  /** Where a token ends, the condition in which the next one is begun. */
  readonly condition: number;
  /** Whether that token has to be looked up among the keywords. */
  readonly mayBeKeyword?: boolean;
  readonly next: number;
}

export interface Folded {
  /** The column of each byte. */
  readonly columnOf: readonly number[];
  /**
   * The rows, each with a move for each column. The first are those in which scanning may begin, one
   * for each condition, and the first token that they end is a TRAP.
   */
  readonly rows: readonly (readonly Move[])[];
}

// Three states that the DFA lacks. Each ends its token at the next character: UNKNOWN as a TRAP, and
// UNMATCHED as an error token.
const UNKNOWN = DECODE;
const UNMATCHED = -3;
/** Follows an error that more likely means a wrong guess; see `findRecovery`. Its token is a TRAP. */
const LOST = -4;

/** What a row stands for. */
interface Situation {
  readonly id: number;
  readonly condition: number;
  /** A byte that lookbehind can't tell from the one just read. */
  readonly last: number;
  /** What the KeywordSieve knows of the token so far. */
  readonly spelling: number;
}

/** The most rows for states of the DFA. Tokens that would need any further ones are traps. */
const MAX_ROWS = 2048;

const SPACE = 0x20;
const BYTES = [...Array(256).keys()];
const PRINTABLE = BYTES.slice(SPACE, 0x7f);

/** `extraction` is given if the DFA lacks its keywords. Returns undefined if all would be traps. */
export function fold(
  dfa: Dfa,
  view: ByteView,
  grammar: Grammar,
  extraction?: Extraction,
): Folded | undefined {
  const { states, starts } = dfa;
  const forecast = new Forecast(dfa, grammar);
  const sieve = new KeywordSieve(extraction);
  const actionOf = (rule: number): Action => grammar.rules[rule]?.action ?? ERROR_ACTION;

  /** The state that `id` comes to once its assertions about the bytes on each side are answered. */
  function settle(id: number, last: number, byte: number): number {
    for (let type; (type = states[id]?.type) === 'ahead' || type === 'behind';)
      id = view.characterTarget(id, type === 'ahead' ? byte : last);
    return id < 0 || states[id].type === 'read' ? id : UNKNOWN;
  }

  function follow(id: number, last: number, byte: number): number {
    const state = settle(id, last, byte);
    if (state < 0) return state;
    return view.standIns.length > 0 ? view.characterTarget(state, byte) : view.target(state, byte);
  }

  /** The rule whose match ends where the DFA dies, or TRAP if it has to back up. */
  function ending({ id, last }: Situation, byte: number): number {
    if (id < 0) return id === UNMATCHED && grammar.fallbacks.length === 0 ? NO_RULE : TRAP;
    const state = states[settle(id, last, byte)];
    return state?.type === 'read' && state.accept !== NO_RULE ? state.accept : TRAP;
  }

  const rejected = PRINTABLE.filter((byte) => follow(starts[0], SPACE, byte) === DEAD);
  const recovery = findRecovery(dfa, view, rejected);
  const inner = findInnerBytes(dfa, view, rejected);

  /** Whether a byte that is no tail is known to stand for a whole character. */
  const isWhole = (byte: number): boolean =>
    byte < view.singleByteSymbols.length || view.standIns.length > 0;

  /** The state that has read the first byte of a token. */
  function begin(first: number, last: number, byte: number): number {
    const next = follow(first, last, byte);
    if (next !== DEAD) return next;
    if (recovery !== undefined && first === recovery) return LOST;
    if (recovery !== undefined && first === starts[0]) return inner.has(byte) ? UNKNOWN : LOST;
    return isWhole(byte) ? UNMATCHED : UNKNOWN;
  }

  const lookBacks = [...states.keys()].filter((id) => states[id].type === 'behind');
  const alikeBehind = firstAlike((byte) =>
    lookBacks.map((id) => view.characterTarget(id, byte)).join(),
  );
  const found = new Map<string, Situation & { row: number }>();
  function rowOf(id: number, condition: number, byte: number, spelling = NO_KEYWORD): number {
    const situation = {
      id,
      condition: forecast.relevant(id, condition),
      last: alikeBehind[byte],
      spelling: sieve.relevant(id, spelling),
    };
    const key = Object.values(situation).join();
    if (!found.has(key) && found.size >= MAX_ROWS && id >= 0)
      return rowOf(UNKNOWN, condition, byte);
    if (!found.has(key)) found.set(key, { ...situation, row: found.size });
    return found.get(key)!.row;
  }

  function move(from: Situation & { row: number }, byte: number): Move {
    const { id, last } = from;
    if (view.isContinuation(byte)) return { ends: GOES_ON, condition: 0, next: from.row };
    const next = id >= 0 ? follow(id, last, byte) : DEAD;
    if (next !== DEAD)
      return {
        ends: GOES_ON,
        condition: 0,
        next: rowOf(next, from.condition, byte, sieve.next(from.spelling, byte)),
      };

    const rule = ending(from, byte);
    const condition =
      rule === TRAP ? from.condition : forecast.after(actionOf(rule), from.condition);
    const first = id === LOST ? recovery! : starts[condition];
    const ends = takesMatch(actionOf(rule)) ? rule : TRAP;
    const row = rowOf(begin(first, last, byte), condition, byte, sieve.first(byte));
    return { ends, condition, mayBeKeyword: sieve.passes(rule, from.spelling), next: row };
  }

  const alike = firstAlike((byte) =>
    view.isContinuation(byte)
      ? 'tail'
      : [view.symbolsOf[byte], isWhole(byte), sieve.sortOf(byte)].join(';'),
  );
  const samples = [...new Set(alike)];
  for (const condition of starts.keys()) rowOf(UNKNOWN, condition, SPACE);
  const rows: Move[][] = [];
  for (const situation of found.values()) rows.push(samples.map((byte) => move(situation, byte)));
  if (!rows.some((row) => row.some(({ ends }) => ends >= 0))) return undefined;
  return { columnOf: alike.map((sample) => samples.indexOf(sample)), rows };
}

/** For each byte, the lowest that has the same key. */
function firstAlike(keyOf: (byte: number) => string): number[] {
  const keys = BYTES.map(keyOf);
  return keys.map((key) => keys.indexOf(key));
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
  for (const id of reachable(dfa.states, [dfa.starts[0]])) {
    if (dfa.states[id].type !== 'read') continue;
    const loops = rejected.filter((byte) => view.target(id, byte) === id).length;
    if (loops > most) [best, most] = [id, loops];
  }
  return best;
}

/**
 * The `rejected` bytes that occur in tokens other than strings, as `.` does in `1.5`. A lane may have
 * begun inside such a token, so an error on one is no sign of a string.
 */
function findInnerBytes(dfa: Dfa, view: ByteView, rejected: readonly number[]): Set<number> {
  const inner = new Set<number>();
  const outside = new Set([dfa.starts[0]]);
  for (const id of outside) {
    if (dfa.states[id]?.type !== 'read') continue;
    const taken = rejected.filter((byte) => view.target(id, byte) !== DEAD);
    if (2 * taken.length > rejected.length) continue;
    for (const byte of taken) inner.add(byte);
    for (const target of successors(dfa.states[id])) outside.add(target);
  }
  return inner;
}
