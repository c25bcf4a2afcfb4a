// What a lane writes for each byte: 0, or a code for the token that ends just before it. So `ab+`
// gives 0 for `b`, and the code of a name for `+`. TRAP_CODE marks a token that the lanes can't
// handle. After it come the codes of skipped tokens and then those of kept ones, so that one
// comparison tells them apart.

import { NO_RULE } from '../../../automata/dfa.js';
import { type Folded, GOES_ON } from '../../../automata/folding.js';
import type { Grammar } from '../../../grammar/grammar.js';
import { ERROR_ACTION } from '../../../grammar/action.js';

export const TRAP_CODE = 1;
const CODE_COUNT = 256;

export interface Codes {
  /**
   * The code for what a move of folding.ts `ends`. Rules for which no code is left become traps.
   */
  of(ends: number): number;
  /** The kind of each code. */
  readonly kinds: readonly number[];
  readonly firstKept: number;
  /** Whether each kept code is `firstKept` plus its kind. */
  readonly direct: boolean;
}

export function assignCodes({ rows }: Folded, grammar: Grammar): Codes {
  const actionOf = (rule: number): typeof ERROR_ACTION =>
    grammar.rules[rule]?.action ?? ERROR_ACTION;
  const endings = new Set(rows.flatMap((row) => row.map(({ ends }) => ends)));
  const coded = [...endings].filter((ends) => ends >= NO_RULE).slice(0, CODE_COUNT - TRAP_CODE - 1);
  const skipped = coded.filter((rule) => actionOf(rule).output === 'skip');
  const kept = coded.filter((rule) => actionOf(rule).output === 'token');
  const firstKept = TRAP_CODE + 1 + skipped.length;
  const direct = kept.every((rule) => firstKept + actionOf(rule).kind < CODE_COUNT);

  const codes = new Map([
    [GOES_ON, 0],
    ...skipped.map((rule, i) => [rule, TRAP_CODE + 1 + i] as const),
    ...kept.map((rule, i) => [rule, firstKept + (direct ? actionOf(rule).kind : i)] as const),
  ]);
  const rules = Array<number>(CODE_COUNT).fill(NO_RULE);
  for (const rule of coded) rules[codes.get(rule)!] = rule;
  return {
    of: (ends) => codes.get(ends) ?? TRAP_CODE,
    kinds: rules.map((rule) => actionOf(rule).kind),
    firstKept,
    direct,
  };
}
