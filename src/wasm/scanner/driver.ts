// The module's exports `scan` and `slide`. `scan` lets the layout, which is quick but handles only
// the common cases, take tokens for as long as it can. It takes the next one with the general run
// (run.ts), which handles every case, and goes round again.

import {
  BRIEF,
  COLD,
  FINAL,
  FINISHED,
  LOCATE_FAILURE,
  PAUSED,
  SPARE_NODES,
  STARVED,
} from '../../../runtime/contract/abi.js';
import { FIRST_LEAD, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { ERROR_ACTION } from '../../grammar/action.js';
import { conditionsOfRule } from '../../grammar/conditions.js';
import { COUNTER_FIELDS } from '../../plan/counters.js';
import { SENTINEL } from '../../plan/loops.js';
import {
  type Callable,
  define,
  type Definition,
  give,
  type Int,
  locals,
  loop,
  repeatWhile,
  type Statement,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cell,
  countUp,
  decrease,
  divide,
  eq,
  ge,
  gt,
  increase,
  le,
  loadByte,
  lookUp,
  lt,
  max,
  min,
  mul,
  ne,
  not,
  or,
  select,
  shr,
  storeByte,
  struct,
  sub,
  within,
} from '../dsl/operators.js';
import { type ActionFields, ActionRecord, conditionOf } from './actions.js';
import { cut } from './cuts.js';
import { widthOf } from './decoder.js';
import { Frame } from './frames.js';
import { buildMemo, type Memo } from './memo.js';
import { withOffsets } from './offsets.js';
import type { Parts } from './parts.js';
import { defineRun } from './run.js';
import { silentMatches } from './silent-matches.js';
import type { Delimiting, Splitting, Stage } from './stages.js';
import type { StandInWriter } from './stand-ins.js';

/**
 * A layout's scanner. It takes the tokens that end before `stop`, which is at most the limit. Past
 * `stop` it may take two more matches, one for each of the shortcuts of `code`. It leaves the
 * registers at the first attempt that it does not finish.
 */
export type FastPath = (stop: Int) => Statement;

/**
 * Rewrites the tokens of each call into arrays of its own (see indentation/). It takes the
 * expression that scans and gives the status, and does both in its place.
 */
export type TokenPass = (takeTokens: Int) => Int;

/** The parts that only some modules have. */
export interface Extras {
  readonly standIns?: StandInWriter;
  readonly search?: Stage;
  readonly splits?: Splitting;
  readonly delimiters?: Delimiting;
  readonly pass?: TokenPass;
}

export function defineExports(
  parts: Parts,
  fastPath: FastPath,
  { standIns, search, splits, delimiters, pass }: Extras,
): Definition[] {
  const { plan, registers, actions, decoder } = parts;
  const { limit, flags, position, start, slot, suspended, memoEnd } = registers;
  const { frames } = plan.generalRun;
  const memo = buildMemo(parts);
  const run = defineRun(parts, frames[0], memo);
  const silent = silentMatches(parts, memo);
  const extension = plan.extension && cell(0, plan.extension.registers.current);
  const zeroed = plan.memory.registers
    .filter(({ isZeroedByCall }) => isZeroedByCall)
    .map(({ address }) => cell(0, address));

  // A function of its own, which an engine has no cause to optimise while the flag COLD is set.
  const layout = define('layout', 'none', (stop) => fastPath(stop));

  const takeTokens = define('takeTokens', 'i32', () => {
    const [room, record, end, length] = locals();
    const best = Frame.at(frames[0]);
    const action = ActionRecord.at(record);
    const freeNodes = sub(registers.nodeLimit, registers.nodeCount);
    const unmatched = [
      record.set(actions.error),
      end.set(add(position, widthOf(decoder.at(position)))),
      when(eq(end, position), give(STARVED)),
    ];
    const giveBack = plan.actions.usesCuts && [
      cut(parts, action, end, unmatched),
      memo?.noteWaste(end, best.end),
    ];
    // An opener that is never closed has a match, which the search has taken to the end of the input.
    const moveToFailure = [
      when(not(best.action), end.set(best.address)),
      [start, position].map((register) => register.set(end)),
    ];
    const afterChange = delimiters?.afterChange(record);
    const takeWhole = actions.perform(action, registers, end, give(PAUSED), afterChange);
    const take = splits?.take(record, end, takeWhole, afterChange) ?? takeWhole;
    const isAtLimit = ge(position, limit);
    return loop((_, again) => [
      // A match gives at most one node and, unless it is split, one token. In a layout it takes at
      // least one byte.
      room.set(sub(plan.scanner.step - (plan.splits?.mostTokens ?? 0), shr(slot, 1))),
      when(le(room, 0), give(PAUSED)),
      plan.splits && room.set(divide(room, plan.splits.tokensPerByte)),
      delimiters && when(delimiters.mustPause, give(PAUSED)),
      plan.actions.usesStack && [
        when(le(freeNodes, 0), give(PAUSED)),
        room.set(min(room, sub(freeNodes, SPARE_NODES))),
      ],
      end.set(min(limit, add(position, room))),
      when(
        and(
          not(extension ? or(suspended, extension) : suspended),
          and(ge(position, memoEnd), lt(position, end)),
        ),
        when(not(registers.has(COLD)), layout(end)),
      ),
      when(registers.has(BRIEF), when(slot, give(PAUSED))),
      actions.dependOnMode(registers.context),
      when(
        splits ? and(isAtLimit, not(splits.isInsideMatch)) : isAtLimit,
        when(registers.has(FINAL), [endInput(parts), give(FINISHED)], give(STARVED)),
      ),
      findMatch(parts, run, memo, { search, splits, delimiters }, again),
      record.set(best.action),
      end.set(best.end),
      when(not(record), unmatched, giveBack),
      when(registers.has(LOCATE_FAILURE), when(eq(record, actions.error), moveToFailure)),
      plan.counters !== undefined && length.set(sub(end, position)),
      silent?.aroundMatch(action, take) ?? take,
      count(parts, record, length),
    ]);
  });

  const scan = define('scan', 'i32', (newLimit, newFlags, filled) => {
    const [covered] = locals();
    const takeAll = registers.status.set(pass?.(takeTokens()) ?? takeTokens());
    return [
      flags.set(newFlags),
      standIns && [
        // Text before START is only for lookbehind. No character goes on from there.
        standIns.rewrite(start, 1),
        standIns.rewrite(filled, registers.has(FINAL)),
        // Scanners take a character with a stand-in to be whole, so the limit may not divide one.
        newLimit.set(min(newLimit, standIns.rewritten)),
        repeatWhile(
          and(
            lt(newLimit, standIns.rewritten),
            within(loadByte(newLimit), FIRST_NON_ASCII, FIRST_LEAD - 1),
          ),
          decrease(newLimit),
        ),
      ],
      limit.set(newLimit),
      zeroed.map((register) => register.set(0)),
      withOffsets(parts, [
        covered.set(loadByte(newLimit)),
        storeByte(newLimit, 0, SENTINEL),
        silent?.aroundCall(takeAll) ?? takeAll,
        storeByte(newLimit, 0, covered),
      ]),
      give(shr(slot, 1)),
    ];
  });

  const slide = define('slide', 'none', (distance) => [
    moveAddresses(parts, distance),
    memo?.forget,
  ]);

  return [scan.definition, slide.definition];
}

/**
 * Leaves the next match in the attempt's frame, or returns STARVED. The next call then goes on with
 * the attempt, or with the stage after it that was waiting.
 */
function findMatch(
  { plan, registers, rows }: Parts,
  run: Callable<'i32'>,
  memo: Memo | undefined,
  { search, splits, delimiters }: Extras,
  again: Statement,
): Statement {
  const { position, limit, context } = registers;
  const [frame] = plan.generalRun.frames;
  const orStarve = (call: Int): Statement => when(not(call), give(STARVED));
  const withRecalls = delimiters?.defineAttempt(run);
  const first = rows.start(conditionOf(context));
  const attempt = orStarve(
    withRecalls?.(frame, first, position, conditionOf(context)) ?? run(frame, first, position),
  );
  const stages = [delimiters, splits, search].filter((stage) => stage !== undefined);
  const unlessUnderWay = (later: readonly Stage[], body: Statement): Statement =>
    when(later.length > 0 ? not(later.map((it) => it.isUnderWay).reduce(or)) : 1, body);
  return [
    unlessUnderWay(stages, [
      stages.map((stage) => stage.forget),
      when(
        splits?.isInsideMatch ?? 0,
        splits && [orStarve(run(frame, splits.restOfMatch, position)), splits.adoptRest(again)],
        attempt,
      ),
    ]),
    // The memo may know of a match from a call with a higher limit, but its text can't be read yet.
    memo && when(gt(Frame.at(frame).end, limit), give(STARVED)),
    stages.map((stage, index) =>
      unlessUnderWay(stages.slice(index + 1), orStarve(stage.define(run, withRecalls, memo)())),
    ),
    // A fallback has its action only now.
    search && delimiters?.refuseIfManyWait,
  ];
}

/** Moves every register that the plan declares to be an address, as the window slides. */
function moveAddresses({ plan, tables }: Parts, distance: Int): Statement {
  const addresses = plan.memory.registers.filter((it) => it.isAddress).map((it) => it.address);
  const list = tables.words(addresses);
  return countUp(addresses.length, 1, (index) => {
    const register = cell(lookUp(list, index));
    return register.set(max(sub(register, distance), 0));
  });
}

/** In a module that is built for measuring, counts a match that the general run has taken. */
function count({ plan, actions }: Parts, record: Int, length: Int): Statement {
  if (plan.counters === undefined) return undefined;
  const Counter = struct(...COUNTER_FIELDS);
  const index = divide(sub(record, actions.error), ActionRecord.size);
  const { matches, bytes } = Counter.at(add(plan.counters, mul(index, Counter.size)));
  return [increase(matches), increase(bytes, length)];
}

/**
 * Emits the token for the end of the input: that of the mode's end rule, or an error for text that
 * `more` has left pending. An end rule's change of mode is not made, so that `endState` has the
 * mode in which the text ended. Pending text may go on in the next input, so its token does not
 * become the previous one, unless indentation has measured it and must not do so again.
 */
function endInput({ grammar, conditions, tables, registers, actions }: Parts): Statement {
  const { context, start, position } = registers;
  // The action changes the context, so the condition that chose it is kept apart.
  const [condition] = locals();
  const finish = (fields: ActionFields, counts: Int): Statement => {
    const [mask, flip] = [fields.mask, fields.flip].map((bits) => bits && select(counts, bits, 0));
    return actions.perform({ ...fields, mask, flip }, registers, position);
  };
  const previous = and(condition, (1 << conditions.modeShift) - 1);
  const { indentation } = grammar;
  const isMeasured = indentation
    ? or(not(previous), eq(previous, conditions.classOf[indentation.after]))
    : 0;
  const pending = when(ne(start, position), [
    when(registers.has(LOCATE_FAILURE), start.set(position)),
    finish(actions.fieldsOf(ERROR_ACTION), isMeasured),
  ]);
  const byCondition = Array<ActionFields<number> | undefined>(conditions.count).fill(undefined);
  for (const rule of grammar.endRules.toReversed()) {
    const { kind, output, trivia } = rule.action;
    const fields = output === 'more' ? undefined : actions.fieldsOf({ kind, output, trivia });
    for (const condition of conditionsOfRule(rule, conditions)) byCondition[condition] = fields;
  }
  const token = byCondition.some((fields) => fields)
    ? when(
        tables.lookup(byCondition.map((fields) => (fields ? 1 : 0)))(condition),
        finish(actions.choose(byCondition, condition), eq(start, position)),
        pending,
      )
    : pending;
  return [
    registers.beforeEnd.set(shr(registers.slot, 1)),
    condition.set(conditionOf(context)),
    token,
  ];
}
