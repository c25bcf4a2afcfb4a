// In most text about half of all matches are one byte: a bracket, a sign, a space. A shortcut is a
// test for such a match that stands before the start state and falls through to it. So the match
// costs neither the state's `br_table`, which is hard to predict, nor a trip round the loop.
//
// For example, at `, x` one shortcut takes the comma and the next the space, and the start state
// begins at `x`. A byte such as `=`, which may go on to `==`, is taken only if the next byte ends
// it.

import { acceptOf, DEAD, isLast, NO_RULE } from '../../automata/dfa.js';
import type { Family } from '../../automata/families.js';
import { type Action, takesMatch } from '../../grammar/action.js';
import type { Int } from '../dsl/language.js';
import { and, eq } from '../dsl/operators.js';
import type { ActionFields } from '../scanner/actions.js';
import type { Parts } from '../scanner/parts.js';
import { SENTINEL } from '../scanner/rows.js';

const SPACE = 0x20;

/**
 * Tokens such as `=`, which the next byte may lengthen, get a shortcut only if this many states are
 * of that sort. With fewer, looking at the second byte costs the other tokens more than it gains.
 */
const MIN_READING_ON = 3;

/**
 * How many of a table entry's eight bits `endsAfter` shares out among groups of states. The lowest
 * bit is not among them: it is kept for the states in which any byte ends the token.
 */
const SHARED_BITS = 7;

export interface Shortcut {
  /** The next byte is a whole match if these all hold. They are tested in order. */
  readonly tests: readonly Int[];
  readonly action: ActionFields;
  /** Each action that `action` may turn out to be. */
  readonly possible: readonly Action[];
}

/**
 * The shortcuts to try in turn: one for a token of one byte, and one for a lone space. Their tests
 * check no bounds. The sentinel, the byte just past the input, is never taken, and never counts as
 * ending a token that another byte could lengthen.
 */
export function shortcutsOf(parts: Parts, { row }: Family, first: Int, second: Int): Shortcut[] {
  const { memory, actions } = parts;
  const shortcuts: Shortcut[] = [];
  const targets = shortTokens(row, parts);
  const tokens = targets.map((id) => shortActionOf(id, parts));
  if (tokens.some((action) => action)) {
    shortcuts.push({
      tests: [endsAfter(targets, first, second, parts)],
      action: actions.choose(
        tokens.map((it) => it && actions.fieldsOf(it)),
        first,
      ),
      possible: tokens.filter((action) => action !== undefined),
    });
  }

  const space = targets[SPACE] === DEAD ? shortActionOf(row[SPACE], parts) : undefined;
  if (space) {
    const isLone = memory.lookup(endings(row[SPACE], parts).map(Number))(second);
    shortcuts.push({
      tests: [eq(first, SPACE), isLone],
      action: actions.fieldsOf(space),
      possible: [space],
    });
  }
  return shortcuts;
}

/** For each byte, the state that it leads to if that is likely to end a token; else DEAD. */
function shortTokens(row: readonly number[], parts: Parts): number[] {
  const { states } = parts.dfa;
  // A state that loops is seldom left after one byte.
  const isShort = (id: number): boolean =>
    shortActionOf(id, parts)?.output === 'token' && !states[id].next.includes(id);
  const isWhole = (byte: number): boolean =>
    byte !== SENTINEL && byte < parts.view.narrowSymbols.length;
  const targets = row.map((id, byte) => (isWhole(byte) && isShort(id) ? id : DEAD));
  const readingOn = new Set(targets.filter((id) => id !== DEAD && !isLast(states[id])));
  if (readingOn.size >= MIN_READING_ON) return targets;
  return targets.map((id) => (readingOn.has(id) ? DEAD : id));
}

/**
 * Whether the byte `first` is a whole token, given that `second` follows. States that the same
 * bytes end form a group. One table gives the bit of the group that `first` leads to, and another
 * the bits of the groups that `second` ends. Groups that share a bit end only where all of them do.
 *
 * For example, any byte but `=` ends both `<` and `!`, so they form a group, and `+` forms another.
 */
function endsAfter(targets: readonly number[], first: Int, second: Int, parts: Parts): Int {
  const bits = new Map<string, number>();
  const ended = Array<number>(256).fill(0xff);
  const bitsByByte = targets.map((id) => {
    if (id === DEAD) return 0;
    const ends = endings(id, parts);
    const key = ends.join();
    const bit = bits.get(key) ?? (ends.every(Boolean) ? 1 : 2 << (bits.size % SHARED_BITS));
    bits.set(key, bit);
    ends.forEach((isEnd, byte) => (ended[byte] &= isEnd ? 0xff : ~bit));
    return bit;
  });
  const group = parts.memory.lookup(bitsByByte)(first);
  const alwaysEnds = ended.every((all) => all === 0xff);
  return alwaysEnds ? group : and(group, parts.memory.lookup(ended)(second));
}

/** For each byte, whether an attempt that meets it in this state is sure to be over. */
function endings(id: number, { dfa, view }: Parts): boolean[] {
  const readsOn = !isLast(dfa.states[id]);
  return view.row(id).map((target, byte) => target === DEAD && !(readsOn && byte === SENTINEL));
}

/** The action that a target accepts, if that takes the match as it is: no cut, and no keyword. */
export function shortActionOf(
  target: number,
  { dfa, grammar, extraction }: Parts,
): Action | undefined {
  const state = dfa.states[target];
  const rule = state?.type === 'read' ? acceptOf(state) : NO_RULE;
  if (rule === NO_RULE || extraction?.hosts.has(rule)) return undefined;
  const { action } = grammar.rules[rule];
  return takesMatch(action) ? action : undefined;
}
