// In most text about half of all matches are one byte: a bracket, a sign, a space. A shortcut is a
// test for such a match that stands before the start state and falls through to it. So the match
// costs neither the state's `br_table`, which is hard to predict, nor a trip round the loop.
//
// For example, at `, x` one shortcut takes the comma and the next the space, and the start state
// begins at `x`. A byte such as `=`, which may go on to `==`, is taken only if the next byte ends
// it.

import { acceptOf, DEAD, isLast, NO_RULE } from '../../automata/dfa.js';
import { isPlain } from '../../grammar/action.js';
import { type ActionFields, tokenOf } from '../scanner/actions.js';
import { type Int, type Local, type Statement, when } from '../dsl/language.js';
import { and, eq, increase, loadByte } from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';
import { byteTable, SENTINEL } from '../scanner/rows.js';
import type { Locals } from './fast-path.js';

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

/**
 * Takes a token of one byte if there is one, then a lone space, and leaves the next byte in `byte`.
 * Neither test checks bounds. The sentinel, the byte just past the input, is never taken, and never
 * counts as ending a token that another byte could lengthen.
 */
export function shortcuts(parts: Parts, start: number, locals: Locals, byte: Local): Statement {
  const { view, memory, actions } = parts;
  const { address } = locals;
  const fetch = byte.set(loadByte(address));
  const following = loadByte(address, 1);
  const take = (action: ActionFields): Statement => [
    increase(address),
    actions.perform(action, locals, address),
    fetch,
  ];

  const targets = shortTokens(start, parts);
  const kinds = targets.map((id) => plainKindOf(id, parts) ?? 0);
  const token =
    targets.some((id) => id !== DEAD) &&
    when(endsAfter(targets, byte, following, parts), take(tokenOf(byteTable(kinds, memory)(byte))));

  const afterSpace = view.target(start, SPACE);
  const rule = targets[SPACE] === DEAD ? simpleRuleOf(afterSpace, parts) : undefined;
  if (rule === undefined) return [fetch, token];
  const isLone = byteTable(endings(afterSpace, parts).map(Number), memory)(following);
  return [fetch, token, when(eq(byte, SPACE), when(isLone, take(actions.fieldsOfRule(rule))))];
}

/** For each byte, the state that it leads to if that is likely to end a plain token; else DEAD. */
function shortTokens(start: number, parts: Parts): number[] {
  const { states } = parts.dfa;
  // A state that loops is seldom left after one byte.
  const isShort = (id: number): boolean =>
    plainKindOf(id, parts) !== undefined && !states[id].next.includes(id);
  const targets = parts.view
    .row(start)
    .map((id, byte) => (byte !== SENTINEL && isShort(id) ? id : DEAD));
  const readingOn = new Set(targets.filter((id) => id !== DEAD && !isLast(states[id])));
  if (readingOn.size >= MIN_READING_ON) return targets;
  return targets.map((id) => (readingOn.has(id) ? DEAD : id));
}

/**
 * Whether the byte `first` is a whole token, given that `second` follows. States that the same
 * bytes end form a group. One table gives the bit of the group that `first` leads to, and another
 * the bits of the groups that `second` ends. Groups that share a bit end only where all of them do.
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
  const group = byteTable(bitsByByte, parts.memory)(first);
  const alwaysEnds = ended.every((all) => all === 0xff);
  return alwaysEnds ? group : and(group, byteTable(ended, parts.memory)(second));
}

/** For each byte, whether an attempt that meets it in this state is sure to be over. */
function endings(id: number, { dfa, view }: Parts): boolean[] {
  const readsOn = !isLast(dfa.states[id]);
  return view.row(id).map((target, byte) => target === DEAD && !(readsOn && byte === SENTINEL));
}

/** The rule that a target accepts, if its match needs no cut, keyword or change of mode. */
function simpleRuleOf(target: number, { dfa, grammar, keywords }: Parts): number | undefined {
  const state = dfa.states[target];
  const rule = state?.type === 'read' ? acceptOf(state) : NO_RULE;
  if (rule === NO_RULE || keywords?.hosts.has(rule)) return undefined;
  return isPlain(grammar.rules[rule].action) ? rule : undefined;
}

/** The kind that a target accepts, if its match gives a token and does nothing else. */
export function plainKindOf(target: number, parts: Parts): number | undefined {
  const rule = simpleRuleOf(target, parts);
  const action = rule === undefined ? undefined : parts.grammar.rules[rule].action;
  return action?.output === 'token' ? action.kind : undefined;
}
