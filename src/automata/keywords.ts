// A keyword is a literal rule whose text another rule, its host, matches too: "if" has the host
// /[a-z]+/. Taking it out of the DFA changes no token's length, so it is enough to look the host's
// matches up in a hash table afterwards. That spares the DFA a state for each prefix of each keyword.

import { type Action, actionKey, takesMatch } from '../grammar/action.js';
import { type Conditions, conditionsOf, conditionsOfRule } from '../grammar/conditions.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { CodeSet } from '../pattern/code-set.js';
import type { Pattern } from '../pattern/pattern.js';
import { BudgetExceeded } from './budget.js';
import { FIRST_NON_ASCII } from './bytes.js';
import { acceptOf, DEAD, type Dfa, NO_RULE, reachable } from './dfa.js';
import { labelByAction } from './labels.js';
import { minimise } from './minimise.js';
import { buildNfa } from './nfa.js';
import { determinise } from './subset.js';

const MAX_KEYWORD_LENGTH = 32;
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
  const withoutCandidates = determiniseWithout(grammar, new Set(candidates.keys()), limits);
  if (!withoutCandidates) return undefined;

  const label = labelByAction(rules);
  const recallingModes = new Set(
    rules.flatMap(({ action, modes }) => (action.recall === undefined ? [] : modes)),
  );
  const extracted = new Set<number>();
  const hosts = new Set<number>();
  const byCondition = Array.from({ length: conditions.count }, (): Word[] => []);
  for (const [index, letters] of candidates) {
    const { action } = rules[index];
    // The lookup sees the token, which with a cut or a closer is not the text that matched.
    if (!takesMatch(action)) continue;
    // A rule with `recall` could rank between the keyword and its host.
    if (rules[index].modes.some((mode) => recallingModes.has(mode))) continue;
    const applies = conditionsOfRule(rules[index], conditions);
    const winners = winnersOf(withoutCandidates, applies, letters);
    // NO_RULE is below every index.
    if (!winners.every((host) => host > index && canStandFor(rules[host].action, action))) continue;
    extracted.add(index);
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
interface Word extends Omit<Keyword, 'group'> {
  readonly key: string;
}

function formGroups(
  byCondition: readonly Word[][],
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

/** The literal rules that the hash can tell from all others. No two match the same text. */
function findCandidates(rules: readonly Rule[], conditions: Conditions): Map<number, Letter[]> {
  const literals = rules.flatMap((rule, index) => {
    // A word that preempts its host also cuts the host's longer matches short.
    const letters = !rule.preempts && spell(rule.pattern);
    if (!letters) return [];
    const codes = letters.map(({ code }) => code | CASE_BIT);
    const seen = [codes.length, codes.slice(0, HASHED_END), codes.slice(-HASHED_END)].join();
    return [
      { index, letters, keys: conditionsOfRule(rule, conditions).map((it) => `${it}:${seen}`) },
    ];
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
  if (set.length > 2 || set.some(([first, last]) => first !== last || last >= FIRST_NON_ASCII))
    return;
  const [code, other] = set.map(([first]) => first);
  if (set.length === 1) return { code, anyCase: false };
  return other === (code ^ CASE_BIT) ? { code: other, anyCase: true } : undefined;
}

/**
 * The rules that may win on the spellings of a word, under these conditions and whatever stands
 * around it. NO_RULE is among them if it may be that none does.
 */
function winnersOf(dfa: Dfa, conditions: readonly number[], word: readonly Letter[]): number[] {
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

  let current = conditions.map((condition) => starts[condition]);
  for (const { code, anyCase } of word) {
    const symbols = (anyCase ? [code, code ^ CASE_BIT] : [code]).map((c) => alphabet.symbolOf(c));
    current = symbols.flatMap((symbol) =>
      settle(current, symbol).map((id) => (id === DEAD ? DEAD : states[id].next[symbol])),
    );
  }
  return settle(current).map((id) => (id === DEAD ? NO_RULE : acceptOf(states[id])));
}

/** The lookup can replace a match's type and its change of mode, but nothing else. */
function canStandFor(host: Action, keyword: Action): boolean {
  return actionKey({ ...host, kind: keyword.kind, change: keyword.change }) === actionKey(keyword);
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
