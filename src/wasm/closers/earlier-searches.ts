// A cursor that peeks at one long token from one place after another repeats the search for its end,
// which would take quadratic time. So where the memo (scanner/memo.ts) is in use, it also remembers
// where a search that passed a checkpoint ended. The key is the search's target.
//
// The offer's `reach` is that place. Its other two fields tell the delimiter, so that a search for
// another one is not misled. Such a search goes on without the memo.

import { type Callable, define, type Int, local, type Statement, when } from '../dsl/language.js';
import { add, cell, cells, ge, lt, min, ne, or, select, sub } from '../dsl/operators.js';
import { Frame, offer } from '../scanner/frames.js';
import type { Memo } from '../scanner/memo.js';
import type { Parts } from '../scanner/parts.js';

const NO_CHECKPOINT = 2 ** 31 - 1;

export interface EarlierSearches {
  /** For the beginning of a search, and for each call that goes on with one. */
  readonly begin: Statement;
  readonly resume: Statement;
  /** If the search has passed a checkpoint and its end is known, moves `at` there and runs `known`. */
  consult(known: Statement): Statement;
  /** Where skipping has to stop: the limit, or one byte past the next checkpoint. */
  readonly bound: Int;
  /** Records that the search has ended at `at`. */
  readonly conclude: Statement;
}

/** `cases` and `fallback` are those of the current target. Gives nothing if the plan has no use for it. */
export function earlierSearches(
  { plan, registers }: Parts,
  memo: Memo | undefined,
  { cases, fallback }: { cases: Int; fallback: Int },
  compare: Callable<'i32'> | undefined,
): EarlierSearches | undefined {
  const frame = plan.generalRun.searchFrame;
  if (!memo || frame === undefined) return undefined;
  const { target, at, groupStart, groupEnd } = cells(plan.searches!.registers);
  const { limit, memoEnd } = registers;
  const { trail, action, end, reach } = Frame.at(frame);
  const checkpoint = local();
  const length = select(cases, sub(groupEnd, groupStart), 0);
  // A rule with `recall` may end a fallback, and that depends on the delimiter of the level.
  const hasDelimiters = plan.extension
    ? select(fallback, cell(0, plan.extension.registers.current), 0)
    : 0;
  const giveUp = [trail.set(0), checkpoint.set(NO_CHECKPOINT)];
  const conclude = define('concludeSearch', 'none', () =>
    when(trail, [offer(trail, add(length, 1), groupStart, at), memo.conclude(frame)]),
  );

  return {
    begin: trail.set(0),
    resume: checkpoint.set(select(hasDelimiters, NO_CHECKPOINT, memo.checkpointAfter(at))),
    consult: (known) =>
      when(ge(at, checkpoint), [
        when(lt(checkpoint, memoEnd), [
          reach.set(0),
          when(memo.recall(frame, target, at), [
            compare &&
              when(
                cases,
                when(
                  or(
                    ne(action, add(length, 1)),
                    ne(compare(groupStart, groupEnd, end, cases), add(end, length)),
                  ),
                  giveUp,
                ),
              ),
            when(ne(checkpoint, NO_CHECKPOINT), [at.set(reach), known]),
          ]),
        ]),
        when(ne(checkpoint, NO_CHECKPOINT), checkpoint.set(memo.checkpointAfter(at))),
      ]),
    bound: select(lt(checkpoint, memoEnd), min(add(checkpoint, 1), limit), limit),
    conclude: conclude(),
  };
}
