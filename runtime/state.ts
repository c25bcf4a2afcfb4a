// An `endState` lets one input go on where another ended. Callers see only the name of its mode;
// the mode stack, line and column are kept here, out of their reach.

import type { Options, State } from './contract/types.js';
import { atNewPlace, type Levels, NO_LEVELS } from './engine/levels.js';
import { modeNamed, modeOf, type Modes, Stack, withMode } from './engine/modes.js';
import { FIRST_PLACE, type Place } from './text/lines.js';
import type { Vocabulary } from './text/source.js';

/** The mode stack, indentation, line and column with which an input begins. */
export interface Beginning {
  readonly modes: Modes;
  readonly levels: Levels;
  readonly place: Place;
}

const hidden = new WeakMap<State, Beginning & { vocabulary: Vocabulary }>();

export function stateOf(vocabulary: Vocabulary, modes: Modes, levels: Levels, place: Place): State {
  const mode = vocabulary.modes[modeOf(modes.context, vocabulary.modeShift)];
  const state = Object.freeze({ mode });
  hidden.set(state, { vocabulary, modes, levels: atNewPlace(levels), place });
  return state;
}

export function beginningOf(vocabulary: Vocabulary, { state, mode }: Options): Beginning {
  const earlier = state
    ? hidden.get(state)
    : {
        vocabulary,
        modes: { context: 0, stack: new Stack() },
        levels: NO_LEVELS,
        place: FIRST_PLACE,
      };
  if (!earlier || !readContextsAlike(earlier.vocabulary, vocabulary))
    throw new TypeError('wasmlex: `state` takes an `endState` of this lexer.');
  if (mode === undefined) return earlier;
  const modes = withMode(earlier.modes, modeNamed(mode, vocabulary.modes), vocabulary.modeShift);
  return { ...earlier, modes };
}

/** A context numbers the modes, and the previous token's type too if the rules ask about that. */
function readContextsAlike(left: Vocabulary, right: Vocabulary): boolean {
  const describe = ({ modes, modeShift, types }: Vocabulary): string =>
    [modes, modeShift, modeShift > 0 && types].join();
  return left === right || describe(left) === describe(right);
}

/** Moves the first place one column back if there is a byte-order mark, which takes no column. */
export function beforeMark(place: Place, markLength: number): Place {
  return markLength > 0 ? { ...place, column: place.column - 1 } : place;
}
