// A match is silent if it gives no token: it is skipped, or kept by `more`. A cursor that peeks past a
// long series of them, from one place after another, would take quadratic time. So where the memo
// (memo.ts) is in use, it also remembers where such a series leads. The key is the address and the
// condition between two matches, and the offer is the condition, `start` and `position` at the end.
//
// A match that uses the mode stack or gives text back ends a series, since what it does depends on
// more than that key.

import { CONDITION_MASK, STARVED } from '../../../runtime/contract/abi.js';
import { give, type Int, locals, type Statement, when } from '../dsl/language.js';
import { add, and, cell, eq, ge, gt, lt, ne, not, or, shl, sub, xor } from '../dsl/operators.js';
import { type ActionFields, conditionOf } from './actions.js';
import { Frame, offer } from './frames.js';
import { type Memo, SPACING_BITS } from './memo.js';
import type { Parts } from './parts.js';

export interface SilentMatches {
  /** Wraps the statement that takes a match with this action. */
  aroundMatch(action: ActionFields, take: Statement): Statement;
  /** Wraps all the matches of a call, since the runtime may move the scan between two calls. */
  aroundCall(scan: Statement): Statement;
}

/** Gives nothing if the plan has no use for it. */
export function silentMatches({ plan, registers }: Parts, memo?: Memo): SilentMatches | undefined {
  const frame = plan.generalRun.silentFrame;
  if (!memo || frame === undefined) return undefined;
  const { start, position, context, slot, limit, memoEnd } = registers;
  const series = Frame.at(frame);
  const { trail } = series;
  const extension: Int = plan.extension ? cell(0, plan.extension.registers.current) : 0;

  const endSeries = when(trail, [memo.conclude(frame), trail.set(0)]);
  const extendSeries = [
    when(trail, offer(trail, add(conditionOf(context), 1), start, position)),
    series.address.set(position),
  ];
  const jump = [
    when(gt(series.reach, limit), [trail.set(0), give(STARVED)]),
    // Unless a match was skipped on the way, any text that is pending here stays pending.
    when(gt(series.end, position), start.set(series.end)),
    position.set(series.reach),
    context.set(or(and(context, ~CONDITION_MASK), sub(series.action, 1))),
    extendSeries,
  ];
  // It is negative, unlike the row of a state.
  const key = xor(
    or(shl(conditionOf(context), SPACING_BITS), and(position, (1 << SPACING_BITS) - 1)),
    -1,
  );
  const consult = [
    [series.action, series.reach].map((field) => field.set(0)),
    when(memo.recall(frame, key, position), when(series.action, jump)),
  ];

  return {
    aroundMatch({ stack, cut, hostsKeywords }, take) {
      const [from, count, hadExtension] = locals();
      const needsMore = [stack, cut, hostsKeywords, hadExtension, extension].reduce(or);
      return [
        from.set(position),
        count.set(slot),
        hadExtension.set(extension),
        take,
        when(lt(from, memoEnd), [
          when(ne(from, series.address), endSeries),
          when(
            and(eq(count, slot), not(needsMore)),
            [extendSeries, when(ge(position, memo.checkpointAfter(from)), consult)],
            endSeries,
          ),
        ]),
      ];
    },
    aroundCall: (scan) => [trail.set(0), scan, endSeries],
  };
}
