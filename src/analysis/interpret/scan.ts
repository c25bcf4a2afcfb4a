// Scans a whole input as a compiled lexer does: it finds the longest match, applies that rule's
// action, and goes on from there. Where no rule matches, a fallback takes the text, or else one
// character becomes an error token.

import { widthOfLine } from '../../../runtime/engine/levels.js';
import { type Action, type Cut, ERROR_ACTION, MAX_STALLS } from '../../grammar/action.js';
import {
  conditionIn,
  conditionWithin,
  firstApplying,
  type Situation,
} from '../../grammar/conditions.js';
import { type Grammar, MAIN_MODE, START_OF_INPUT } from '../../grammar/grammar.js';
import { actionAtEnd, actionOf, applyAction, type Standing, type Stretch } from './apply.js';
import type { Matcher, Run } from './attempt.js';
import { type Closing, findCloser } from './closers.js';
import { Levels } from './levels.js';

/** One use of an action. Its text includes what `more` kept, and not what a cut gave back. */
export interface Match extends Stretch<number>, Situation {
  /** Where the attempt at a match began. */
  readonly from: number;
  /** The record of that attempt. The end of the input and the tokens of `indentation` have none. */
  readonly run?: Run;
  /** How the search for the closer ended, if the rule that won has `until`. */
  readonly closing?: Closing;
  /** For a token of `indentation`, the width that gave rise to it. */
  readonly width?: number;
  readonly action: Action;
  /** The kind of the token that the action gave, if it gave one. */
  readonly tokenKind?: number;
}

export function* scan(
  grammar: Grammar,
  match: Matcher,
  codes: readonly number[],
  firstMode = MAIN_MODE,
): Generator<Match> {
  const matches = applyRules(grammar, match, codes, firstMode);
  const { indentation } = grammar;
  if (!indentation) return yield* matches;

  const levels = new Levels(indentation);
  const moveTo = (width: number, at: number, { mode, previous }: Situation): Match[] =>
    levels.moveTo(width).map((kind) => ({
      ...{ mode, previous, from: at, start: at, end: at, width },
      action: { kind, output: 'token' },
      tokenKind: kind,
    }));
  let last: Situation = { mode: firstMode, previous: START_OF_INPUT };
  for (const found of matches) {
    const { previous, tokenKind, start } = found;
    const beginsLine = previous === START_OF_INPUT || previous === indentation.after;
    const isOfEndRule = !found.run && found.action !== ERROR_ACTION;
    if (beginsLine && tokenKind !== undefined && tokenKind !== indentation.after && !isOfEndRule) {
      yield* moveTo(widthOfLine(codes, 0, start), start, found);
    }
    yield found;
    last = found;
  }
  yield* moveTo(0, codes.length, last);
}

function* applyRules(
  grammar: Grammar,
  match: Matcher,
  codes: readonly number[],
  firstMode: number,
): Generator<Match> {
  const { length } = codes;
  let standing: Standing = { mode: firstMode, saved: [], previous: START_OF_INPUT };
  let start = 0;
  let stalls = 0;
  for (let from = 0; from < length;) {
    const { mode, previous } = standing;
    const run = match(conditionIn(grammar, mode, previous), from);
    const found = follow(grammar, match, codes, standing, from, run);
    let { action } = found;
    const giveBack = (text: Stretch<number>, cut: Cut): number => endAfterCut(text, cut, from);
    let applied = applyAction(action, standing, { start, end: found.end }, giveBack);
    if (applied.end > from) stalls = 0;
    else if (applied.standing.saved.length >= standing.saved.length) stalls++;
    if (stalls > MAX_STALLS + grammar.modes.length) {
      [action, stalls] = [ERROR_ACTION, 0];
      applied = applyAction(action, standing, { start, end: from + 1 }, giveBack);
    }
    const { end, tokenKind } = applied;
    yield { mode, previous, from, run, closing: found.closing, action, start, end, tokenKind };

    from = end;
    start = applied.nextStart;
    standing = applied.standing;
  }
  const action = actionAtEnd(grammar, standing, start < length);
  if (!action) return;
  const { mode, previous } = standing;
  const { tokenKind } = applyAction(action, standing, { start, end: length }, () => length);
  yield { mode, previous, from: length, action, start, end: length, tokenKind };
}

/** The action that follows from an attempt, and where its text ends once it has run on. */
function follow(
  grammar: Grammar,
  match: Matcher,
  codes: readonly number[],
  situation: Situation,
  from: number,
  { best }: Run,
): { action: Action; end: number; closing?: Closing } {
  const action = actionOf(grammar, best?.rule, situation);
  let end = best?.end ?? from + 1;
  if (action.until !== undefined) {
    const closing = findCloser(grammar, action.until, match, codes, { start: from, end });
    return {
      action: closing.outcome === 'found' ? action : ERROR_ACTION,
      end: closing.end,
      closing,
    };
  }
  if (!best && firstApplying(grammar.fallbacks, situation) && !action.cut) {
    const condition = conditionWithin(grammar, action, situation);
    while (end < codes.length && !match(condition, end).best) end++;
  }
  return { action, end };
}

/** `from` is where the match began, after any text that `more` had kept. */
function endAfterCut({ start, end }: Stretch<number>, { type, count }: Cut, from: number): number {
  if (type === 'rescan') return from;
  return type === 'keep' ? Math.min(end, start + count) : Math.max(start, end - count);
}
