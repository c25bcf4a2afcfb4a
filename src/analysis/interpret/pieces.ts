// Cuts the match of a rule with `split` into pieces, by running its tagger (see automata/taggers).

import { taggersOf } from '../../automata/taggers/construction.js';
import type { Step, TaggerState } from '../../automata/taggers/tagger.js';
import type { Action } from '../../grammar/action.js';
import { fixedProbesOf } from '../../grammar/probes.js';
import { actionUpTo, type Tag } from '../../grammar/split.js';
import type { Range } from './apply.js';
import type { Text } from './delimiters.js';

/** The text of a group or of a stretch outside the groups, as its end and what is done with it. */
export interface Piece {
  readonly action: Action;
  readonly end: number;
}

/**
 * The pieces of a match, of which the last has the rule's change of mode. The first begins at
 * `start`, which is before the match if `more` has kept text.
 */
export function piecesOf(text: Text, action: Action, start: number, match: Range<number>): Piece[] {
  if (action.split === undefined) return [{ action, end: match.end }];
  const { tags } = text.grammar.splits![action.split];
  const places = placesOfTags(text, action.split, match);
  const pieces: Piece[] = [];
  for (const [number, tag] of [...tags, {} as Tag].entries()) {
    const end = number < tags.length ? places[number] : match.end;
    const isEmptyStretch = tag.kind === undefined && end === (pieces.at(-1)?.end ?? start);
    if (end !== undefined && !isEmptyStretch) pieces.push({ action: actionUpTo(tag, action), end });
  }
  const last = pieces.pop()!;
  return [...pieces, { ...last, action: { ...last.action, change: action.change } }];
}

function placesOfTags(
  { grammar, match, codes }: Text,
  split: number,
  { start, end }: Range<number>,
): (number | undefined)[] {
  const { states, alphabet } = taggersOf(grammar)[split];
  const { assertions } = fixedProbesOf(grammar).splits[split];
  const registers: (number | undefined)[] = [];
  for (let at = start, id: number | undefined = 0; id !== undefined; at++) {
    const { next, last }: TaggerState = states[id];
    let step: Step = (at < end ? next[alphabet.symbolOf(codes[at])] : last)!;
    while ('assertion' in step) {
      step = step.next[Number(match.probe(assertions[step.assertion], at) !== undefined)];
    }
    for (const { to, from } of step.writes)
      registers[to] = from === undefined ? at : registers[from];
    id = step.to;
  }
  return registers;
}
