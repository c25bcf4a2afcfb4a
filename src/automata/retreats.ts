// When the DFA dies in a state that accepts nothing, the lexer backs up to its last match. A state's
// retreat says where that match is, if that is the same however the state was reached. Most backing
// up is of this kind (`1e` to `1`, `..` to `.`), and then the module need save nothing as it goes.

import { type ByteView, FIRST_WIDE } from './bytes.js';
import { DEAD, type Dfa, forEachRun, NO_RULE, successors } from './dfa.js';

/**
 * The last match was of the rule `accept`, and ended `distance` bytes ago. With NO_RULE there was
 * none, and the attempt began that many bytes ago.
 */
export interface Retreat {
  readonly accept: number;
  readonly distance: number;
}

/** The retreat of each state, or undefined where it depends on the path to the state. */
export function findRetreats({ states, starts }: Dfa, view: ByteView): (Retreat | undefined)[] {
  const retreats = new Map<number, Retreat | undefined>();
  const changed: number[] = [];
  const arrive = (id: number, retreat: Retreat | undefined): void => {
    if (id === DEAD) return;
    const state = states[id];
    if (state.type === 'context') retreat = undefined;
    if (state.type === 'read' && state.accept !== NO_RULE) {
      retreat = { accept: state.accept, distance: 0 };
    }
    if (retreats.has(id)) {
      const known = retreats.get(id);
      if (!known || (known.accept === retreat?.accept && known.distance === retreat.distance))
        return;
      retreat = undefined;
    }
    retreats.set(id, retreat);
    changed.push(id);
  };

  const wide = new Set(view.narrowSymbols.length === FIRST_WIDE ? view.wideSymbols : []);
  const hasWide = (first: number, end: number): boolean => {
    while (first < end && !wide.has(first)) first++;
    return first < end;
  };
  for (const start of starts) arrive(start, { accept: NO_RULE, distance: 0 });
  for (const id of changed) {
    const here = retreats.get(id);
    const further = here && { accept: here.accept, distance: here.distance + 1 };
    forEachRun(states[id].next, (target, first, end) => {
      if (states[id].type !== 'read') arrive(target, here);
      else arrive(target, hasWide(first, end) ? undefined : further);
    });
  }
  return states.map((_, id) => retreats.get(id));
}

/**
 * For each of the states `ids` that has no retreat, the rules whose match may be the last one on the
 * way there. Only ways through `ids` count.
 */
export function findLastMatches(
  { states }: Dfa,
  retreats: readonly (Retreat | undefined)[],
  ids: readonly number[],
): Map<number, Set<number>> {
  const last = new Map(ids.filter((id) => !retreats[id]).map((id) => [id, new Set<number>()]));
  const targets = new Map(ids.map((id) => [id, successors(states[id])]));
  for (const id of ids) {
    const accept = retreats[id]?.accept ?? NO_RULE;
    if (accept === NO_RULE) continue;
    const pending = [...targets.get(id)!];
    for (const target of pending) {
      if (last.get(target)?.has(accept) !== false) continue;
      last.get(target)!.add(accept);
      pending.push(...targets.get(target)!);
    }
  }
  return last;
}
