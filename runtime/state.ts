// An `endState` lets one input go on where another ended. Callers see only the name of its mode;
// the mode stack, line and column are kept here, out of their reach.

import { FIRST_PLACE, type Place } from './text/lines.js';
import { changeModes, changeTo, MAIN, type Modes } from './engine/modes.js';
import type { Options, State } from './contract/types.js';

/** The mode stack, line and column with which an input begins. */
export interface Beginning {
  readonly modes: Modes;
  readonly place: Place;
}

const hidden = new WeakMap<State, Beginning & { names: readonly string[] }>();

export function stateOf(names: readonly string[], modes: Modes, place: Place): State {
  const state = Object.freeze({ mode: names[modes.mode] });
  hidden.set(state, { names, modes, place: { ...place } });
  return state;
}

export function beginningOf(names: readonly string[], { state, mode }: Options): Beginning {
  const earlier = state ? hidden.get(state) : { names, modes: MAIN, place: FIRST_PLACE };
  if (!earlier || (state && earlier.names.join() !== names.join()))
    throw new TypeError('wasmlex: `state` takes an `endState` of this lexer.');
  if (mode === undefined) return earlier;
  return { modes: changeModes(earlier.modes, changeTo(mode, names)), place: earlier.place };
}

/** Moves the first place one column back if there is a byte-order mark, which takes no column. */
export function beforeMark(place: Place, markLength: number): Place {
  return markLength > 0 ? { ...place, column: place.column - 1 } : place;
}
