// An `endState` lets one input go on where another ended. Callers see only the name of its mode.
// The place, the line and the column are out of their reach.

import type { Options, State } from './contract/types.js';
import { modeNamed, modeOf, type Modes, popped, withMode } from './engine/modes.js';
import type { Place } from './engine/place.js';
import { FIRST_COLUMN, type LineColumn } from './text/lines.js';
import type { Vocabulary } from './text/source.js';

interface Content {
  readonly vocabulary: Vocabulary;
  readonly place: Place;
  readonly lineColumn: LineColumn;
}

class EndState implements State {
  readonly mode: string;
  readonly #content: Content;

  constructor(content: Content) {
    const { vocabulary, place } = content;
    this.mode = vocabulary.modes[modeOf(place.context, vocabulary.modeShift)];
    this.#content = content;
    Object.freeze(this);
  }

  equals(other: State): boolean {
    const { vocabulary, place } = this.#content;
    const otherPlace = placeOf(other, vocabulary);
    return otherPlace !== undefined && place.equals(otherPlace, vocabulary.modeShift);
  }

  static contentOf(state: State | undefined): Content | undefined {
    return state && state instanceof EndState ? state.#content : undefined;
  }
}

// Test frameworks take two objects to be of one type if they have the same constructor.
EndState.prototype.constructor = Object;

export function stateOf(vocabulary: Vocabulary, place: Place, lineColumn: LineColumn): State {
  return new EndState({ vocabulary, place: place.movedTo(0), lineColumn });
}

/** The place at which a scan with these options begins. With none, that is `first`. */
export function placeToBegin(
  vocabulary: Vocabulary,
  { state, mode }: Options,
  first: Place,
): Place {
  const place = state ? placeOf(state, vocabulary) : first;
  if (!place) throw new TypeError('wasmlex: `state` takes an `endState` of this lexer.');
  if (mode === undefined) return place;
  return place.withModes(withMode(place, modeNamed(mode, vocabulary.modes), vocabulary.modeShift));
}

export function lineColumnToBegin({ state }: Options): LineColumn {
  return EndState.contentOf(state)?.lineColumn ?? FIRST_COLUMN;
}

/** The names of the modes that a state has saved, and last that of its current mode. */
export function modeStackOf(state: State): string[] {
  const { vocabulary, place } = EndState.contentOf(state)!;
  const names = [];
  for (let above, modes: Modes = place; modes !== above;) {
    names.push(vocabulary.modes[modeOf(modes.context, vocabulary.modeShift)]);
    above = modes;
    modes = popped(modes, vocabulary.modeShift);
  }
  return names.reverse();
}

/** The place in a state, if a lexer with this vocabulary can go on from it. */
function placeOf(state: State, vocabulary: Vocabulary): Place | undefined {
  const content = EndState.contentOf(state);
  return content && readContextsAlike(content.vocabulary, vocabulary) ? content.place : undefined;
}

/** A context numbers the modes, and the previous token's type too if the rules ask about that. */
function readContextsAlike(left: Vocabulary, right: Vocabulary): boolean {
  const describe = ({ modes, modeShift, types }: Vocabulary): string =>
    [modes, modeShift, modeShift > 0 && types].join();
  return left === right || describe(left) === describe(right);
}
