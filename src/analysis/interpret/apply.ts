// What an action does to a scan, as `check`, `explain` and `diff` all understand it.
//
// Suppose that `more` has kept the text from 0 to 2, and a rule then matches from 2 to 5. Its action
// is applied to the text from 0 to 5. If it gives a token, that token is all of this text, and the
// next one starts at 5. If it says `more` too, the next token still starts at 0.
//
// A `Point` is an offset for scan.ts. For diff/lockstep.ts, which follows all inputs at once and so
// has no offsets, it is a name.

import {
  type Action,
  countsAsPrevious,
  type Cut,
  ERROR_ACTION,
  type ModeChange,
  noFieldsLeft,
} from '../../grammar/action.js';
import { firstApplying, type Situation } from '../../grammar/conditions.js';
import type { Grammar } from '../../grammar/grammar.js';

export interface Modes {
  readonly mode: number;
  /** The modes that `push` has saved, the latest last. */
  readonly saved: readonly number[];
}

/** All that a scan carries from one match to the next. */
export interface ScanState extends Modes, Situation {}

/** The text that an action is applied to: the match, and before it any text that `more` has kept. */
export interface Range<Point> {
  readonly start: Point;
  readonly end: Point;
}

export interface Applied<Point> {
  /** The kind of the token that the action gives, if it gives one. */
  readonly tokenKind?: number;
  /** Where the text ends once any cut is made. The next attempt begins here. */
  readonly end: Point;
  /** Where the next token starts. It differs from `end` if `more` has kept text. */
  readonly nextStart: Point;
  readonly state: ScanState;
}

/** `text` includes any closer. `endAfterCut` says where it ends once a cut has shortened it. */
export function applyAction<Point>(
  action: Action,
  state: ScanState,
  text: Range<Point>,
  endAfterCut: (text: Range<Point>, cut: Cut) => Point,
): Applied<Point> {
  const { kind, output, change, cut, ...rest } = action;
  // Closers, groups and delimiters are handled in scan.ts.
  noFieldsLeft<'trivia' | 'until' | 'split' | 'remember' | 'recall' | 'pushAfter' | 'releases'>(
    rest,
  );
  const end = cut ? endAfterCut(text, cut) : text.end;
  return {
    tokenKind: output === 'token' ? kind : undefined,
    end,
    nextStart: output === 'more' ? text.start : end,
    state: {
      ...changeMode(state, change),
      previous: countsAsPrevious(action) ? kind : state.previous,
    },
  };
}

/** The action for the rule that won an attempt, or for an attempt that no rule won. */
export function actionOf(
  grammar: Grammar,
  winner: number | undefined,
  situation: Situation,
): Action {
  const rule =
    winner === undefined ? firstApplying(grammar.fallbacks, situation) : grammar.rules[winner];
  return rule?.action ?? ERROR_ACTION;
}

/** The action at the end of the input, if any. `pending` says whether `more` has kept text. */
export function actionAtEnd(
  grammar: Grammar,
  situation: Situation,
  pending: boolean,
): Action | undefined {
  return firstApplying(grammar.endRules, situation)?.action ?? (pending ? ERROR_ACTION : undefined);
}

/** A `pop` with nothing saved leaves the mode as it is. */
export function changeMode({ mode, saved }: Modes, change: ModeChange = {}): Modes {
  if (change.pop) [mode, saved] = [saved.at(-1) ?? mode, saved.slice(0, -1)];
  mode = change.mode ?? mode;
  if (change.push !== undefined) [mode, saved] = [change.push, [...saved, mode]];
  return { mode, saved };
}
