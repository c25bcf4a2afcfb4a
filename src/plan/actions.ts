// Says what the actions of a spec make use of, so that a module has no code for the rest.

import { acceptOf, NO_RULE } from '../automata/dfa.js';
import { findCompatibleModes } from '../automata/families.js';
import { changesNothing, transitionOf } from '../automata/transitions.js';
import { ERROR_ACTION } from '../grammar/action.js';
import type { Automaton } from './automaton.js';
import { recallingRules } from './delimiters.js';
import { needsExtension } from './extension.js';

export interface ActionsPlan {
  /** The rules that states accept or that have `recall`, in order. Each stands for all the rules with the same action. */
  readonly rules: readonly number[];
  readonly usesMore: boolean;
  readonly usesCuts: boolean;
  readonly usesStack: boolean;
  /** Whether a push may save another mode than the current one. */
  readonly savesOtherModes: boolean;
  /** Whether the context ever changes. If not, it is not kept for each token. */
  readonly changesContext: boolean;
  /**
   * For each mode, the first that has the same families and keywords. With this, the module notes
   * for each token whether the mode mattered, so that a steered cursor can keep the other tokens.
   */
  readonly compatibleModes?: readonly number[];
  /** How many keywords the hash table has, and the rules whose matches are looked up in it. */
  readonly keywords?: { readonly count: number; readonly hosts: readonly number[] };
}

/** `knowsFamilies` says whether the layout begins its attempts by family, and not by condition. */
export function planActions(automaton: Automaton, knowsFamilies: boolean): ActionsPlan {
  const { grammar, conditions, dfa, families, extraction } = automaton;
  const actions = [
    ERROR_ACTION,
    ...[...grammar.rules, ...grammar.fallbacks].map((it) => it.action),
  ];
  const transitions = actions.map((action) => transitionOf(action, conditions));
  const accepted = new Set(dfa.states.map(acceptOf).filter((rule) => rule !== NO_RULE));
  for (const rule of recallingRules(grammar)) accepted.add(rule);
  const waits = actions.some(({ pushAfter }) => pushAfter);
  // An indent depends on the token after it, for which the mode may matter. And steering has to drop
  // the rest of a split match, and to reckon with the rules with `recall`.
  const compatibleModes =
    knowsFamilies && !grammar.indentation && !needsExtension(grammar)
      ? findCompatibleModes(families, conditions, extraction?.groupOf)
      : undefined;
  return {
    rules: [...accepted].sort((a, b) => a - b),
    usesMore: actions.some(({ output }) => output === 'more'),
    usesCuts: actions.some(({ cut }) => cut),
    usesStack: waits || transitions.some(({ pops, pushes }) => pops || pushes),
    savesOtherModes: transitions.some(({ savedMode }) => savedMode !== undefined),
    changesContext: waits || compatibleModes !== undefined || !transitions.every(changesNothing),
    compatibleModes,
    keywords: extraction && { count: extraction.keywords.length, hosts: [...extraction.hosts] },
  };
}
