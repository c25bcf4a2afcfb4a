// Operations on lists of threads (closure.ts says what a thread is). In every such list, the threads
// of one rule are adjacent, and earlier rules come first.

import { stateOf } from '../closure.js';
import type { Nfa } from '../nfa.js';

/** From this many threads up, it is faster to copy them into a typed array and sort that. */
const MANY_THREADS = 32;

/**
 * Puts a list in canonical form, so that equal subsets compare equal. It drops duplicates, and
 * sorts the threads of each rule unless they are in order of preference.
 */
export function normalise(nfa: Nfa, list: readonly number[]): number[] {
  return ruleByRule(nfa, list, (threads) => {
    if (nfa.ordered[stateOf(nfa, threads[0])]) return [...new Set(threads)];
    const sorted =
      threads.length < MANY_THREADS
        ? threads.toSorted((a, b) => a - b)
        : new Float64Array(threads).sort();
    const unique: number[] = [];
    for (const thread of sorted) if (thread !== unique.at(-1)) unique.push(thread);
    return unique;
  });
}

/** Applies `replace` to the threads of each rule that has more than one. */
export function ruleByRule(
  nfa: Nfa,
  threads: readonly number[],
  replace: (threads: readonly number[]) => readonly number[],
): number[] {
  const ruleAt = (index: number): number => nfa.owners[stateOf(nfa, threads[index])];
  const result: number[] = [];
  for (let start = 0, end = 1; start < threads.length; start = end++) {
    while (end < threads.length && ruleAt(end) === ruleAt(start)) end++;
    if (end === start + 1) result.push(threads[start]);
    else for (const thread of replace(threads.slice(start, end))) result.push(thread);
  }
  return result;
}
