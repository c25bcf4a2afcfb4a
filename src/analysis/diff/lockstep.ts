// Runs two lexers on one guessed input, a character at a time, as a question for search/search.ts.
//
// Only the tokens that come out are compared, so the two may divide skipped text, and text kept by
// `more`, as they like. One that skips / +/ and one that skips " " stay in step on "a  b", although
// the second makes one match more.

import type { Dfa } from '../../automata/dfa.js';
import { type Action, actionKey, ERROR_ACTION, takesMatch } from '../../grammar/action.js';
import {
  conditionIn,
  conditionWithin,
  type Situation,
  situationOf,
} from '../../grammar/conditions.js';
import { type Grammar, START_OF_INPUT } from '../../grammar/grammar.js';
import { fixedProbesOf } from '../../grammar/probes.js';
import { actionAtEnd, actionOf, applyAction, type ScanState } from '../interpret/apply.js';
import { type Attempt, attemptFrom, keyOfAttempt, type Position } from '../search/position.js';
import type { Question } from '../search/search.js';

export type Pair<Item> = readonly [left: Item, right: Item];

/** One of the two lexers that are compared. */
export interface ComparedLexer {
  readonly grammar: Grammar;
  readonly minimal: Dfa;
}

/** All that one lexer remembers between two characters. */
interface LexerState extends ScanState {
  /** Whether `more` has kept text for the next token. */
  readonly pending: boolean;
  /** The attempt at a match that is under way. It is absent between two matches. */
  readonly attempt?: Attempt | typeof NO_MATCH | typeof RUNNING_ON;
  /** The action of a rule that has won, and whose text runs on: a fallback, or one with `until`. */
  readonly won?: Action;
}

/** A lexer's grammar, and the states of the combined DFA at which its conditions and its closers begin. */
interface Side {
  readonly grammar: Grammar;
  readonly starts: readonly number[];
  readonly closers: readonly number[];
}

/**
 * Why a comparison ends: the tokens differ, the stop test can't tell whether they will, or the lexers
 * go on in one of the listed ways, which are to be compared separately.
 */
export type Outcome = 'differ' | 'doubt' | readonly Pair<PendingChange>[];

/** A change of mode that is yet to be applied, with the mode before it and the token that made it. */
export interface PendingChange extends Situation, Pick<Action, 'change'> {}

export interface Lockstep {
  readonly sides: Pair<LexerState>;
  /** Whether the next tokens of the two lexers would start at the same place. */
  readonly together: boolean;
  /** Whether the search has ignored something that it can't follow. If so, only a real scan can be trusted. */
  readonly unsure: boolean;
  readonly outcome?: Outcome;
}

/**
 * A place in the input. Offsets would make the states of the search endless, so places have names:
 * the current position, an earlier one at which both tokens start, or one at which only one does.
 */
type Point = 'here' | 'both' | 'left' | 'right';

/** What one lexer does at one position. */
export interface Turn {
  readonly before: LexerState;
  /** The action that it applies, if a match ends here. */
  readonly action?: Action;
  /** The token that the action gives, as its start and its type. */
  readonly token?: string;
  readonly nextStart: Point;
  readonly after: LexerState;
}

/**
 * Sees each pair of turns, and may end the comparison there; different tokens overrule it.
 * `together` has the value of `Lockstep.together` before the turns and after them.
 */
export type StopTest = (turns: Pair<Turn>, together: Pair<boolean>) => Outcome | undefined;

/** Stands for an attempt that is guessed to fail, so that it takes one character. */
const NO_MATCH = 'no match';
/** Stands for the attempt while a token runs on, before the closer or the next match has begun. */
const RUNNING_ON = 'running on';

export function lockstepIn(situations: Pair<Situation>, pending: boolean): Lockstep {
  const sides = both(situations, ({ mode, previous }) => ({ mode, previous, saved: [], pending }));
  return { sides, together: true, unsure: false };
}

/** Whether the search ignores a part of an action: a cut, a split, a delimiter or a waiting push. */
export function isBeyondSearch({ closers }: Grammar, { until, ...others }: Action): boolean {
  return !takesMatch(others) || (until !== undefined && closers[until].group !== undefined);
}

/** `dfa` holds the DFAs of both lexers, as `combine` makes it. */
export function lockstep(
  lexers: Pair<ComparedLexer>,
  dfa: Dfa,
  stopTest: StopTest,
): Pick<Question<Lockstep>, 'step' | 'key'> {
  const grammars = both(lexers, ({ grammar }) => grammar);
  const { starts, probes } = lexers[0].minimal;
  const parts = both(grammars, (grammar, side): Side => ({
    grammar,
    starts: dfa.starts.slice(side * starts.length),
    closers: fixedProbesOf(grammar).closers.map(
      ({ head }) => dfa.probes[side * probes.length + head],
    ),
  }));

  function step(state: Lockstep, position: Position): Lockstep | undefined {
    const starts: Pair<Point> = state.together ? ['both', 'both'] : ['left', 'right'];
    const turns = both(state.sides, (lexer, side) =>
      takeTurn(parts[side], lexer, starts[side], position),
    );
    if (position.refuted) return undefined;
    if (state.outcome) return { ...state, sides: both(turns, retire) };

    const together = turns[0].nextStart === turns[1].nextStart;
    const unsure =
      state.unsure ||
      turns.some(({ action }, side) => action && isBeyondSearch(grammars[side], action));
    const stopped = stopTest(turns, [state.together, together]);
    // One lexer's last match may give the token that the other gives for the end of the input.
    const [left, right] = both(turns, (turn, side) =>
      stopped || !position.atEnd ? turn.token : lastTokens(grammars[side], turn),
    );
    const outcome = left === right ? stopped : 'differ';
    if (outcome || position.atEnd) {
      return { sides: both(turns, retire), together: true, unsure, outcome };
    }
    const moved = { sides: both(turns, ({ after }) => after), together, unsure };
    if (moved.sides.every(({ attempt }) => attempt)) return moved;
    // Beginning a match takes the most guesses, and goes the same way whatever the last match was.
    if (!position.isFirstToReach(key(moved))) return undefined;
    const sides = both(moved.sides, (it, side) =>
      it.attempt ? it : begin(parts[side], it, position),
    );
    return { ...moved, sides };
  }

  const key = ({ sides, together, unsure, outcome }: Lockstep): string =>
    `${keyOfLexer(sides[0])};${keyOfLexer(sides[1])};${+together}${+unsure}${outcome ? JSON.stringify(outcome) : ''}`;
  return { step, key };
}

/** Maps a pair. `side` is 0 for the left item and 1 for the right. */
export function both<From, To>(pair: Pair<From>, map: (item: From, side: number) => To): Pair<To> {
  return [map(pair[0], 0), map(pair[1], 1)];
}

/** Guesses whether any rule matches from here, and takes the attempt over its first character. */
function begin({ grammar, starts }: Side, lexer: LexerState, position: Position): LexerState {
  const start = starts[conditionIn(grammar, lexer.mode, lexer.previous)];
  if (position.guess()) {
    position.forbid(attemptFrom(start));
    return { ...lexer, attempt: NO_MATCH };
  }
  const attempt = position.pass(attemptFrom(start));
  position.refuted ||= attempt.length === 0;
  return { ...lexer, attempt };
}

/** Either ends the lexer's match here, or takes its attempt over the next character. */
function takeTurn(side: Side, before: LexerState, start: Point, position: Position): Turn {
  const next = before.attempt && !position.refuted ? advance(side, before, position) : before;
  return 'output' in next
    ? act(side.grammar, before, start, next)
    : { before, nextStart: start, after: next };
}

/** The action that is applied here, or else the lexer's state after the next character. */
function advance(side: Side, lexer: LexerState, position: Position): Action | LexerState {
  const { attempt, won } = lexer;
  if (attempt === RUNNING_ON) return runOn(side, lexer, won!, position);
  const next = typeof attempt === 'object' ? position.finish(attempt) : undefined;
  if (typeof next === 'object') return { ...lexer, attempt: next };
  if (won) return won;
  const action = actionOf(side.grammar, next, lexer);
  const runsOn = next === undefined ? action !== ERROR_ACTION : action.until !== undefined;
  return runsOn && !isBeyondSearch(side.grammar, action)
    ? runOn(side, lexer, action, position)
    : action;
}

/** Guesses whether that which ends the token begins here: its closer, or for a fallback any match. */
function runOn(
  side: Side,
  lexer: LexerState,
  won: Action,
  position: Position,
): Action | LexerState {
  const { grammar, starts, closers } = side;
  const isFallback = won.until === undefined;
  if (isFallback && position.atEnd) return won;
  const first = isFallback ? starts[conditionWithin(grammar, won, lexer)] : closers[won.until];
  if (position.guess()) {
    position.forbid(attemptFrom(first));
    if (position.atEnd) return grammar.closers[won.until!].unclosed ?? ERROR_ACTION;
    return { ...lexer, attempt: RUNNING_ON, won };
  }
  if (!isFallback) return advance(side, { ...lexer, attempt: attemptFrom(first), won }, position);
  position.uphold({ attempt: attemptFrom(first, true), holds: false });
  return won;
}

function act(grammar: Grammar, before: LexerState, start: Point, action: Action): Turn {
  // A search can't go back in the input, so a cut is ignored here, and noted in `unsure`.
  const { tokenKind, end, nextStart, state } = applyAction<Point>(
    action,
    before,
    { start, end: 'here' },
    (text) => text.end,
  );
  // Indentation passes over trivia, so two lexers that have it must agree on which tokens those are.
  const role = grammar.indentation && action.trivia ? 'trivia' : '';
  const token = tokenKind === undefined ? undefined : `${start}${role} ${grammar.types[tokenKind]}`;
  // One type stands for all that the rules treat alike, which keeps the states of the search few.
  const situation = situationOf(grammar, conditionIn(grammar, state.mode, state.previous));
  const after = { ...state, ...situation, pending: nextStart !== end };
  return { before, action, token, nextStart, after };
}

/** The token of a lexer's last turn and its token for the end of the input, as one string. */
function lastTokens(grammar: Grammar, { token, nextStart, after }: Turn): string {
  const action = actionAtEnd(grammar, after, after.pending);
  const last = action && act(grammar, after, nextStart, action).token;
  // Indentation treats the token of a rule for the end unlike any other.
  const role = grammar.indentation && action !== ERROR_ACTION ? 'end ' : '';
  return JSON.stringify([token, last && role + last].filter(Boolean));
}

/**
 * Forgets all that no longer matters once there is an outcome. An attempt under way is kept, since
 * the rest of the input has yet to bear out the guess that it matches.
 */
function retire({ after: { attempt } }: Turn): LexerState {
  const forgotten = { mode: 0, previous: START_OF_INPUT, saved: [], pending: false };
  // With `won` set, the attempt's match has no action of its own, so it can't begin a closer.
  return typeof attempt === 'object' ? { ...forgotten, attempt, won: ERROR_ACTION } : forgotten;
}

function keyOfLexer({ mode, previous, saved, pending, attempt, won }: LexerState): string {
  const progress = typeof attempt === 'object' ? keyOfAttempt(attempt) : attempt;
  return `${mode},${previous},${saved}:${+pending}${progress}${won ? actionKey(won) : ''}`;
}
