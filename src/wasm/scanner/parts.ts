// What every emitter works from: the automaton, and the tables and helpers that layouts share.

import { ByteView } from '../../automata/bytes.js';
import { acceptOf, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Extraction } from '../../automata/keywords.js';
import type { Grammar } from '../../grammar/grammar.js';
import { Actions, type Arrays } from './actions.js';
import { buildDecoder, type Decoder } from './decoder.js';
import { type KeywordLookup, keywordLookup } from '../tables/keyword-table.js';
import type { Memory } from '../tables/memory.js';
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
  /** The DFA to emit. If there is a `keywords` table, it lacks the rules that are in that. */
  readonly dfa: Dfa;
  readonly keywords?: KeywordLookup;
  readonly view: ByteView;
  readonly memory: Memory;
  readonly registers: Registers;
  readonly arrays: Arrays;
  readonly actions: Actions;
  readonly decoder: Decoder;
  readonly rows: Rows;
}

export function buildParts(
  automaton: Automaton,
  memory: Memory,
  registers: Registers,
  arrays: Arrays,
): Parts {
  const { grammar, extraction } = automaton;
  const dfa = extraction?.dfa ?? automaton.dfa;
  const keywords = extraction && keywordLookup(extraction, grammar.modes.length, memory);
  const view = new ByteView(dfa, grammar.encoding);
  const accepts = new Set(dfa.states.map(acceptOf).filter((accept) => accept !== NO_RULE));
  const actions = new Actions(grammar, accepts, memory, registers, arrays, keywords);
  return {
    ...{ grammar, dfa, keywords, view, memory, registers, arrays, actions },
    decoder: buildDecoder(dfa.alphabet, view, memory, registers),
    rows: buildRows(dfa, view, memory, (accept) => actions.addressOf(accept)),
  };
}
