// A module keeps a token's kind in 16 bits, a condition (see conditions.ts) in 16 more, and so
// a tag of a split (see split.ts). A grammar that needs more is refused, whatever the budgets say.

import { CONDITION_MASK, EXTENSION_TAG } from '../../runtime/contract/abi.js';
import { conditionsOf } from './conditions.js';
import type { Diagnostic } from './diagnostic.js';
import { type Grammar, MAIN_MODE } from './grammar.js';

/** Not counting `error`. */
const MAX_TYPES = 2 ** 16 - 1;
/** The last number is left out, so that no context can be mistaken for EARLIER. */
const MAX_CONDITIONS = CONDITION_MASK;

export function checkCapacity(grammar: Grammar): Diagnostic | undefined {
  const { types, modes, rules, modeLocations } = grammar;
  if (types.length - 1 > MAX_TYPES) {
    const location = rules.find(({ action }) => action.kind > MAX_TYPES)?.origin.location;
    return {
      severity: 'error',
      code: 'too-many-types',
      message: `The spec has ${types.length - 1} token types, and a token's kind has room for ${MAX_TYPES}.`,
      ...(location && { location }),
      hint: 'Let several words share a type, as in keyword: ["if", "else"], and tell them apart by their text.',
    };
  }
  const tags = (grammar.splits ?? []).reduce((sum, split) => sum + split.tags.length, 0);
  if (tags > EXTENSION_TAG) {
    const location = rules.findLast(({ action }) => action.split !== undefined)?.origin.location;
    return {
      severity: 'error',
      code: 'split-group',
      message: `The groups of the rules with \`split\` begin and end at ${tags} places, and a module has room for ${EXTENSION_TAG}.`,
      ...(location && { location }),
      hint: 'Write null for some of the groups.',
    };
  }
  const { count, modeShift } = conditionsOf(grammar);
  if (count <= MAX_CONDITIONS) return undefined;
  const location = modeLocations?.[MAIN_MODE];
  const room = MAX_CONDITIONS >> modeShift;
  const reason = modeShift > 0 ? 'with its lists of `after` and `notAfter` ' : '';
  return {
    severity: 'error',
    code: 'too-many-modes',
    message: `The spec has ${modes.length} modes, and ${reason}a module has room for ${room}.`,
    ...(location && { location }),
    hint: 'Merge modes, or let more rules share one list of `after` or `notAfter`.',
  };
}
