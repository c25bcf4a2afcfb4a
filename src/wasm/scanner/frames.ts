// A run is one walk of the DFA: an attempt at a match, or a probe, which tests a lookahead inside
// one. Each has a frame in memory, so that it can stop at the end of the input given so far, and go
// on in a later call. For example, with `/a(?=b+c)/` and the chunk `abb`, the attempt waits in the
// first frame and its probe in the second.

import { FRAME } from '../../plan/general-run.js';
import { type Callable, define, give, type Int, type Statement, when } from '../dsl/language.js';
import { add, and, eq, gt, le, not, or, struct } from '../dsl/operators.js';
import type { Registers } from './registers.js';

/**
 * The best match so far, or all 0 if there is none. `action` is the address of its rule's action.
 * Matches compete by `reach`, which is `end`, or the end of the trailing context of a Lex rule.
 */
export const Offer = struct('action', 'end', 'reach');

/** A run's state, which begins with an Offer. The plan says what each field holds. */
export const Frame = struct(...(Object.keys(FRAME) as (keyof typeof FRAME)[]));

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

/** For a function that runs probes one level below `frame`, and returns 0 if it needs more input. */
export function probing(
  { limit, suspended }: Registers,
  run: Callable<'i32'>,
  frame: Int,
): {
  /** The frame of the probes, which has the result of the latest. */
  probed: ReturnType<typeof Frame.at>;
  probe(row: Int, from: Int): Statement;
  /** Returns 0, to be called again with more input. */
  wait: Statement;
  /** Has to come first in that next call. A probe that was suspended resumes by itself. */
  resume: Statement;
} {
  const below = add(frame, Frame.size);
  const probed = Frame.at(below);
  const wait = [suspended.set(below), give(0)];
  return {
    probed,
    // The memo may know of a match from a call with a higher limit, whose text can't be read yet.
    probe: (row, from) => [
      when(not(run(below, row, from)), give(0)),
      when(gt(probed.end, limit), wait),
    ],
    wait,
    resume: when(eq(suspended, below), suspended.set(0)),
  };
}
