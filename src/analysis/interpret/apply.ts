// What an action does to a scan, as `check`, `explain` and `diff` all understand it.
//
// Suppose that `more` has kept the text from 0 to 2, and a rule then matches from 2 to 5. Its action
// is applied to the text from 0 to 5. If it gives a token, that token is all of this text, and the
// next one starts at 5. If it says `more` too, the next token still starts at 0.
//
// A `Place` is an offset for scan.ts. For diff/lockstep.ts, which follows all inputs at once and so
// has no offsets, it is a name.

import {
  type Action,
  type Cut,
  ERROR_ACTION,
  type ModeChange,
  noFieldsLeft,
} from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';

export interface Modes {
  readonly mode: number;
  /** The modes that `push` has saved, the latest last. */
  readonly saved: readonly number[];
}

/** The text that an action is applied to: the match, and before it any text that `more` has kept. */
export interface Stretch<Place> {
  readonly start: Place;
  readonly end: Place;
}

export interface Applied<Place> {
  /** The kind of the token that the action gives, if it gives one. */
  readonly tokenKind?: number;
  /** Where the text ends once any cut is made. The next attempt begins here. */
  readonly end: Place;
  /** Where the next token starts. It differs from `end` if `more` has kept text. */
  readonly nextStart: Place;
  readonly modes: Modes;
}

/** `endAfterCut` says where the text ends once Lex's `yyless` has shortened it. */
export function applyAction<Place>(
  { kind, output, change, cut, ...rest }: Action,
  modes: Modes,
  text: Stretch<Place>,
  endAfterCut: (text: Stretch<Place>, cut: Cut) => Place,
): Applied<Place> {
  noFieldsLeft(rest);
  const end = cut ? endAfterCut(text, cut) : text.end;
  return {
    tokenKind: output === 'token' ? kind : undefined,
    end,
    nextStart: output === 'more' ? text.start : end,
    modes: changeMode(modes, change),
  };
}

/** The action for the rule that won an attempt, or for an attempt that no rule won. */
export function actionOf({ rules }: Grammar, winner: number | undefined): Action {
  return winner === undefined ? ERROR_ACTION : rules[winner].action;
}

/** The action at the end of the input, if any. `pending` says whether `more` has kept text. */
export function actionAtEnd(grammar: Grammar, mode: number, pending: boolean): Action | undefined {
  const rule = grammar.endRules.find(({ modes }) => modes.includes(mode));
  return rule?.action ?? (pending ? ERROR_ACTION : undefined);
}

/** A `pop` with nothing saved leaves the mode as it is. */
function changeMode({ mode, saved }: Modes, change: ModeChange = {}): Modes {
  if (change.pop) [mode, saved] = [saved.at(-1) ?? mode, saved.slice(0, -1)];
  mode = change.mode ?? mode;
  if (change.push !== undefined) [mode, saved] = [change.push, [...saved, mode]];
  return { mode, saved };
}
