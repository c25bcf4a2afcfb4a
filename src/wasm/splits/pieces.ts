// Emits the tokens of a match that is split, once the places of its tags are known. The code for a
// tagger and the general run share this: one gives each tag as constants, and the other from a table.
//
// Each piece but the last leaves its tag in the context's extension. So the place after it is one
// from which a scan can go on, as after any other token.

import { MODES_BELOW } from '../../../runtime/contract/abi.js';
import { type Int, type Statement, when } from '../dsl/language.js';
import {
  and,
  cell,
  decrease,
  gt,
  loadShort,
  loadWord,
  mul,
  not,
  or,
  shl,
  sub,
} from '../dsl/operators.js';
import {
  type ActionFields,
  type AfterChange,
  OUTPUTS,
  POP,
  type Progress,
  topOf,
} from '../scanner/actions.js';
import type { Parts } from '../scanner/parts.js';

export interface TagAt {
  /** Where the match passed the tag, or 0 if it did not. */
  readonly place: Int;
  /** The number by which an extension names it. */
  readonly number: Int;
  /** Whether it ends a group, whose text is a token even if it is empty. */
  readonly endsGroup: Int;
  /** What is done with the text that ends here. */
  readonly action: ActionFields;
}

export interface SplitMatch {
  /** The rule's own action. */
  readonly action: ActionFields;
  readonly end: Int;
  /** The context's extension, without a tag. */
  readonly extension: Int;
  /** Runs `body` for each of the rule's tags, in order. */
  forEachTag(body: (tag: TagAt) => Statement): Statement;
}

/** `pauseBeforePop` has to come first. */
export function emitPieces(
  { actions, arrays, conditions, plan }: Parts,
  progress: Progress,
  { action, end, extension, forEachTag }: SplitMatch,
  afterChange?: AfterChange,
): Statement {
  const { start, slot, bias } = progress;
  const current = cell(0, plan.extension!.registers.current);
  const modeBits = -1 << conditions.modeShift;
  // If a group ends the match, its token is written again, this time with the rule's change of mode.
  const lastGroup: ActionFields = {
    ...action,
    kind: loadShort(slot, arrays.kinds),
    output: OUTPUTS.token,
    mask: and(action.mask, modeBits),
    flip: and(action.flip, modeBits),
  };
  const finish = (fields: ActionFields): Statement =>
    actions.perform(fields, progress, end, undefined, afterChange);
  return [
    forEachTag(({ place, number, endsGroup, action }) =>
      when(gt(place, mul(start, not(endsGroup))), [
        current.set(or(extension, number)),
        actions.perform(action, progress, place),
      ]),
    ),
    current.set(extension),
    when(gt(end, start), finish(action), [
      decrease(slot, 2),
      start.set(sub(loadWord(shl(slot, 1), arrays.starts), bias)),
      finish(lastGroup),
    ]),
  ];
}

/** Runs `pause` if the action pops a mode that only the runtime has. No piece may be given then. */
export function pauseBeforePop(
  { registers }: Parts,
  { stack }: ActionFields,
  context: Int,
  pause: Statement,
): Statement {
  return when(and(stack, POP), when(not(topOf(context)), when(registers.has(MODES_BELOW), pause)));
}
