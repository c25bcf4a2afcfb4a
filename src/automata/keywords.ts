// A keyword is a word of one rule that another rule, its host, matches too: "if" has the host
// /[a-z]+/. Taking it out of the DFA changes no token's length, so it is enough to look the host's
// matches up in a hash table afterwards. That spares the DFA a state for each prefix of each keyword,
// and the scanner a branch for each letter.

import { type Action, actionKey, takesMatch } from '../grammar/action.js';
import { type Conditions, conditionsOf, conditionsOfRule } from '../grammar/conditions.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import { intersect } from '../pattern/code-set.js';
import { BudgetExceeded } from './budget.js';
import { acceptOf, DEAD, type Dfa, NO_RULE, reachable } from './dfa.js';
import { labelByAction } from './labels.js';
import { minimise } from './minimise.js';
import { buildNfa } from './nfa.js';
import { determinise } from './subset.js';
import {
  barredAfter,
  CASE_BIT,
  codesOf,
  type Letter,
  patternOf,
  type Word,
  wordsOf,
} from './words.js';

/** The hash sees this many bytes at each end of a word, and its length. */
export const HASHED_END = 8;

export interface Keyword {
  readonly letters: readonly Letter[];
  /** Conditions that have the same keywords form a group, and share these entries. */
  readonly group: number;
  readonly action: Action;
}

export interface Extraction {
  /** The minimal DFA without the keywords. */
  readonly dfa: Dfa;
  readonly keywords: readonly Keyword[];
  /** The rules whose matches have to be looked up, as the states of `dfa` number them. */
  readonly hosts: ReadonlySet<number>;
  /** The group of each condition; undefined for one in which no host can match. */
  readonly groupOf: readonly (number | undefined)[];
}

/** Returns undefined if the grammar has no keywords that can be taken out. */
export function extractKeywords(grammar: Grammar, limits: Limits): Extraction | undefined {
  const { rules } = grammar;
  const conditions = conditionsOf(grammar);
  // A rule with trailing context could rank between a keyword and its host.
  if (rules.some((rule) => rule.context)) return undefined;
  const candidates = findCandidates(rules, conditions);
  const withoutCandidates = determiniseWithout(grammar, candidates, limits);
  if (!withoutCandidates) return undefined;

  const label = labelByAction(rules);
  const recallingModes = new Set(
    rules.flatMap(({ action, modes }) => (action.recall === undefined ? [] : modes)),
  );
  const extracted: Candidate[] = [];
  const hosts = new Set<number>();
  const byCondition = Array.from({ length: conditions.count }, (): Entry[] => []);
  const isOneLetter = ({ word }: Candidate): number => Number(word.letters.length === 1);
  for (const candidate of candidates.toSorted((a, b) => isOneLetter(a) - isOneLetter(b))) {
    const { index, word } = candidate;
    const { letters } = word;
    const { action } = rules[index];
    // The lookup sees the token, which with a cut or a closer is not the text that matched.
    if (!takesMatch(action)) continue;
    // A rule with `recall` could rank between the keyword and its host.
    if (rules[index].modes.some((mode) => recallingModes.has(mode))) continue;
    const applies = conditionsOfRule(rules[index], conditions);
    const winners = winnersOf(withoutCandidates, applies, word);
    // NO_RULE is below every index.
    if (!winners.every((host) => host > index && canStandFor(rules[host].action, action))) continue;
    // One character takes one branch in the DFA, which is not worth a lookup in a host such as `/[^]/`.
    if (isOneLetter(candidate) && !winners.every((host) => hosts.has(label(host)))) continue;
    extracted.push(candidate);
    const key = JSON.stringify([letters, actionKey(action)]);
    for (const condition of applies) byCondition[condition].push({ letters, action, key });
    for (const host of winners) hosts.add(label(host));
  }

  const subsets = hosts.size > 0 && determiniseWithout(grammar, extracted, limits);
  if (!subsets) return undefined;
  const dfa = minimise(subsets, label);
  return { dfa, hosts, ...formGroups(byCondition, dfa, hosts) };
}

/** A keyword in one condition. Two with the same key are interchangeable. */
interface Entry extends Omit<Keyword, 'group'> {
  readonly key: string;
}

function formGroups(
  byCondition: readonly Entry[][],
  { states, starts }: Dfa,
  hosts: ReadonlySet<number>,
): Pick<Extraction, 'keywords' | 'groupOf'> {
  const meetsHost = (start: number): boolean =>
    reachable(states, [start]).some((id) => hosts.has(acceptOf(states[id])));
  const hosted = new Set([...new Set(starts)].filter(meetsHost));
  const groups = new Map<string, number>();
  const keywords: Keyword[] = [];
  const groupOf = byCondition.map((words, condition) => {
    if (!hosted.has(starts[condition])) return undefined;
    const signature = words
      .map(({ key }) => key)
      .sort()
      .join();
    if (!groups.has(signature)) {
      for (const { letters, action } of words)
        keywords.push({ letters, action, group: groups.size });
      groups.set(signature, groups.size);
    }
    return groups.get(signature);
  });
  return { keywords, groupOf };
}

/** One of the words of the rule with this index. */
interface Candidate {
  readonly index: number;
  readonly word: Word;
  readonly allWords: readonly Word[];
}

/** The words that the hash can tell from all others. No two match the same text. */
function findCandidates(rules: readonly Rule[], conditions: Conditions): Candidate[] {
  const all = rules.flatMap((rule, index) => {
    // A word that preempts its host also cuts the host's longer matches short, and in a lazy pattern
    // one word may hide another.
    const allWords = (!rule.preempts && wordsOf(rule.pattern)) || [];
    if (rule.firstMatch && allWords.length > 1) return [];
    const applies = conditionsOfRule(rule, conditions);
    return allWords.map((word) => {
      const codes = word.letters.map(({ code }) => code | CASE_BIT);
      const seen = [codes.length, codes.slice(0, HASHED_END), codes.slice(-HASHED_END)].join();
      return { index, word, allWords, keys: applies.map((condition) => `${condition}:${seen}`) };
    });
  });
  const uses = new Map<string, number>();
  for (const key of all.flatMap(({ keys }) => keys)) uses.set(key, (uses.get(key) ?? 0) + 1);
  return all.filter(({ keys }) => keys.every((key) => uses.get(key) === 1));
}

/**
 * The rules that may win on the spellings of a word, under these conditions and whatever stands
 * around it. NO_RULE is among them if it may be that none does. So it is if a match may end with the
 * word before a character that the word forbids: `/if\b/` has the host `/\w+/`, but not `/[a-z]+/`.
 */
function winnersOf(dfa: Dfa, conditions: readonly number[], word: Word): number[] {
  const { states, starts, alphabet } = dfa;
  /** Follows assertions to the states that read. Only the next character, if given, is known. */
  const settle = (ids: readonly number[], next?: number): number[] => {
    const seen = new Set(ids);
    for (const id of seen) {
      if (id === DEAD || states[id].type === 'read') continue;
      const isKnown = states[id].type === 'ahead' && next !== undefined;
      for (const target of isKnown ? [states[id].next[next]] : states[id].next) seen.add(target);
    }
    return [...seen].filter((id) => id === DEAD || states[id].type === 'read');
  };
  const read = (ids: readonly number[], symbols: readonly number[]): number[] =>
    symbols.flatMap((symbol) =>
      settle(ids, symbol).map((id) => (id === DEAD ? DEAD : states[id].next[symbol])),
    );
  const accepted = (ids: readonly number[]): number[] =>
    settle(ids).map((id) => (id === DEAD ? NO_RULE : acceptOf(states[id])));

  let current = conditions.map((condition) => starts[condition]);
  for (const letter of word.letters) {
    current = read(
      current,
      codesOf(letter).map((code) => alphabet.symbolOf(code)),
    );
  }
  const barred = barredAfter(word);
  if (!barred) return [NO_RULE];
  const isBarred = (symbol: number): boolean =>
    intersect(alphabet.classes[symbol], barred).length > 0;
  const symbols = barred.length > 0 ? [...alphabet.classes.keys()].filter(isBarred) : [];
  return accepted(read(current, symbols)).includes(NO_RULE) ? [NO_RULE] : accepted(current);
}

/** The lookup can replace a match's type and its change of mode, but nothing else. */
function canStandFor(host: Action, keyword: Action): boolean {
  return actionKey({ ...host, kind: keyword.kind, change: keyword.change }) === actionKey(keyword);
}

/**
 * The DFA without the words in `omitted`; all rules keep their numbers. Undefined past a budget,
 * in which case the keywords simply stay in the DFA.
 */
function determiniseWithout(
  grammar: Grammar,
  omitted: readonly Candidate[],
  limits: Limits,
): Dfa | undefined {
  const gone = new Set(omitted.map(({ word }) => word));
  const wordsByRule = new Map(omitted.map(({ index, allWords }) => [index, allWords]));
  const rules = grammar.rules.map((rule, index) => {
    const left = wordsByRule.get(index)?.filter((word) => !gone.has(word));
    if (!left) return rule;
    return left.length > 0 ? { ...rule, pattern: patternOf(left) } : { ...rule, modes: [] };
  });
  try {
    return determinise(buildNfa({ ...grammar, rules }, limits), limits);
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
