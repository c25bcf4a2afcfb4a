// A search for a closer tries it at one place after another, and most places can be ruled out by one
// character. `-->` can begin only at a `-`, and `/^END/m` only after a line break. This finds the
// bytes that such a search may pass over, 16 at a time.

import { FIRST_WIDE } from '../../automata/bytes.js';
import { DEAD, NO_RULE } from '../../automata/dfa.js';
import { type CodeSet, fromCodes, union } from '../../pattern/code-set.js';
import type { Parts } from '../scanner/parts.js';
import { skippable } from '../scanner/skip.js';

type Side = 'ahead' | 'behind';

export interface Filter {
  /** No match begins at a place that has one of these bytes on this side. */
  readonly passed: CodeSet;
  readonly side: Side;
}

const WIDE_BYTES: CodeSet = [[FIRST_WIDE, 0xff]];

/** The better of the two filters for the matches from a state. */
export function filterFor(parts: Parts, first: number): Filter {
  const [ahead, behind] = (['ahead', 'behind'] as const).map((side) => {
    const { narrowSymbols, wideSymbols } = parts.view;
    const mayMatch = parts.dfa.alphabet.classes.map((_, symbol) =>
      mayMatchBeside(parts, first, side, symbol),
    );
    const narrow = [...narrowSymbols.keys()].filter((byte) => !mayMatch[narrowSymbols[byte]]);
    // Wide characters are passed all or none, so that a search never stops inside one.
    const passesWide = wideSymbols.length > 0 && !wideSymbols.some((symbol) => mayMatch[symbol]);
    const passed = skippable(union(fromCodes(narrow), passesWide ? WIDE_BYTES : []));
    return { passed, side, count: narrow.length };
  });
  return behind.count > ahead.count ? behind : ahead;
}

/** Whether a match from a state is possible at a place with this class of character on one side. */
function mayMatchBeside({ dfa }: Parts, first: number, side: Side, symbol: number): boolean {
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
