// What the `lanes` layout is made from, and whether a spec has any use for it.

import { fold, type Folded } from '../../../automata/folding.js';
import type { Diagnostic } from '../../../grammar/diagnostic.js';
import type { Automaton } from '../../scanner/parts.js';

export interface LanesPlan {
  readonly folded: Folded;
  readonly laneLength: number;
  /** Whether to step two bytes at a time where the table for that fits. */
  readonly mayPair: boolean;
  /** For tests: guesses on every block, whether that pays or not. */
  readonly stubborn?: boolean;
}

/** Not a multiple of 4096, or the lanes would all want the same lines of the cache. */
const LANE_LENGTH = 4096 - 64;

export const LANES_UNUSED: Diagnostic = {
  severity: 'warning',
  code: 'lanes-unused',
  message: 'The layout "lanes" gains nothing for this spec, so the module has the layout "code".',
  hint: 'Lanes take the matches of the mode "main" that need no change of mode, no `more` and no long lookahead.',
};

export function planLanes({ grammar, dfa, extraction }: Automaton): LanesPlan | undefined {
  const folded = fold(extraction?.dfa ?? dfa, grammar);
  return folded && { folded, laneLength: LANE_LENGTH, mayPair: true };
}
