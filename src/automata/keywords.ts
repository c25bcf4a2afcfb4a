// A keyword is a literal rule whose text another rule, its host, matches too: "if" has the host
// /[a-z]+/. Taking it out of the DFA changes no token's length, so it is enough to look the host's
// matches up in a hash table afterwards. That spares the DFA a state for each prefix of each keyword.

import { type Action, actionKey } from '../grammar/action.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { CodeSet } from '../pattern/code-set.js';
import type { Pattern } from '../pattern/pattern.js';
import { BudgetExceeded } from './budget.js';
import { FIRST_WIDE } from './bytes.js';
import { DEAD, type Dfa, NO_RULE } from './dfa.js';
import { labelByAction } from './labels.js';
import { minimise } from './minimise.js';
import { buildNfa } from './nfa.js';
import { determinise } from './subset.js';

export const MAX_KEYWORD_LENGTH = 32;
/** The bit in which the two cases of an ASCII letter differ. */
export const CASE_BIT = 0x20;

/** The hash sees this many bytes at each end of a word, and its length. */
export const HASHED_END = 8;

/** One ASCII character, or a letter in both its cases. */
export interface Letter {
  readonly code: number;
  readonly anyCase: boolean;
}

export interface Keyword {
  readonly letters: readonly Letter[];
  readonly mode: number;
  readonly kind: number;
}

export interface Extraction {
  /** The minimal DFA without the keywords. */
  readonly dfa: Dfa;
  readonly keywords: readonly Keyword[];
  /** The rules whose matches have to be looked up, as the states of `dfa` number them. */
  readonly hosts: ReadonlySet<number>;
}

/** Returns undefined if the grammar has no keywords that can be taken out. */
export function extractKeywords(grammar: Grammar, limits: Limits): Extraction | undefined {
  const { rules } = grammar;
  // A rule with trailing context could rank between a keyword and its host.
  if (rules.some((rule) => rule.context)) return undefined;
  const candidates = findCandidates(rules);
  const withoutCandidates = determiniseWithout(grammar, new Set(candidates.keys()), limits);
  if (!withoutCandidates) return undefined;

  const label = labelByAction(rules);
  const extracted = new Set<number>();
  const keywords: Keyword[] = [];
  const hosts = new Set<number>();
  for (const [index, letters] of candidates) {
    const { modes, action } = rules[index];
    // The lookup sees the token, which after a cut is not the text that matched.
    if (action.cut) continue;
    const winners = modes.flatMap((mode) => winnersOf(withoutCandidates, mode, letters));
    // Each spelling must go to a later rule that does the same. NO_RULE, being -1, fails this too.
    if (!winners.every((host) => host > index && differInKindAlone(action, rules[host].action))) {
      continue;
    }
    extracted.add(index);
    for (const mode of modes) keywords.push({ letters, mode, kind: action.kind });
    for (const host of winners) hosts.add(label(host));
  }

  const dfa = keywords.length > 0 && determiniseWithout(grammar, extracted, limits);
  return dfa ? { dfa: minimise(dfa, label), keywords, hosts } : undefined;
}

/** The literal rules that the hash can tell from all others. No two match the same text. */
function findCandidates(rules: readonly Rule[]): Map<number, Letter[]> {
  const literals = rules.flatMap((rule, index) => {
    const letters = spell(rule.pattern);
    if (!letters) return [];
    const codes = letters.map(({ code }) => code | CASE_BIT);
    const seen = [codes.length, codes.slice(0, HASHED_END), codes.slice(-HASHED_END)].join();
    return [{ index, letters, keys: rule.modes.map((mode) => `${mode}:${seen}`) }];
  });
  const uses = new Map<string, number>();
  for (const key of literals.flatMap(({ keys }) => keys)) uses.set(key, (uses.get(key) ?? 0) + 1);
  const distinct = literals.filter(({ keys }) => keys.every((key) => uses.get(key) === 1));
  return new Map(distinct.map(({ index, letters }) => [index, letters]));
}

/** The letters of a pattern that is one short ASCII word, or else undefined. */
function spell(pattern: Pattern): Letter[] | undefined {
  if (pattern.size > 2 * MAX_KEYWORD_LENGTH) return undefined;
  const letters: Letter[] = [];
  const rest = [pattern];
  for (let item; (item = rest.pop());) {
    const letter = item.type === 'set' && letterOf(item.set);
    if (letter) letters.push(letter);
    else if (item.type === 'sequence') rest.push(...item.items.toReversed());
    else return undefined;
  }
  return letters.length > 0 && letters.length <= MAX_KEYWORD_LENGTH ? letters : undefined;
}

function letterOf(set: CodeSet): Letter | undefined {
  if (set.length > 2 || set.some(([first, last]) => first !== last || last >= FIRST_WIDE)) return;
  const [code, other] = set.map(([first]) => first);
  if (set.length === 1) return { code, anyCase: false };
  return other === (code ^ CASE_BIT) ? { code: other, anyCase: true } : undefined;
}

/**
 * The rules that win on the spellings of a word, in either case. NO_RULE stands for a spelling that
 * no rule matches, or whose winner depends on an assertion.
 */
function winnersOf({ states, starts, alphabet }: Dfa, mode: number, word: Letter[]): number[] {
  const reads = (id: number): boolean => id !== DEAD && states[id].type === 'read';
  let current = [starts[mode]];
  for (const { code, anyCase } of word) {
    if (!current.every(reads)) return [NO_RULE];
    const symbols = (anyCase ? [code, code ^ CASE_BIT] : [code]).map((c) => alphabet.symbolOf(c));
    current = [...new Set(current.flatMap((id) => symbols.map((s) => states[id].next[s])))];
  }
  return current.map((id) => {
    const state = states[id];
    return state?.type === 'read' ? state.accept : NO_RULE;
  });
}

function differInKindAlone(left: Action, right: Action): boolean {
  return actionKey({ ...left, kind: right.kind }) === actionKey(right);
}

/**
 * The DFA without the rules in `omitted`; the others keep their numbers. Undefined past a budget,
 * in which case the keywords simply stay in the DFA.
 */
function determiniseWithout(
  grammar: Grammar,
  omitted: Set<number>,
  limits: Limits,
): Dfa | undefined {
  const rules = grammar.rules.map((rule, index) =>
    omitted.has(index) ? { ...rule, modes: [] } : rule,
  );
  try {
    return determinise(buildNfa({ ...grammar, rules }, limits), limits);
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
