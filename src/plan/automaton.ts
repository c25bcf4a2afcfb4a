// What a module is planned and emitted from: the rules, the DFA that matches them, and the views of
// that DFA which every part of the back end shares.

import { ByteView, chooseStandIns } from '../automata/bytes.js';
import type { Dfa } from '../automata/dfa.js';
import { type Families, findFamilies } from '../automata/families.js';
import type { Extraction } from '../automata/keywords.js';
import { type Conditions, conditionsOf } from '../grammar/conditions.js';
import { keepsDelimiters, repeatsMultibyte } from '../grammar/delimiters.js';
import type { Grammar } from '../grammar/grammar.js';

export interface Automaton {
  readonly grammar: Grammar;
  readonly conditions: Conditions;
  /** The DFA that the module has. If there is an `extraction`, it lacks the keywords. */
  readonly dfa: Dfa;
  /** The minimal DFA with every rule in it. */
  readonly whole: Dfa;
  readonly extraction?: Extraction;
  readonly view: ByteView;
  readonly families: Families;
}

export function automatonOf(grammar: Grammar, whole: Dfa, extraction?: Extraction): Automaton {
  const { splits, recalls, closers, indentation } = grammar;
  const isUnsupported = splits?.length || recalls?.length || keepsDelimiters(grammar);
  if (isUnsupported || closers.some((it) => it.unclosed) || (indentation?.tabWidth ?? 8) !== 8) {
    throw new Error(
      'No module can have split, remember, recall, pushAfter, unclosed or tabWidth yet.',
    );
  }
  const dfa = extraction?.dfa ?? whole;
  // A stand-in hides which character was there, and a closer may have to compare that.
  const standIns = repeatsMultibyte(grammar) ? [] : chooseStandIns(dfa, grammar.encoding);
  const view = new ByteView(dfa, grammar.encoding, standIns);
  const families = findFamilies(dfa, view);
  return { grammar, conditions: conditionsOf(grammar), dfa, whole, extraction, view, families };
}
