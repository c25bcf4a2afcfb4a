// What a lane writes for each byte: 0, or a code for the token that ends just before it. So `ab+`
// gives 0 for `b`, and the code of a name for `+`. TRAP_CODE marks a token that the lanes can't
// handle. After it come the codes of skipped tokens and then those of kept ones, so that one
// comparison tells them apart.

import { NO_RULE } from '../../automata/dfa.js';
import { type Folded, GOES_ON, type Move } from '../../automata/lanes/folding.js';
import { type Action, ERROR_ACTION } from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';

export const TRAP_CODE = 1;
const CODE_COUNT = 256;

/** What a code says: a token's action, and the condition in which the lane began the next token. */
export interface Meaning {
  readonly action: Action;
  /** The action's kind, plus the number of types if the token may be a keyword. */
  readonly markedKind: number;
  readonly condition: number;
}

export interface Codes {
  /** By code. 0, TRAP_CODE and the unused ones have none. */
  readonly meanings: readonly (Meaning | undefined)[];
  readonly firstKept: number;
  /** Whether each kept code is `firstKept` plus its marked kind. */
  readonly direct: boolean;
}

/** `codeOf` gives the code that a move writes. The tokens for which no code was left become traps. */
export function assignCodes(
  folded: Folded,
  isFlat: boolean,
  { rules, types }: Grammar,
): { codes: Codes; codeOf(move: Move): number } {
  const keyOf = ({ ends, condition, mayBeKeyword = false }: Move): string =>
    [ends, condition, mayBeKeyword].join();
  const actionOf = ({ ends }: Move): Action => rules[ends]?.action ?? ERROR_ACTION;
  const markedKindOf = (move: Move): number =>
    actionOf(move).kind + (move.mayBeKeyword ? types.length : 0);
  // Where each token stands alone, text that is kept for the next one is a trap.
  const isTaken = (move: Move): boolean =>
    move.ends >= NO_RULE && !(isFlat && actionOf(move).output === 'more');
  const endings = new Map(
    folded.rows
      .flat()
      .filter(isTaken)
      .map((move) => [keyOf(move), move]),
  );
  const coded = [...endings.values()].slice(0, CODE_COUNT - TRAP_CODE - 1);
  const kept = coded.filter((move) => actionOf(move).output === 'token');
  const dropped = coded.filter((move) => !kept.includes(move));
  const firstKept = TRAP_CODE + 1 + dropped.length;
  const direct = isFlat && kept.every((move) => firstKept + markedKindOf(move) < CODE_COUNT);

  const codes = new Map([
    ...dropped.map((move, i) => [keyOf(move), TRAP_CODE + 1 + i] as const),
    ...kept.map((move, i) => [keyOf(move), firstKept + (direct ? markedKindOf(move) : i)] as const),
  ]);
  const meanings = Array<Meaning | undefined>(CODE_COUNT).fill(undefined);
  for (const move of coded)
    meanings[codes.get(keyOf(move))!] = {
      action: actionOf(move),
      markedKind: markedKindOf(move),
      condition: move.condition,
    };
  return {
    codeOf: (move) => (move.ends === GOES_ON ? 0 : (codes.get(keyOf(move)) ?? TRAP_CODE)),
    codes: { meanings, firstKept, direct },
  };
}
