// Scans a whole input as a compiled lexer does: it finds the longest match, applies that rule's
// action, and goes on from there. Where no rule matches, one character becomes an error token.

import type { Action, Cut } from '../../grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../grammar/grammar.js';
import { actionAtEnd, actionOf, applyAction, type Modes, type Stretch } from './apply.js';
import type { Matcher, Run } from './attempt.js';

/** One use of an action. Its text includes what `more` kept, and not what `yyless` gave back. */
export interface Match extends Stretch<number> {
  readonly mode: number;
  /** Where the attempt at a match began. */
  readonly from: number;
  /** The record of that attempt. The action at the end of the input has none. */
  readonly run?: Run;
  readonly action: Action;
  /** The kind of the token that the action gave, if it gave one. */
  readonly tokenKind?: number;
}

export function* scan(
  grammar: Grammar,
  match: Matcher,
  length: number,
  firstMode = MAIN_MODE,
): Generator<Match> {
  let modes: Modes = { mode: firstMode, saved: [] };
  let start = 0;
  for (let from = 0; from < length;) {
    const { mode } = modes;
    const run = match(mode, from);
    const action = actionOf(grammar, run.best?.rule);
    const text = { start, end: run.best?.end ?? from + 1 };
    const applied = applyAction(action, modes, text, endAfterCut);
    yield { mode, from, run, action, start, end: applied.end, tokenKind: applied.tokenKind };

    from = applied.end;
    start = applied.nextStart;
    modes = applied.modes;
  }
  const { mode } = modes;
  const action = actionAtEnd(grammar, mode, start < length);
  if (!action) return;
  const { tokenKind } = applyAction(action, modes, { start, end: length }, endAfterCut);
  yield { mode, from: length, action, start, end: length, tokenKind };
}

function endAfterCut({ start, end }: Stretch<number>, { type, count }: Cut): number {
  return type === 'keep' ? Math.min(end, start + count) : Math.max(start, end - count);
}
