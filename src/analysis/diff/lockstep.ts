// Two lexers on one input, a character at a time. Only the tokens that come out are compared, so the
// two may cut skipped text, and text gathered by `more`, as they like.

import type { Dfa } from '../../automata/dfa.js';
import type { Action } from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';
import { type Attempt, attemptFrom, keyOfAttempt, type Position } from '../search/position.js';
import { actionAtEnd, changeMode, type Modes, UNMATCHED } from '../interpret/scan.js';
import type { Question } from '../search/search.js';

export type Pair<Item> = readonly [left: Item, right: Item];

interface Scanner extends Modes {
  /** Whether `more` has left text. */
  readonly pending: boolean;
  /** Absent between matches. */
  readonly attempt?: Attempt | typeof NO_MATCH;
}

/** What ends the comparison: different tokens, a doubt, or modes to be compared on their own. */
export type Outcome = 'differ' | 'doubt' | readonly Pair<number>[];

export interface Lockstep {
  readonly scanners: Pair<Scanner>;
  /** Whether their next tokens would start at the same place. */
  readonly together: boolean;
  /** Whether a `yyless` was ignored on the way, so that the input proves nothing by itself. */
  readonly unsure: boolean;
  readonly outcome?: Outcome;
}

/** A match's action, and the scanner after it. */
export interface Move {
  readonly before: Scanner;
  readonly action?: Action;
  readonly after: Scanner;
}

/** May end the comparison at a pair of moves, if they give the same tokens. */
export type Referee = (moves: Pair<Move>, together: Pair<boolean>) => Outcome | undefined;

const NO_MATCH = 'no match';
const RETIRED: Scanner = { mode: 0, saved: [], pending: false };

export function lockstepIn(modes: Pair<number>, pending: boolean): Lockstep {
  const scanners = both(modes, (mode) => ({ mode, saved: [], pending }));
  return { scanners, together: true, unsure: false };
}

/** `dfa` combines the DFAs of the two grammars. */
export function lockstep(
  grammars: Pair<Grammar>,
  dfa: Dfa,
  referee: Referee,
): Pick<Question<Lockstep>, 'step' | 'key'> {
  const firstModes = [0, grammars[0].modes.length];

  function step(state: Lockstep, position: Position): Lockstep | undefined {
    const moves = both(state.scanners, (scanner, side) => move(scanner, grammars[side], position));
    if (position.refuted) return undefined;
    if (state.outcome) return { ...state, scanners: both(moves, retire) };

    const starts = both(moves, (_, side) => (state.together ? 'both' : String(side)));
    const [left, right] = both(moves, ({ action }, side) =>
      emit(grammars[side], action, starts[side]),
    );
    const together = left.start === right.start;
    const unsure = state.unsure || moves.some(({ action }) => action?.cut);
    const ruling = referee(moves, [state.together, together]);
    // One lexer's last match may give the token that the other gives for the end of the input.
    const [ours, theirs] = both([left, right], ({ token, start }, side) => {
      if (ruling || !position.atEnd) return token;
      const { mode, pending } = moves[side].after;
      const last = emit(grammars[side], actionAtEnd(grammars[side], mode, pending), start).token;
      return JSON.stringify([token, last].filter(Boolean));
    });
    const outcome = ours === theirs ? ruling : 'differ';
    if (outcome || position.atEnd) {
      return { scanners: both(moves, retire), together: true, unsure, outcome };
    }
    const moved = { scanners: both(moves, ({ after }) => after), together, unsure };
    if (moved.scanners.every(({ attempt }) => attempt)) return moved;
    // Beginning a match takes the most guesses, and goes the same way whatever the last match was.
    if (!position.isFirstToReach(key(moved))) return undefined;
    const scanners = both(moved.scanners, (it, side) =>
      it.attempt ? it : begin(it, dfa.starts[firstModes[side] + it.mode], position),
    );
    return { ...moved, scanners };
  }

  const key = ({ scanners, together, unsure, outcome }: Lockstep): string =>
    `${keyOfScanner(scanners[0])};${keyOfScanner(scanners[1])};${+together}${+unsure}${outcome ?? ''}`;
  return { step, key };
}

export function both<From, To>(pair: Pair<From>, map: (item: From, side: number) => To): Pair<To> {
  return [map(pair[0], 0), map(pair[1], 1)];
}

function begin(scanner: Scanner, start: number, position: Position): Scanner {
  if (position.guess()) {
    position.forbid(attemptFrom(start));
    return { ...scanner, attempt: NO_MATCH };
  }
  const attempt = position.pass(attemptFrom(start));
  position.refuted ||= attempt.length === 0;
  return { ...scanner, attempt };
}

function move(before: Scanner, { rules }: Grammar, position: Position): Move {
  const { attempt } = before;
  if (!attempt || position.refuted) return { before, after: before };
  const next = attempt === NO_MATCH ? undefined : position.finish(attempt);
  if (typeof next === 'object') return { before, after: { ...before, attempt: next } };
  const action = next === undefined ? UNMATCHED : rules[next].action;
  return {
    before,
    action,
    after: { ...changeMode(before, action), pending: action.output === 'more' },
  };
}

/** The token that an action gives, and where the next one starts. Starts are names, not numbers. */
function emit(
  { types }: Grammar,
  action: Action | undefined,
  start: string,
): { token?: string; start: string } {
  if (!action || action.output === 'more') return { start };
  return {
    token: action.output === 'token' ? `${start} ${types[action.kind]}` : undefined,
    start: 'here',
  };
}

/** After an outcome, an attempt under way has only to bear out the guess that it would match. */
function retire({ after: { attempt } }: Move): Scanner {
  return { ...RETIRED, attempt };
}

function keyOfScanner({ mode, saved, pending, attempt }: Scanner): string {
  return `${mode},${saved}:${+pending}${typeof attempt === 'object' ? keyOfAttempt(attempt) : attempt}`;
}
