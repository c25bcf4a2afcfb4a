// Scans a whole input as a compiled lexer does: it finds the longest match, applies that rule's
// action, and goes on from there. Where no rule matches, a fallback takes the text, or else one
// character becomes an error token.

import {
  type Action,
  countsAsPrevious,
  type Cut,
  ERROR_ACTION,
  MAX_STALLS,
} from '../../grammar/action.js';
import { conditionIn, firstApplying, type Situation } from '../../grammar/conditions.js';
import { MAX_WAITING_PUSHES } from '../../grammar/delimiters.js';
import { type Grammar, MAIN_MODE, START_OF_INPUT } from '../../grammar/grammar.js';
import { fixedProbesOf } from '../../grammar/probes.js';
import { actionAtEnd, actionOf, applyAction, type Range, type ScanState } from './apply.js';
import type { Matcher, Run } from './attempt.js';
import { type Closing, findCloser } from './closers.js';
import { delimiterOf, Delimiters, type Text } from './delimiters.js';
import { Levels, widthOfLine } from './levels.js';
import { piecesOf } from './pieces.js';

/** One use of an action. Its text includes what `more` kept, and not what a cut gave back. */
export interface Match extends Range<number>, Situation, Omit<Outcome, 'end'> {
  /** Where the attempt at a match began. */
  readonly from: number;
  /** The record of that attempt. The end of the input and the tokens of `indentation` have none. */
  readonly run?: Run;
  /** For a rule with `split`, which has a Match for each piece, the index of this one. */
  readonly piece?: number;
  /** For a token of `indentation`, the width that gave rise to it. */
  readonly width?: number;
  /** The kind of the token that the action gave, if it gave one. */
  readonly tokenKind?: number;
}

/** What follows from an attempt. */
interface Outcome {
  readonly action: Action;
  /** Where the text ends, once it has run on through a closer or a fallback. */
  readonly end: number;
  /** The rule that won, if any did. */
  readonly rule?: number;
  /** How the search for the closer ended, if that rule has `until`. */
  readonly closing?: Closing;
  /** The text of the group, if that rule has `remember`. */
  readonly delimiter?: readonly number[];
  /** Why the action is an error although a rule has won. */
  readonly refusal?: 'long delimiter' | 'many waiting';
}

export function* scan(
  grammar: Grammar,
  match: Matcher,
  codes: readonly number[],
  firstMode = MAIN_MODE,
): Generator<Match> {
  const matches = applyRules({ grammar, match, codes }, firstMode);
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
    const { previous, action, start } = found;
    const beginsLine = previous === START_OF_INPUT || previous === indentation.after;
    const isOfEndRule = !found.run && action !== ERROR_ACTION;
    const isMeasured = countsAsPrevious(action) && action.kind !== indentation.after;
    if (beginsLine && isMeasured && !isOfEndRule) {
      yield* moveTo(widthOfLine(codes, start, indentation.tabWidth), start, found);
    }
    yield found;
    last = found;
  }
  yield* moveTo(0, codes.length, last);
}

function* applyRules(text: Text, firstMode: number): Generator<Match> {
  const { grammar, match, codes } = text;
  const { length } = codes;
  const delimiters = new Delimiters();
  let state: ScanState = { mode: firstMode, saved: [], previous: START_OF_INPUT };
  let start = 0;
  let stalls = 0;
  for (let from = 0; from < length;) {
    const run = match(conditionIn(grammar, state.mode, state.previous), from);
    let outcome = outcomeOf(text, delimiters, state, from, run);
    const giveBack = (range: Range<number>, cut: Cut): number => endAfterCut(range, cut, from);
    const whole = applyAction(outcome.action, state, { start, end: outcome.end }, giveBack);
    if (whole.end > from) stalls = 0;
    else if (whole.state.saved.length >= state.saved.length || outcome.action.pushAfter) stalls++;
    if (stalls > MAX_STALLS + grammar.modes.length) {
      [outcome, stalls] = [{ action: ERROR_ACTION, end: from + 1 }, 0];
    }

    const pieces = piecesOf(text, outcome.action, start, { start: from, end: outcome.end });
    let next = from;
    for (const [index, { action, end }] of pieces.entries()) {
      const { mode, previous } = state;
      const applied = applyAction(action, state, { start, end }, giveBack);
      const piece = outcome.action.split === undefined ? undefined : index;
      const taken = { action, start, end: applied.end, tokenKind: applied.tokenKind };
      yield { ...outcome, mode, previous, from, run, piece, ...taken };
      ({ end: next, nextStart: start, state } = applied);
    }
    state = { ...state, ...delimiters.follow(outcome.action, state, outcome.delimiter) };
    from = next;
  }
  const action = actionAtEnd(grammar, state, start < length);
  if (!action) return;
  const { mode, previous } = state;
  const { tokenKind } = applyAction(action, state, { start, end: length }, () => length);
  yield { mode, previous, from: length, action, start, end: length, tokenKind };
}

function outcomeOf(
  text: Text,
  delimiters: Delimiters,
  situation: Situation,
  from: number,
  run: Run,
): Outcome {
  const { grammar } = text;
  const best = delimiters.withRecalls(text, situation, from, run.best);
  const rule = best?.rule;
  const action = actionOf(grammar, rule, situation);
  const runsOn = !best && firstApplying(grammar.fallbacks, situation) && !action.cut;
  const end = runsOn
    ? endOfFallback(text, delimiters, action, situation, from)
    : (best?.end ?? from + 1);
  const refuse = (refusal: Outcome['refusal']): Outcome => ({
    action: ERROR_ACTION,
    end,
    rule,
    refusal,
  });
  if (action.pushAfter && delimiters.waiting === MAX_WAITING_PUSHES) return refuse('many waiting');

  const { remember, until } = action;
  const probes = remember === undefined ? undefined : fixedProbesOf(grammar).openers[remember];
  const delimiter = probes && delimiterOf(text, probes, from);
  if (probes && !delimiter) return refuse('long delimiter');
  if (until === undefined) return { action, end, rule, delimiter };

  const closing = findCloser(text, until, { start: from, end });
  if (!closing) return refuse('long delimiter');
  if (closing.isFound) return { action, end: closing.end, rule, closing, delimiter };
  const { unclosed = ERROR_ACTION } = grammar.closers[until];
  return { action: unclosed, end: closing.end, rule, closing };
}

/** The next place at which a rule matches, with the fallback's text so far as the previous token. */
function endOfFallback(
  text: Text,
  delimiters: Delimiters,
  action: Action,
  { mode, previous }: Situation,
  from: number,
): number {
  const { grammar, match, codes } = text;
  const within = { mode, previous: countsAsPrevious(action) ? action.kind : previous };
  const condition = conditionIn(grammar, mode, within.previous);
  const matchesAt = (at: number): unknown =>
    match(condition, at).best ?? delimiters.withRecalls(text, within, at);
  let end = from + 1;
  while (end < codes.length && !matchesAt(end)) end++;
  return end;
}

/** `from` is where the match began, after any text that `more` had kept. */
function endAfterCut({ start, end }: Range<number>, { type, count }: Cut, from: number): number {
  if (type === 'rescan') return from;
  return type === 'keep' ? Math.min(end, start + count) : Math.max(start, end - count);
}
