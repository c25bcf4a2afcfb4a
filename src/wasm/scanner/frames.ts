// A run is one walk of the DFA: an attempt at a match, or a probe, which tests a lookahead inside
// one. Each has a frame in memory, so that it can stop at the end of the input given so far, and go
// on in a later call. For example, with `/a(?=b+c)/` and the chunk `abb`, the attempt waits in the
// first frame and its probe in the second.

import { type Dfa, reachable } from '../../automata/dfa.js';
import { closerProbes } from '../../grammar/closer.js';
import type { Grammar } from '../../grammar/grammar.js';
import { type Callable, define, type Int, when } from '../dsl/language.js';
import { and, eq, gt, le, or, struct } from '../dsl/operators.js';

const OFFER = ['action', 'end', 'reach'] as const;

/**
 * The best match so far, or all 0 if there is none. `action` is the address of its rule's action.
 * Matches compete by `reach`, which is `end`, or the end of the trailing context of a Lex rule.
 */
export const Offer = struct(...OFFER);

/**
 * A run's state, which begins with an Offer. `from` is where the run began, `row` and `address` are
 * where it was suspended, and `trail` is its latest entry in the memo, or 0.
 */
export const Frame = struct(...OFFER, 'from', 'row', 'address', 'trail');

/** The fields of a Frame that hold an address in the window. */
export const FRAME_ADDRESSES = ['end', 'reach', 'from', 'address'] as const;

/** (holder, action, end, reach): replaces the Offer at `holder` if this one is better. */
export const offer: Callable<'none'> = define('offer', 'none', (holder, action, end, reach) => {
  const best = Offer.at(holder);
  // Later offers of one rule come with later ends, so they take a tie.
  const better: Int = or(
    gt(reach, best.reach),
    and(eq(reach, best.reach), le(action, best.action)),
  );
  return when(better, [best.action.set(action), best.end.set(end), best.reach.set(reach)]);
});

/**
 * How many frames a module needs: one for the attempt, and one for each level of nested probes. The
 * search for a closer, or for the end of a fallback, makes its runs one level below the attempt.
 */
export function countFrames(dfa: Dfa, { closers, fallbacks }: Grammar): number {
  const { states, starts, probes } = dfa;
  const depthFrom = (roots: readonly number[]): number => {
    let depth = 0;
    for (; roots.length > 0; depth++) {
      const reached = reachable(states, roots).map((id) => states[id]);
      roots = reached.flatMap((state) => ('probe' in state ? [probes[state.probe]] : []));
    }
    return depth;
  };
  const ofClosers = probes.slice(0, closerProbes(closers).patterns.length);
  return Math.max(
    depthFrom(starts),
    1 + depthFrom(fallbacks.length > 0 ? [...starts, ...ofClosers] : ofClosers),
  );
}
