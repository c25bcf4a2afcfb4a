// In most text about half of all matches are one byte: a bracket, a sign, a space. A shortcut is a
// test for such a match that stands before the start state and falls through to it. So the match
// costs neither the state's `br_table`, which is hard to predict, nor a trip round the loop.
//
// For example, at `, x` one shortcut takes the comma and the next the space, and the start state
// begins at `x`. A byte such as `=`, which may go on to `==`, is taken only if the next byte ends
// it.

import { acceptOf, DEAD, isLast, NO_RULE } from '../../automata/dfa.js';
import type { Family } from '../../automata/families.js';
import { takesMatch } from '../../grammar/action.js';
import type { Automaton } from '../automaton.js';
import { BYTES, isLongLoop, loopOf, SENTINEL, SPACE } from '../loops.js';
import type { Step, Test } from './blocks.js';
import { among } from './branching.js';
import { pairTest } from './merging.js';

/**
 * Tokens such as `=`, which the next byte may lengthen, get a shortcut only if this many states are
 * of that sort. With fewer, as in JSON, looking at the second byte costs the other tokens more than
 * it gains.
 */
const MIN_READING_ON = 3;

export interface Shortcut {
  /** The byte is a whole match unless one of these holds. They are tested in order. */
  readonly misses: readonly Test[];
  readonly act: Step;
  /** Each rule that the match may turn out to be of. */
  readonly rules: readonly number[];
}

/**
 * The shortcuts to try in turn: one for a token of one byte, and one for a lone space. Their tests
 * check no bounds. The sentinel, the byte just past the input, is never taken, and never counts as
 * ending a token that another byte could lengthen.
 */
export function shortcutsOf(automaton: Automaton, { row }: Family): Shortcut[] {
  const shortcuts: Shortcut[] = [];
  const targets = shortTokens(row, automaton);
  const rules = targets.map((id) => shortRuleOf(id, automaton));
  if (rules.some((rule) => rule !== NO_RULE)) {
    shortcuts.push({
      misses: [pairTest(targets.map((id) => (id === DEAD ? undefined : endings(id, automaton))))],
      act: { type: 'act by byte', rules },
      rules: rules.filter((rule) => rule !== NO_RULE),
    });
  }

  // A space that begins a long loop, as that over text, is seldom alone.
  const space = targets[SPACE] === DEAD ? shortRuleOf(row[SPACE], automaton) : NO_RULE;
  if (space !== NO_RULE && !isLongLoop(loopOf(automaton.view, row[SPACE]))) {
    const ends = endings(row[SPACE], automaton);
    const others = BYTES.filter((byte) => byte !== SPACE);
    const goingOn = BYTES.filter((byte) => !ends[byte]);
    shortcuts.push({
      misses: [among('byte', others), among('next byte', goingOn)],
      act: { type: 'act', rule: space },
      rules: [space],
    });
  }
  return shortcuts;
}

/** For each byte, the state that it leads to if that is likely to end a token; else DEAD. */
function shortTokens(row: readonly number[], automaton: Automaton): number[] {
  const { grammar, dfa, view } = automaton;
  // A state that loops is seldom left after one byte.
  const isShort = (id: number): boolean =>
    grammar.rules[shortRuleOf(id, automaton)]?.action.output === 'token' &&
    !dfa.states[id].next.includes(id);
  const isWhole = (byte: number): boolean =>
    byte !== SENTINEL && byte < view.singleByteSymbols.length;
  const targets = row.map((id, byte) => (isWhole(byte) && isShort(id) ? id : DEAD));
  const readingOn = new Set(targets.filter((id) => id !== DEAD && !isLast(dfa.states[id])));
  if (readingOn.size >= MIN_READING_ON) return targets;
  return targets.map((id) => (readingOn.has(id) ? DEAD : id));
}

/** For each byte, whether an attempt that meets it in this state is sure to be over. */
function endings(id: number, { dfa, view }: Automaton): boolean[] {
  const readsOn = !isLast(dfa.states[id]);
  return view.row(id).map((target, byte) => target === DEAD && !(readsOn && byte === SENTINEL));
}

/** The rule that a target accepts, if that takes the match as it is: no cut, and no keyword. */
export function shortRuleOf(target: number, { dfa, grammar, extraction }: Automaton): number {
  const state = dfa.states[target];
  const rule = state?.type === 'read' ? acceptOf(state) : NO_RULE;
  if (rule === NO_RULE || extraction?.hosts.has(rule)) return NO_RULE;
  return takesMatch(grammar.rules[rule].action) ? rule : NO_RULE;
}
