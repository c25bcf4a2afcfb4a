// What every emitter works from: the automaton, and the tables and helpers that layouts share.

import { ByteView, chooseStandIns } from '../../automata/bytes.js';
import type { Dfa } from '../../automata/dfa.js';
import { type Families, findFamilies, findKin } from '../../automata/families.js';
import type { Extraction } from '../../automata/keywords.js';
import { repeatsWide } from '../../grammar/closer.js';
import { type Conditions, conditionsOf } from '../../grammar/conditions.js';
import type { Grammar } from '../../grammar/grammar.js';
import type { Memory } from '../tables/memory.js';
import { Actions, type Arrays } from './actions.js';
import { buildDecoder, type Decoder } from './decoder.js';
import type { Registers } from './registers.js';
import { buildRows, type Rows } from './rows.js';

/** What the pipeline hands to the back end: the rules, and the DFA that matches them. */
export interface Automaton {
  readonly grammar: Grammar;
  /** The minimal DFA, with every rule in it. */
  readonly dfa: Dfa;
  /** Where the spec has keywords, a smaller DFA and the keywords that it leaves to a hash table. */
  readonly extraction?: Extraction;
}

export interface Parts {
  readonly grammar: Grammar;
  readonly conditions: Conditions;
  /** The DFA to emit. If there is an `extraction`, it lacks the keywords. */
  readonly dfa: Dfa;
  readonly extraction?: Extraction;
  readonly view: ByteView;
  readonly families: Families;
  /** As the manifest's. */
  readonly kin?: readonly number[];
  readonly memory: Memory;
  readonly registers: Registers;
  readonly arrays: Arrays;
  readonly actions: Actions;
  readonly decoder: Decoder;
  readonly rows: Rows;
}

/** The DFA that a module has, and how it meets the bytes of the window. */
export function emittedDfa({
  grammar,
  dfa: whole,
  extraction,
}: Automaton): Pick<Parts, 'dfa' | 'view'> {
  const dfa = extraction?.dfa ?? whole;
  const standIns = repeatsWide(grammar.closers) ? [] : chooseStandIns(dfa, grammar.encoding);
  return { dfa, view: new ByteView(dfa, grammar.encoding, standIns) };
}

/** `knowsFamilies` says whether the layout begins its attempts by family, and so can keep TOUCHED. */
export function buildParts(
  automaton: Automaton,
  memory: Memory,
  registers: Registers,
  arrays: Arrays,
  knowsFamilies: boolean,
): Parts {
  const { grammar, extraction } = automaton;
  const conditions = conditionsOf(grammar);
  const { dfa, view } = emittedDfa(automaton);
  const families = findFamilies(dfa, view);
  // An indent depends on the token after it, for which the mode may matter.
  const mayHaveKin = knowsFamilies && !grammar.indentation;
  const kin = mayHaveKin ? findKin(families, conditions, extraction?.groupOf) : undefined;
  const known = { grammar, conditions, dfa, extraction, kin, memory, registers, arrays };
  const actions = new Actions(known);
  return {
    ...{ ...known, view, families, actions },
    decoder: buildDecoder(dfa.alphabet, view, memory, registers),
    rows: buildRows(dfa, view, memory, (accept) => actions.addressOf(accept)),
  };
}
