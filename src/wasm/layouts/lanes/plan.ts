// What the `lanes` layout is made from, and whether a spec has any use for it.

import { fold, type Folded } from '../../../automata/folding.js';
import type { Diagnostic } from '../../../diagnostic.js';
import type { Scanner } from '../../parts.js';

export interface LanesPlan {
  readonly folded: Folded;
  /** Whether it was folded from the DFA that leaves out the keywords. */
  readonly lacksKeywords: boolean;
  readonly laneLength: number;
  /** For tests: guesses on every block, whether that pays or not. */
  readonly stubborn?: boolean;
}

/** Not a multiple of 4096, or the lanes would all want the same lines of the cache. */
const LANE_LENGTH = 4096 + 64;

/** Keywords cost the lanes nothing for as long as their rows fit the cache. */
const MAX_STATES_WITH_KEYWORDS = 400;

export const LANES_UNUSED: Diagnostic = {
  severity: 'warning',
  code: 'lanes-unused',
  message: 'The layout "lanes" gains nothing for this spec, so the module has the layout "code".',
  hint: 'Lanes take the matches of the mode "main" that need no change of mode, no `more` and no long lookahead.',
};

export function planLanes({ grammar, dfa, extraction }: Scanner): LanesPlan | undefined {
  const smaller = dfa.states.length > MAX_STATES_WITH_KEYWORDS ? extraction?.dfa : undefined;
  const folded = fold(smaller ?? dfa, grammar);
  return folded && { folded, lacksKeywords: smaller !== undefined, laneLength: LANE_LENGTH };
}
