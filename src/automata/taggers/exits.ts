// In `/(.*) took=(\d+)/` the first group could end at any space, so a tagger would stop at each one.
// But what follows the group has just one space, which must therefore be the last of the match. This
// finds such bounds, by which the code for a tagger can search from the end of the match.

import { type CodeSet, intersect } from '../../pattern/code-set.js';
import type { Nfa } from '../nfa.js';

/** The search gives up beyond this count, or after visiting so many states. */
const MAX_COUNT = 8;
const MAX_VISITS = 1000;

/**
 * `first` is a state of the NFA that loops on single characters, and may leave its loop at those of
 * `exits`. Returns how many of those a match can hold at most from where it has left the loop. It
 * returns nothing if there is no small bound, or if the loop takes none of them and so needs none.
 */
export function mostExitsAfter({ states }: Nfa, first: number, exits: CodeSet): number | undefined {
  const visited = new Set<number>();
  const pending: [id: number, count: number][] = [[first, 0]];
  let most = 0;
  let loopsOnExit = false;
  for (const [id, count] of pending) {
    const key = id * (MAX_COUNT + 2) + count;
    if (visited.has(key)) continue;
    visited.add(key);
    most = Math.max(most, count);
    if (count > MAX_COUNT || visited.size > MAX_VISITS) return undefined;

    const state = states[id];
    if (state.type === 'accept') continue;
    const takesExit = state.type === 'set' && intersect(state.set, exits).length > 0;
    if (state.type === 'set' && state.next === first && count === 0) loopsOnExit ||= takesExit;
    else for (const next of [state.next].flat()) pending.push([next, count + Number(takesExit)]);
  }
  return loopsOnExit && most > 0 ? most : undefined;
}
