// Runs two lexers on one guessed input, a character at a time, as a question for search/search.ts.
//
// Only the tokens that come out are compared, so the two may divide skipped text, and text kept by
// `more`, as they like. One that skips / +/ and one that skips " " stay in step on "a  b", although
// the second makes one match more.

import type { Dfa } from '../../automata/dfa.js';
import type { Action } from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';
import { actionAtEnd, actionOf, applyAction, type Modes } from '../interpret/apply.js';
import { type Attempt, attemptFrom, keyOfAttempt, type Position } from '../search/position.js';
import type { Question } from '../search/search.js';

export type Pair<Item> = readonly [left: Item, right: Item];

/** All that one lexer remembers between two characters. */
interface LexerState extends Modes {
  /** Whether `more` has kept text for the next token. */
  readonly pending: boolean;
  /** The attempt at a match that is under way. It is absent between two matches. */
  readonly attempt?: Attempt | typeof NO_MATCH;
}

/**
 * Why a comparison ends: the tokens differ, the referee can't tell whether they will, or the lexers
 * go on in the listed pairs of modes, which are to be compared separately.
 */
export type Outcome = 'differ' | 'doubt' | readonly Pair<number>[];

export interface Lockstep {
  readonly sides: Pair<LexerState>;
  /** Whether the next tokens of the two lexers would start at the same place. */
  readonly together: boolean;
  /** Whether a `yyless` was ignored on the way. If so, only a real scan of the input can be trusted. */
  readonly unsure: boolean;
  readonly outcome?: Outcome;
}

/**
 * A place in the input. Offsets would make the states of the search endless, so places have names:
 * the current position, an earlier one at which both tokens start, or one at which only one does.
 */
type Place = 'here' | 'both' | 'left' | 'right';

/** What one lexer does at one position. */
export interface Turn {
  readonly before: LexerState;
  /** The action that it applies, if a match ends here. */
  readonly action?: Action;
  /** The token that the action gives, as its start and its type. */
  readonly token?: string;
  readonly nextStart: Place;
  readonly after: LexerState;
}

/**
 * Sees each pair of turns, and may end the comparison there; different tokens overrule it.
 * `together` has the value of `Lockstep.together` before the turns and after them.
 */
export type Referee = (turns: Pair<Turn>, together: Pair<boolean>) => Outcome | undefined;

/** Stands for an attempt that is guessed to fail, so that its first character is an error token. */
const NO_MATCH = 'no match';

export function lockstepIn(modes: Pair<number>, pending: boolean): Lockstep {
  const sides = both(modes, (mode) => ({ mode, saved: [], pending }));
  return { sides, together: true, unsure: false };
}

/** `dfa` holds the DFAs of both grammars, as `combine` makes it. */
export function lockstep(
  grammars: Pair<Grammar>,
  dfa: Dfa,
  referee: Referee,
): Pick<Question<Lockstep>, 'step' | 'key'> {
  const firstModes = [0, grammars[0].modes.length];

  function step(state: Lockstep, position: Position): Lockstep | undefined {
    const starts: Pair<Place> = state.together ? ['both', 'both'] : ['left', 'right'];
    const turns = both(state.sides, (lexer, side) =>
      takeTurn(grammars[side], lexer, starts[side], position),
    );
    if (position.refuted) return undefined;
    if (state.outcome) return { ...state, sides: both(turns, retire) };

    const together = turns[0].nextStart === turns[1].nextStart;
    const unsure = state.unsure || turns.some(({ action }) => action?.cut);
    const ruling = referee(turns, [state.together, together]);
    // One lexer's last match may give the token that the other gives for the end of the input.
    const [left, right] = both(turns, (turn, side) =>
      ruling || !position.atEnd ? turn.token : lastTokens(grammars[side], turn),
    );
    const outcome = left === right ? ruling : 'differ';
    if (outcome || position.atEnd) {
      return { sides: both(turns, retire), together: true, unsure, outcome };
    }
    const moved = { sides: both(turns, ({ after }) => after), together, unsure };
    if (moved.sides.every(({ attempt }) => attempt)) return moved;
    // Beginning a match takes the most guesses, and goes the same way whatever the last match was.
    if (!position.isFirstToReach(key(moved))) return undefined;
    const sides = both(moved.sides, (it, side) =>
      it.attempt ? it : begin(it, dfa.starts[firstModes[side] + it.mode], position),
    );
    return { ...moved, sides };
  }

  const key = ({ sides, together, unsure, outcome }: Lockstep): string =>
    `${keyOfLexer(sides[0])};${keyOfLexer(sides[1])};${+together}${+unsure}${outcome ?? ''}`;
  return { step, key };
}

/** Maps a pair. `side` is 0 for the left item and 1 for the right. */
export function both<From, To>(pair: Pair<From>, map: (item: From, side: number) => To): Pair<To> {
  return [map(pair[0], 0), map(pair[1], 1)];
}

/** Guesses whether any rule matches from here, and takes the attempt over its first character. */
function begin(lexer: LexerState, start: number, position: Position): LexerState {
  if (position.guess()) {
    position.forbid(attemptFrom(start));
    return { ...lexer, attempt: NO_MATCH };
  }
  const attempt = position.pass(attemptFrom(start));
  position.refuted ||= attempt.length === 0;
  return { ...lexer, attempt };
}

/** Either ends the lexer's match here, or takes its attempt over the next character. */
function takeTurn(grammar: Grammar, before: LexerState, start: Place, position: Position): Turn {
  const { attempt } = before;
  if (!attempt || position.refuted) return { before, nextStart: start, after: before };
  const next = attempt === NO_MATCH ? undefined : position.finish(attempt);
  if (typeof next !== 'object') return act(grammar, before, start, actionOf(grammar, next));
  return { before, nextStart: start, after: { ...before, attempt: next } };
}

function act({ types }: Grammar, before: LexerState, start: Place, action: Action): Turn {
  // A search can't go back in the input, so a cut is ignored here, and noted in `unsure`.
  const { tokenKind, end, nextStart, modes } = applyAction<Place>(
    action,
    before,
    { start, end: 'here' },
    (text) => text.end,
  );
  const token = tokenKind === undefined ? undefined : `${start} ${types[tokenKind]}`;
  return { before, action, token, nextStart, after: { ...modes, pending: nextStart !== end } };
}

/** The token of a lexer's last turn and its token for the end of the input, as one string. */
function lastTokens(grammar: Grammar, { token, nextStart, after }: Turn): string {
  const action = actionAtEnd(grammar, after.mode, after.pending);
  const last = action && act(grammar, after, nextStart, action).token;
  return JSON.stringify([token, last].filter(Boolean));
}

/**
 * Forgets all that no longer matters once there is an outcome. An attempt under way is kept, since
 * the rest of the input has yet to bear out the guess that it matches.
 */
function retire({ after: { attempt } }: Turn): LexerState {
  return { mode: 0, saved: [], pending: false, attempt };
}

function keyOfLexer({ mode, saved, pending, attempt }: LexerState): string {
  return `${mode},${saved}:${+pending}${typeof attempt === 'object' ? keyOfAttempt(attempt) : attempt}`;
}
