// What the `lanes` layout is made from, and whether a spec has any use for it.

import { ByteView } from '../../../automata/bytes.js';
import { type Families, findFamilies } from '../../../automata/families.js';
import { fold, type Folded } from '../../../automata/lanes/folding.js';
import { conditionsOf } from '../../../grammar/conditions.js';
import type { Diagnostic } from '../../../grammar/diagnostic.js';
import { needsStartContexts } from '../../scanner/actions.js';
import { type Automaton, emittedDfa } from '../../scanner/parts.js';

export interface LanesPlan {
  readonly folded: Folded;
  /** Whether the spec has one condition and never changes it, so that each token stands alone. */
  readonly isFlat: boolean;
  /** Those of the DFA that was folded. */
  readonly families: Families;
  readonly laneLength: number;
  /** Whether to step two bytes at a time where the table for that fits. */
  readonly mayPair: boolean;
  /** For tests: guesses on every block, whether that pays or not. */
  readonly stubborn?: boolean;
}

/** Not a multiple of 4096, or the lanes would all want the same lines of the cache. */
const LANE_LENGTH = 4096 - 64;

/** A lane's code for a token has to name a condition, and is one byte. */
const MAX_CONDITIONS = 128;

/** Twice this many kinds must fit a signed 16-bit number; see `Meaning` in codes.ts. */
const MAX_FLAT_TYPES = 2 ** 14;

export const LANES_UNUSED: Diagnostic = {
  severity: 'warning',
  code: 'lanes-unused',
  message: 'The layout "lanes" gains nothing for this spec, so the module has the layout "code".',
  hint: `Lanes take the matches that need no long lookahead and give no text back, in a spec with at most ${MAX_CONDITIONS} modes. With \`indentation\`, only rules that give a token may change the mode.`,
};

export function planLanes(automaton: Automaton): LanesPlan | undefined {
  const { grammar } = automaton;
  const { count } = conditionsOf(grammar);
  if (count > MAX_CONDITIONS || needsStartContexts(grammar)) return undefined;
  const isFlat =
    count === 1 &&
    grammar.types.length <= MAX_FLAT_TYPES &&
    [...grammar.rules, ...grammar.fallbacks].every(({ action }) => !action.change);
  // A keyword may decide the next condition, so unless the spec is flat, the lanes must see it.
  const emitted = emittedDfa(automaton);
  const dfa = isFlat ? emitted.dfa : automaton.dfa;
  const view = new ByteView(dfa, grammar.encoding, emitted.view.standIns);
  const folded = fold(dfa, view, grammar, isFlat ? automaton.extraction : undefined);
  return (
    folded && {
      folded,
      isFlat,
      families: findFamilies(dfa, view),
      laneLength: LANE_LENGTH,
      mayPair: true,
    }
  );
}
