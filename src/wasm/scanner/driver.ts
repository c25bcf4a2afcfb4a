// The module's exports `scan` and `slide`. `scan` lets the layout, which is quick but handles only
// the common cases, take tokens for as long as it can. It takes the next one with the general run
// (run.ts), which handles every case, and goes round again.

import { FINAL, FINISHED, MODES_SAVED, PAUSED, STARVED } from '../../../runtime/contract/abi.js';
import { ERROR_ACTION } from '../../grammar/action.js';
import { ActionRecord, fieldsOf } from './actions.js';
import { widthOf } from './decoder.js';
import { cut } from './cuts.js';
import { Frame, FRAME_ADDRESSES } from './frames.js';
import {
  define,
  type Definition,
  give,
  type Int,
  locals,
  loop,
  type Statement,
  when,
} from '../dsl/language.js';
import { buildMemo, needsMemo } from './memo.js';
import { defineToOffsets } from './offsets.js';
import {
  add,
  and,
  eq,
  ge,
  gt,
  le,
  loadByte,
  lt,
  max,
  min,
  ne,
  not,
  shr,
  storeByte,
  sub,
} from '../dsl/operators.js';
import type { Parts } from './parts.js';
import { SENTINEL } from './rows.js';
import { defineRun } from './run.js';

/**
 * A layout's scanner. It takes the tokens that end before `stop`, which is at most the limit. Past
 * `stop` it may take two more tokens, of one byte each. It leaves the registers at the first attempt
 * that it does not finish.
 */
export type FastPath = (stop: Int) => Statement;

export function defineExports(
  parts: Parts,
  fastPath: FastPath,
  frames: readonly number[],
  batchSize: number,
): Definition[] {
  const { dfa, registers, rows, actions, decoder } = parts;
  const { limit, flags, position, start, slot, changeCount, suspended, horizon } = registers;
  const memo = needsMemo(dfa) ? buildMemo(registers, frames) : undefined;
  const run = defineRun(parts, frames[0], memo);
  const toOffsets = defineToOffsets(parts);

  const takeTokens = define('takeTokens', 'i32', () => {
    const [room, record, end, outward] = locals();
    const best = Frame.at(frames[0]);
    const action = ActionRecord.at(record);
    const unmatched = [
      record.set(actions.error),
      end.set(add(position, widthOf(decoder.at(position)))),
      when(eq(end, position), give(STARVED)),
    ];
    return loop(() => [
      room.set(sub(batchSize, max(shr(slot, 1), changeCount))),
      when(le(room, 0), give(PAUSED)),
      when(
        and(not(suspended), and(ge(position, horizon), lt(position, limit))),
        fastPath(min(limit, add(position, room))),
      ),
      when(
        ge(position, limit),
        when(registers.has(FINAL), [endInput(parts), give(FINISHED)], give(STARVED)),
      ),
      when(not(run(frames[0], rows.start(registers.mode), position)), give(STARVED)),
      record.set(best.action),
      end.set(best.end),
      // The memo may know of a match from a call with a higher limit, but its text can't be read yet.
      memo && when(gt(end, limit), give(STARVED)),
      when(not(record), unmatched, actions.usesCuts && cut(parts, action, end, unmatched)),
      outward.set(actions.popsPastCall(action)),
      actions.perform(action, registers, end),
      when(outward, when(registers.has(MODES_SAVED), give(PAUSED))),
    ]);
  });

  const scan = define('scan', 'i32', (newLimit, newFlags) => {
    const [from, covered] = locals();
    return [
      limit.set(newLimit),
      flags.set(newFlags),
      [slot, changeCount, registers.depth, registers.blockEnd].map((register) => register.set(0)),
      // A cursor that changes mode rewinds the scan. The stalls (see cuts.ts) that were counted
      // past that place will be met again, and must not count twice.
      actions.usesCuts && when(lt(start, registers.stallStart), registers.stalls.set(0)),
      from.set(start),
      covered.set(loadByte(newLimit)),
      storeByte(newLimit, 0, SENTINEL),
      registers.status.set(takeTokens()),
      storeByte(newLimit, 0, covered),
      toOffsets(from),
      give(shr(slot, 1)),
    ];
  });

  const slide = define('slide', 'none', (distance) => {
    const inFrames = frames.flatMap((frame) =>
      FRAME_ADDRESSES.map((name) => Frame.at(frame)[name]),
    );
    const { origin, frontier, stallStart, stallPosition } = registers;
    const inRegisters = [start, position, origin, horizon, frontier, stallStart, stallPosition];
    const addresses = [...inRegisters, ...inFrames];
    return [addresses.map((address) => address.set(max(sub(address, distance), 0))), memo?.forget];
  });

  return [scan.definition, slide.definition];
}

/**
 * Emits the token for the end of the input: that of the mode's end rule, or an error for text that
 * `more` has left pending. An end rule's change of mode is not made, so that `endState` has the
 * mode in which the text ended.
 */
function endInput({ grammar, registers, actions }: Parts): Statement {
  const { mode, start, position } = registers;
  const pending = when(
    ne(start, position),
    actions.perform(fieldsOf(ERROR_ACTION), registers, position),
  );
  const byMode = grammar.endRules.reduce<Statement>((otherwise, { modes, action }) => {
    const fields = fieldsOf({ kind: action.kind, output: action.output });
    const applies = modes.map((number) => eq(mode, number)).reduce((a, b) => add(a, b), 0);
    return action.output === 'more'
      ? otherwise
      : when(applies, actions.perform(fields, registers, position), otherwise);
  }, pending);
  return [registers.beforeEnd.set(shr(registers.slot, 1)), byMode];
}
