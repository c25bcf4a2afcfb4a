// What a module is planned and emitted from: the rules, the DFA that matches them, and the views of
// that DFA which every part of the back end shares.

import { Alphabet } from '../automata/alphabet.js';
import { ByteView, chooseStandIns } from '../automata/bytes.js';
import { type Dfa, overAlphabet } from '../automata/dfa.js';
import { type Families, findFamilies } from '../automata/families.js';
import type { Extraction } from '../automata/keywords.js';
import { taggersOf } from '../automata/taggers/construction.js';
import { type Conditions, conditionsOf } from '../grammar/conditions.js';
import { repeatsMultibyte } from '../grammar/delimiters.js';
import type { Grammar } from '../grammar/grammar.js';
import { UNIVERSE } from '../pattern/code-set.js';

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
  const dfa = withClassesOfTaggers(extraction?.dfa ?? whole, grammar);
  // A stand-in hides which character was there, and a closer may have to compare that.
  const standIns = repeatsMultibyte(grammar) ? [] : chooseStandIns(dfa, grammar.encoding);
  const view = new ByteView(dfa, grammar.encoding, standIns);
  const families = findFamilies(dfa, view);
  return { grammar, conditions: conditionsOf(grammar), dfa, whole, extraction, view, families };
}

/** A tagger may tell characters apart that the DFA does not, and both read the same decoder and stand-ins. */
function withClassesOfTaggers(dfa: Dfa, grammar: Grammar): Dfa {
  const finer = taggersOf(grammar).flatMap(({ alphabet }) => alphabet.classes);
  if (finer.length === 0) return dfa;
  const classes = [...dfa.alphabet.classes, ...finer];
  return overAlphabet(dfa, Alphabet.separating(classes, UNIVERSE[grammar.encoding]));
}
