// A cut is Lex's `yyless`: the token ends earlier than its match, and the rest is scanned again.
// For example, `yyless(1)` on the match `abc` gives the token `a`, and scanning goes on at `b`.
//
// A match that gives all its text back is a stall. A few in a row are useful, to change mode, but
// an endless series would hang the scanner, so they are counted.

import { MODES_BELOW } from '../../../runtime/contract/abi.js';
import { MAX_STALLS } from '../../grammar/action.js';
import { local, repeatWhile, type Statement, type Variable, when } from '../dsl/language.js';
import {
  and,
  cells,
  decrease,
  eq,
  gt,
  increase,
  le,
  lt,
  max,
  ne,
  not,
  or,
} from '../dsl/operators.js';
import { type ActionFields, CUTS, POP, topOf } from './actions.js';
import { widthOf } from './decoder.js';
import type { Parts } from './parts.js';

/** Moves `end` back as the action says. After too many stalls in a row, it runs `stuck`. */
export function cut(
  { grammar, plan, registers, decoder }: Parts,
  action: ActionFields,
  end: Variable,
  stuck: Statement,
): Statement {
  const { start, position, stalls } = registers;
  const { firstStart, firstPosition } = cells(plan.generalRun.stalls!);
  const [count, kept] = [local(), local()];
  const keep = [
    kept.set(start),
    repeatWhile(and(gt(count, 0), lt(kept, end)), [
      // A match ends after a whole character, so one that seems to pass the limit is ill-formed,
      // and takes one byte.
      increase(kept, max(widthOf(decoder.at(kept)), 1)),
      decrease(count),
    ]),
    end.set(kept),
  ];
  const drop = repeatWhile(and(gt(count, 0), gt(end, start)), [
    decrease(end, widthOf(decoder.before(end))),
    decrease(count),
  ]);
  // Taking a mode off the stack is progress of another kind.
  const unwinds = and(
    eq(action.stack, POP),
    ne(or(topOf(registers.context), registers.has(MODES_BELOW)), 0),
  );
  return when(action.cut, [
    count.set(action.cutCount),
    when(eq(action.cut, CUTS.keep), keep, when(eq(action.cut, CUTS.drop), drop, end.set(position))),
    when(and(le(end, position), not(unwinds)), [
      when(or(ne(start, firstStart), gt(position, firstPosition)), [
        stalls.set(0),
        firstStart.set(start),
        firstPosition.set(position),
      ]),
      increase(stalls),
      when(gt(stalls, MAX_STALLS + grammar.modes.length), stuck),
    ]),
  ]);
}
