// When the DFA dies in a state that accepts nothing, the lexer backs up to its last match. A state's
// backup says where that match is, if that is the same however the state was reached. Most backing
// up is of this kind (`1e` to `1`, `..` to `.`), and then the module need save nothing as it goes.

import { type ByteView, FIRST_NON_ASCII } from './bytes.js';
import { type Dfa, forEachRun, NO_RULE, successors } from './dfa.js';

/**
 * The last match was of the rule `accept`, and ended `distance` bytes ago. With NO_RULE there was
 * none, and the run began that many bytes ago.
 */
export interface Backup {
  readonly accept: number;
  readonly distance: number;
}

/**
 * The backup of each state, or undefined where it depends on the path to the state. Only the paths
 * from `roots` that stay among `ids` count.
 */
export function findBackups(
  { states }: Dfa,
  view: ByteView,
  roots: readonly number[],
  ids: ReadonlySet<number>,
): (Backup | undefined)[] {
  const backups = new Map<number, Backup | undefined>();
  const changed: number[] = [];
  const arrive = (id: number, backup: Backup | undefined): void => {
    if (!ids.has(id)) return;
    const state = states[id];
    if (state.type === 'read' && state.accept !== NO_RULE) {
      backup = { accept: state.accept, distance: 0 };
    }
    if (backups.has(id)) {
      const known = backups.get(id);
      if (!known || (known.accept === backup?.accept && known.distance === backup.distance)) return;
      backup = undefined;
    }
    backups.set(id, backup);
    changed.push(id);
  };

  const multibyte = new Set(
    view.singleByteSymbols.length === FIRST_NON_ASCII ? view.multibyteSymbols : [],
  );
  const hasMultibyte = (first: number, end: number): boolean => {
    while (first < end && !multibyte.has(first)) first++;
    return first < end;
  };
  for (const root of roots) arrive(root, { accept: NO_RULE, distance: 0 });
  for (const id of changed) {
    const here = backups.get(id);
    const further = here && { accept: here.accept, distance: here.distance + 1 };
    forEachRun(states[id].next, (target, first, end) => {
      if (states[id].type !== 'read') arrive(target, here);
      else arrive(target, hasMultibyte(first, end) ? undefined : further);
    });
  }
  return states.map((_, id) => backups.get(id));
}

/**
 * For each of the states `ids` that has no backup, the rules whose match may be the last one on the
 * way there. Only ways through `ids` count.
 */
export function findLastMatches(
  { states }: Dfa,
  backups: readonly (Backup | undefined)[],
  ids: readonly number[],
): Map<number, Set<number>> {
  const last = new Map(ids.filter((id) => !backups[id]).map((id) => [id, new Set<number>()]));
  const targets = new Map(ids.map((id) => [id, successors(states[id])]));
  for (const id of ids) {
    const accept = backups[id]?.accept ?? NO_RULE;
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
