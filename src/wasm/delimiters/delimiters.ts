// The general run's part in `remember` and `pushAfter`. Before a match is taken, it finds the
// opener's delimiter. After the match's own change of mode, it brings the lists of cells.ts up to
// date, and makes the pushes that have waited for this match.

import * as abi from '../../../runtime/contract/abi.js';
import { MAX_DELIMITER_BYTES, MAX_WAITING_PUSHES } from '../../grammar/delimiters.js';
import { fixedProbesOf } from '../../grammar/probes.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  repeatWhile,
  type Statement,
  when,
} from '../dsl/language.js';
import {
  and,
  cells as variables,
  eq,
  ge,
  gt,
  increase,
  ne,
  not,
  or,
  shl,
  shr,
  sub,
} from '../dsl/operators.js';
import { ActionRecord, POP, PUSH, WAIT } from '../scanner/actions.js';
import type { Delimiting } from '../scanner/stages.js';
import { Frame, probing } from '../scanner/frames.js';
import type { Parts } from '../scanner/parts.js';
import { Cells } from './cells.js';
import { defineAttempt } from './recalls.js';

const PHASES = { none: 0, start: 1, end: 2 };

/** A waiting push has its mode in the low bits of a word, and above them the kind that it waits for. */
const KIND_SHIFT = 15;

/** Gives nothing if the spec keeps no delimiters. */
export function delimiting(parts: Parts): Delimiting | undefined {
  const { plan, registers, actions } = parts;
  if (!plan.delimiters) return undefined;
  const { openerPhase } = variables(plan.delimiters.registers);
  const best = Frame.at(plan.generalRun.frames[0]);
  const cells = new Cells(parts);
  const opener = probesOfOpeners(parts);
  const follow = defineFollow(parts, cells, opener.toStart);
  const areManyWaiting = defineManyWaiting(cells);
  const refuseIfManyWait = when(
    best.action,
    when(
      and(ActionRecord.at(best.action).stack, WAIT),
      when(areManyWaiting(), best.action.set(actions.error)),
    ),
  );

  const mostNodes = abi.MAX_NODES - abi.SPARE_NODES - MAX_WAITING_PUSHES;
  return {
    isUnderWay: and(ne(registers.suspended, 0), ne(openerPhase, PHASES.none)),
    forget: openerPhase.set(PHASES.none),
    define: (run) => defineFindDelimiter(parts, run, opener, refuseIfManyWait),
    defineAttempt: (run) => defineAttempt(parts, cells, run),
    mustPause: or(
      or(cells.areFull, ge(registers.nodeCount, mostNodes)),
      eq(cells.at(cells.levels).tail, abi.CELL_LEFT_OUT),
    ),
    refuseIfManyWait,
    afterChange: (record) => (action) => follow(record, action.stack),
  };
}

/** For an action's record, the first row of each probe of its opener. Without `remember`, they are 0. */
type OpenerRows = Record<'toStart' | 'toEnd', (record: Int) => Int>;

function probesOfOpeners({ grammar, dfa, rows, actions }: Parts): OpenerRows {
  const { openers } = fixedProbesOf(grammar);
  const lookup = (name: keyof OpenerRows): OpenerRows['toStart'] =>
    actions.lookupByRecord(({ remember }) =>
      remember === undefined ? 0 : rows.addressOf(dfa.probes[openers[remember][name]]),
    );
  return { toStart: lookup('toStart'), toEnd: lookup('toEnd') };
}

/**
 * Defines the function that finds the delimiter of the attempt's best offer, and makes the offer an
 * error if that is too long. It returns 0 if it needs more input.
 */
function defineFindDelimiter(
  { plan, registers, actions }: Parts,
  run: Callable<'i32'>,
  { toStart, toEnd }: OpenerRows,
  refuseIfManyWait: Statement,
): Callable<'i32'> {
  const { openerPhase: phase, textStart, textEnd } = variables(plan.delimiters!.registers);
  const [frame] = plan.generalRun.frames;
  const best = Frame.at(frame);
  const { probe, probed, resume } = probing(registers, run, frame);
  return define('findDelimiter', 'i32', () => [
    when(phase, resume, [
      refuseIfManyWait,
      when(not(best.action), give(1)),
      when(not(toStart(best.action)), give(1)),
      phase.set(PHASES.start),
    ]),
    when(eq(phase, PHASES.start), [
      probe(toStart(best.action), registers.position),
      textStart.set(probed.end),
      phase.set(PHASES.end),
    ]),
    probe(toEnd(best.action), registers.position),
    textEnd.set(probed.end),
    when(gt(sub(textEnd, textStart), MAX_DELIMITER_BYTES), best.action.set(actions.error)),
    give(1),
  ]);
}

function defineManyWaiting(cells: Cells): Callable<'i32'> {
  return define('areManyWaiting', 'i32', () => {
    const [item, count] = locals();
    return [
      item.set(cells.waiting),
      repeatWhile(item, [increase(count), item.set(cells.at(item).tail)]),
      give(ge(count, MAX_WAITING_PUSHES)),
    ];
  });
}

/** Defines `follow(record, stack)`, for a match that has just done `stack` to the mode stack. */
function defineFollow(
  parts: Parts,
  cells: Cells,
  remembers: (record: Int) => Int,
): Callable<'none'> {
  const { plan, registers, actions } = parts;
  const { textStart, textEnd } = variables(plan.delimiters!.registers);
  const releasedKind = actions.lookupByRecord(({ releases = -1 }) => releases);
  const waitingPush = actions.lookupByRecord(({ pushAfter }) =>
    pushAfter ? (pushAfter.kind << KIND_SHIFT) | pushAfter.mode : 0,
  );

  return define('followDelimiters', 'none', (record, stack) => {
    const [waiting, levels, text, item, copy, lastKept] = locals();
    const { head, tail, value } = cells.at(item);
    const enter = (delimiter: Int): Statement =>
      when(or(levels, delimiter), levels.set(cells.add(delimiter, levels, 0)));
    const keep = [
      copy.set(cells.add(head, 0, value)),
      when(lastKept, cells.at(lastKept).tail.set(copy), waiting.set(copy)),
      lastKept.set(copy),
    ];
    const release = [
      item.set(waiting),
      waiting.set(0),
      repeatWhile(item, [
        when(
          eq(shr(value, KIND_SHIFT), releasedKind(record)),
          [actions.pushMode(registers.context, and(value, 2 ** KIND_SHIFT - 1)), enter(head)],
          keep,
        ),
        item.set(tail),
      ]),
    ];
    return [
      waiting.set(cells.waiting),
      levels.set(cells.levels),
      when(remembers(record), text.set(cells.addText(textStart, textEnd))),
      when(and(stack, POP), levels.set(cells.at(levels).tail)),
      when(and(stack, PUSH), enter(text)),
      when(ge(releasedKind(record), 0), release),
      when(and(stack, WAIT), waiting.set(cells.add(text, waiting, waitingPush(record)))),
      when(and(eq(waiting, cells.waiting), eq(levels, cells.levels)), give()),
      cells.extension.set(0),
      when(
        or(waiting, levels),
        cells.extension.set(shl(cells.add(waiting, levels, 0), abi.EXTENSION_SHIFT)),
      ),
    ];
  });
}
