// Plans the searches for closers, and for the ends of fallbacks. A search tries a part of the DFA at
// one place after another, and most places can be ruled out by one character: `-->` can begin only
// at a `-`, and `/^END/m` only after a line break. So each search has a filter, the set of bytes
// that it may pass over 16 at a time.

import { FIRST_NON_ASCII } from '../automata/bytes.js';
import { DEAD, type Dfa, NO_RULE } from '../automata/dfa.js';
import { conditionWithin, firstApplying, situationOf } from '../grammar/conditions.js';
import { type FixedProbes, fixedProbesOf } from '../grammar/probes.js';
import { type CodeSet, fromCodes, intersect, subtract, union } from '../pattern/code-set.js';
import type { Automaton } from './automaton.js';
import type { DelimitersPlan } from './delimiters.js';
import { SENTINEL, skippable } from './loops.js';
import type { Addresses, Declarations, MemoryPlanner } from './memory.js';

type Side = 'ahead' | 'behind';

export interface Search {
  /** The state from which a match is tried at each place, or DEAD. */
  readonly first: number;
  /** No match begins at a place that has one of these bytes on this side. */
  readonly passed: CodeSet;
  readonly side: Side;
}

export interface CloserSearch extends Search {
  /** If the closer repeats a group of its opener, the first states of the probes for that. */
  readonly group?: FixedProbes['closers'][number]['group'];
}

export interface FallbackSearch extends Search {
  /** An index into the grammar's `fallbacks`. */
  readonly fallback: number;
  /**
   * The general run's search, if it has to try rules with `recall` too. With `triesBoth`, some of
   * the filters are for each side, so the place where a skip ends is tried, and the one after it.
   */
  readonly withRecalls?: Search & { readonly triesBoth?: boolean };
}

const REGISTERS = {
  phase: { lifetime: 'attempt', holds: 'what the search does next, or 0 if none is under way' },
  target: { lifetime: 'attempt', holds: 'the record that says what it searches for' },
  at: { lifetime: 'attempt', isAddress: true, holds: 'the place that it tries' },
  groupStart: { lifetime: 'attempt', isAddress: true, holds: "where the opener's group starts" },
  groupEnd: { lifetime: 'attempt', isAddress: true, holds: 'where that group ends' },
  headEnd: { lifetime: 'attempt', isAddress: true, holds: "where the closer's group would start" },
} satisfies Declarations;

/** The progress of the scan before a fallback's token that the fast path wrote on speculation. */
const SPECULATION = {
  end: { lifetime: 'call', holds: 'where the fallback that was written on speculation ends, or 0' },
  start: { lifetime: 'call', holds: '`start` before that fallback' },
  position: { lifetime: 'call', holds: '`position` before that fallback' },
  slot: { lifetime: 'call', holds: '`slot` before that fallback' },
  context: { lifetime: 'call', holds: '`context` before that fallback' },
} satisfies Declarations;

export interface SearchesPlan {
  /** Absent if the spec has no fallback. */
  readonly speculation?: Addresses<typeof SPECULATION>;
  readonly registers: Addresses<typeof REGISTERS>;
  /** The search for each of the grammar's closers. */
  readonly closers: readonly CloserSearch[];
  /** For each condition, the search for the end of its fallback, if it has one. */
  readonly fallbacks: readonly (FallbackSearch | undefined)[];
}

const NON_ASCII_BYTES: CodeSet = [[FIRST_NON_ASCII, 0xff]];

/** Gives nothing for a spec that has no closer and no fallback. */
export function planSearches(
  automaton: Automaton,
  delimiters: DelimitersPlan | undefined,
  memory: MemoryPlanner,
): SearchesPlan | undefined {
  const { grammar, dfa } = automaton;
  if (grammar.closers.length + grammar.fallbacks.length === 0) return undefined;
  const known = new Map<number, Search>();
  const searchFrom = (first: number): Search => {
    if (!known.has(first)) known.set(first, withBetterFilter(automaton, first));
    return known.get(first)!;
  };

  const closers = fixedProbesOf(grammar).closers.map(({ head, group }) => ({
    ...searchFrom(dfa.probes[head]),
    group: group && {
      toStart: dfa.probes[group.toStart],
      toEnd: dfa.probes[group.toEnd],
      tail: dfa.probes[group.tail],
    },
  }));
  const fallbacks = dfa.starts.map((_, condition) => {
    const situation = situationOf(grammar, condition);
    const rule = situation && firstApplying(grammar.fallbacks, situation);
    if (!rule) return undefined;
    const within = conditionWithin(grammar, rule.action, situation);
    const heads = (delimiters?.recalls[within] ?? []).map(
      (it) => dfa.probes[fixedProbesOf(grammar).recalls[grammar.rules[it].action.recall!].head],
    );
    const own = searchFrom(dfa.starts[within]);
    const withRecalls = heads.length > 0 ? together([own, ...heads.map(searchFrom)]) : undefined;
    return { ...own, fallback: grammar.fallbacks.indexOf(rule), withRecalls };
  });
  const registers = memory.declare('search', REGISTERS);
  const speculation =
    grammar.fallbacks.length > 0 ? memory.declare('speculation', SPECULATION) : undefined;
  return { registers, speculation, closers, fallbacks };
}

/** The bytes that the fast path skips in a search, if there is one. The sentinel has to stop it. */
export function skippedBySearch(search: Search | undefined): CodeSet {
  return search ? skippable(subtract(search.passed, [[SENTINEL, SENTINEL]])) : [];
}

/** The first search, with a filter that misses no place at which one of the others could match. */
function together(searches: readonly Search[]): FallbackSearch['withRecalls'] {
  const [own] = searches;
  const passed = skippable(searches.map((it) => it.passed).reduce(intersect));
  if (searches.every(({ side }) => side === own.side)) return { ...own, passed };
  return { ...own, passed, side: 'behind', triesBoth: true };
}

function withBetterFilter({ dfa, view }: Automaton, first: number): Search {
  const { singleByteSymbols, multibyteSymbols } = view;
  const [ahead, behind] = (['ahead', 'behind'] as const).map((side) => {
    const mayMatch = dfa.alphabet.classes.map((_, it) => mayMatchBeside(dfa, first, side, it));
    const bytes = [...singleByteSymbols.keys()].filter((it) => !mayMatch[singleByteSymbols[it]]);
    // Multibyte characters are passed all or none, so that a search never stops inside one.
    const passesMultibyte =
      multibyteSymbols.length > 0 && !multibyteSymbols.some((symbol) => mayMatch[symbol]);
    const passed = skippable(union(fromCodes(bytes), passesMultibyte ? NON_ASCII_BYTES : []));
    return { search: { first, passed, side }, count: bytes.length };
  });
  return (behind.count > ahead.count ? behind : ahead).search;
}

/** Whether a match from a state is possible at a place with this class of character on one side. */
function mayMatchBeside(dfa: Dfa, first: number, side: Side, symbol: number): boolean {
  const known = new Map([[DEAD, false]]);
  // Only assertions lead on without moving, and they form no cycle.
  const mayMatch = (id: number): boolean => {
    if (!known.has(id)) known.set(id, decide(id));
    return known.get(id)!;
  };
  function decide(id: number): boolean {
    const state = dfa.states[id];
    const { next } = state;
    switch (state.type) {
      case 'read':
        return state.accept !== NO_RULE || side === 'behind' || next[symbol] !== DEAD;
      case 'lookahead':
        return mayMatch(next[0]) || (mayMatch(next[1]) && mayMatch(dfa.probes[state.probe]));
      case 'context':
        return true;
      default:
        return state.type === side ? mayMatch(next[symbol]) : next.some(mayMatch);
    }
  }
  return mayMatch(first);
}
