// Tries the rules with `recall`, after an attempt has tried all others. Each has a probe for the part
// before its group and one for the part after, and between them the text is compared with the
// current delimiter. The probes don't depend on the delimiter, so the memo keeps them linear.

import { fixedProbesOf } from '../../grammar/probes.js';
import { memoised } from '../../plan/memoised.js';
import { defineCompare, DIFFERS, NEEDS_INPUT, tableOfCases } from '../closers/repetition.js';
import { block, type Callable, define, give, locals, repeatWhile, when } from '../dsl/language.js';
import {
  add,
  cells as variables,
  eq,
  ge,
  gt,
  increase,
  lookUp,
  lt,
  not,
  or,
  struct,
} from '../dsl/operators.js';
import { Frame, offer, probing } from '../scanner/frames.js';
import type { Parts } from '../scanner/parts.js';
import type { Cells } from './cells.js';

/** `head` and `tail` are the first rows of its probes. A list of these ends with an `action` of 0. */
const Recall = struct('action', 'head', 'tail', 'cases');

/**
 * Defines `attempt(frame, row, address, condition)`, which is `run` followed by the rules with
 * `recall` that take part in the condition. It stops at the limit and is resumed as `run` is.
 */
export function defineAttempt(parts: Parts, cells: Cells, run: Callable<'i32'>): Callable<'i32'> {
  const { grammar, plan, registers } = parts;
  const { recall: record, headEnd } = variables(plan.delimiters!.registers);
  const lists = storeRecalls(parts);
  const compare = defineCompare(parts);
  const isFirstBest = grammar.rules.some(({ preempts }) => preempts);

  return define('attempt', 'i32', (frame, row, address, condition) => {
    const [text, end] = locals();
    const { probe, probed, wait, resume } = probing(registers, run, frame);
    const { action, head, tail, cases } = Recall.at(record);
    const best = Frame.at(frame);
    const bytes = cells.bytesOf(text);
    const offerMatch = isFirstBest
      ? when(or(not(best.action), lt(action, best.action)), [
          best.action.set(action),
          [best.end, best.reach].map((field) => field.set(probed.end)),
        ])
      : offer(frame, action, probed.end, probed.end);
    const tryRule = block((fail) => [
      when(not(headEnd), [probe(head, address), headEnd.set(probed.end)]),
      when(not(headEnd), fail),
      end.set(compare(bytes, add(bytes, cells.at(text).value), headEnd, cases)),
      when(eq(end, NEEDS_INPUT), wait),
      when(eq(end, DIFFERS), fail),
      probe(tail, end),
      when(gt(probed.end, address), offerMatch),
    ]);
    return [
      text.set(cells.at(cells.levels).head),
      when(ge(frame, registers.suspended), record.set(0)),
      when(record, resume, [
        when(not(run(frame, row, address)), give(0)),
        when(not(text), give(1)),
        record.set(lookUp(lists, condition)),
        headEnd.set(0),
      ]),
      repeatWhile(action, [tryRule, headEnd.set(0), increase(record, Recall.size)]),
      give(1),
    ];
  });
}

/** The address of a table that has the list for each condition. */
function storeRecalls({ grammar, dfa, plan, rows, actions, tables }: Parts): number {
  const casesOf = memoised((recall: number) =>
    tableOfCases(grammar.recalls![recall].group, tables),
  );
  const store = memoised((rules: readonly number[]) => {
    const records = rules.flatMap((rule) => {
      const recall = grammar.rules[rule].action.recall!;
      const { head, tail } = fixedProbesOf(grammar).recalls[recall];
      const probes = [head, tail].map((probe) => rows.addressOf(dfa.probes[probe]));
      return [actions.addressOf(rule), ...probes, casesOf(recall)];
    });
    return tables.words([...records, 0]);
  });
  return tables.words(plan.delimiters!.recalls.map((rules) => store(rules)));
}
