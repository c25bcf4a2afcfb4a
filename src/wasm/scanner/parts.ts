// What every emitter works from: the automaton, and the tables and helpers that layouts share.

import { ByteView } from '../../automata/bytes.js';
import { acceptOf, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Extraction } from '../../automata/keywords.js';
import type { Grammar } from '../../grammar/grammar.js';
import { Actions, type Arrays } from './actions.js';
import { type Characters, characters } from './decoder.js';
import { type KeywordLookup, keywordLookup } from '../tables/keyword-table.js';
import type { Memory } from '../tables/memory.js';
import type { Registers } from './registers.js';
import { buildRows, type Rows } from './rows.js';

/** What the pipeline hands to the back end. */
export interface Scanner {
  readonly grammar: Grammar;
  /** Minimal, with every rule in it. */
  readonly dfa: Dfa;
  /** Where the spec has keywords, a smaller DFA and the keywords that it leaves to a hash table. */
  readonly extraction?: Extraction;
}

export interface Parts {
  readonly grammar: Grammar;
  /** Without the keywords, if there is a `keywords` table. */
  readonly dfa: Dfa;
  readonly keywords?: KeywordLookup;
  readonly view: ByteView;
  readonly memory: Memory;
  readonly registers: Registers;
  readonly arrays: Arrays;
  readonly actions: Actions;
  readonly characters: Characters;
  readonly rows: Rows;
}

export function buildParts(
  scanner: Scanner,
  memory: Memory,
  registers: Registers,
  arrays: Arrays,
): Parts {
  const { grammar, extraction } = scanner;
  const dfa = extraction?.dfa ?? scanner.dfa;
  const keywords = extraction && keywordLookup(extraction, grammar.modes.length, memory);
  const view = new ByteView(dfa, grammar.encoding);
  const accepts = new Set(dfa.states.map(acceptOf).filter((accept) => accept !== NO_RULE));
  const actions = new Actions(grammar, accepts, memory, registers, arrays, keywords);
  return {
    ...{ grammar, dfa, keywords, view, memory, registers, arrays, actions },
    characters: characters(dfa.alphabet, view, memory, registers),
    rows: buildRows(dfa, view, memory, (accept) => actions.addressOf(accept)),
  };
}
