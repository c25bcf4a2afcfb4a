// A whole input, attempt after attempt, as a compiled lexer scans it.

import { type Action, ERROR_KIND } from '../../grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../grammar/grammar.js';
import type { Matcher, Run } from './attempt.js';

/** One use of an action. */
export interface Match {
  readonly mode: number;
  /** Where the attempt began. */
  readonly from: number;
  /** Absent at the end of the input. */
  readonly run?: Run;
  readonly action: Action;
  /** The text that the action is for, after `more` and `yyless` have had their say. */
  readonly start: number;
  readonly end: number;
}

export interface Modes {
  readonly mode: number;
  readonly saved: readonly number[];
}

export const UNMATCHED: Action = { kind: ERROR_KIND, output: 'token' };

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
    const action = run.best ? grammar.rules[run.best.rule].action : UNMATCHED;
    const { output, cut } = action;
    let end = run.best?.end ?? from + 1;
    if (cut?.type === 'keep') end = Math.min(end, start + cut.count);
    if (cut?.type === 'drop') end = Math.max(start, end - cut.count);
    yield { mode, from, run, action, start, end };

    from = end;
    if (output !== 'more') start = end;
    modes = changeMode(modes, action);
  }
  const { mode } = modes;
  const action = actionAtEnd(grammar, mode, start < length);
  if (action) yield { mode, from: length, action, start, end: length };
}

export function changeMode({ mode, saved }: Modes, { change }: Action): Modes {
  if (change?.type === 'pop') return { mode: saved.at(-1) ?? mode, saved: saved.slice(0, -1) };
  return { mode: change?.mode ?? mode, saved: change?.type === 'push' ? [...saved, mode] : saved };
}

/** `pending` says whether `more` has left text. */
export function actionAtEnd(grammar: Grammar, mode: number, pending: boolean): Action | undefined {
  const rule = grammar.endRules.find(({ modes }) => modes.includes(mode));
  return rule?.action ?? (pending ? UNMATCHED : undefined);
}
