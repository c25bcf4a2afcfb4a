// The blocks in which a run ends, once a byte leads nowhere. It backs up to its last match, or fails
// if it has passed none. Mostly that match is known at compile time: with rules for `1` and `1e5`,
// the state after `1e` backs up by one byte. Otherwise the run notes its last accepted position on
// the way.

import { type Backup, findBackups, findLastMatches } from '../../automata/backups.js';
import { NO_RULE, reachable } from '../../automata/dfa.js';
import type { Automaton } from '../automaton.js';
import type { BlockId, Reason, Step } from './blocks.js';
import { among } from './branching.js';
import { BlockGraph } from './graph.js';

/**
 * A run that has read more than this in vain is left to the general run, whose memo keeps such
 * reading linear. It is the spacing of the memo's checkpoints.
 */
const MAX_IN_VAIN = 32;

/** The backup of a run that has read nothing yet. */
export const NO_MATCH_YET: Backup = { accept: NO_RULE, distance: 0 };

/** The states of a run, and where it goes when it ends. */
export interface Outcomes {
  /** The states in which it may begin. */
  readonly roots: readonly number[];
  /** The states that have blocks. */
  readonly states: readonly number[];
  /** Whether any match will do, as for a lookahead. Then `states` has no accepting ones. */
  readonly endsAtFirstMatch?: boolean;
  /** The block for a match that ends at the address, which is before `stop`. */
  matched(rule: number): BlockId;
  /** The block for a run with no match. The address is where it died, and may be past `stop`. */
  failed(): BlockId;
}

export class Endings {
  /** For each state, the match to back up to if the run ends there, where that is always the same. */
  readonly backups: readonly (Backup | undefined)[];
  /** For each other state, the rules that it may back up to. */
  private readonly lastMatches: ReadonlyMap<number, ReadonlySet<number>>;
  /** The states from which the run may come to need its last accepted position. */
  private readonly needy = new Set<number>();

  constructor(
    { dfa, view }: Automaton,
    private readonly graph: BlockGraph,
    private readonly run: Outcomes,
  ) {
    const { roots, states, endsAtFirstMatch } = run;
    this.backups = findBackups(dfa, view, roots, new Set(states));
    this.lastMatches = findLastMatches(dfa, this.backups, endsAtFirstMatch ? [] : states);
    const hasNoBackup = (id: number): boolean => this.lastMatches.has(id);
    for (const id of this.lastMatches.keys()) {
      const ahead = reachable(dfa.states, [id], hasNoBackup);
      if (ahead.some((it) => this.lastMatches.get(it)!.size > 0)) this.needy.add(id);
    }
  }

  /** Ends a run that can't go on from a state. `backup` is given if the path here determines it. */
  die(id: number, backup = this.backups[id]): BlockId {
    const { graph, run } = this;
    if (!backup) return this.backToAccepted(id);
    const { accept, distance } = backup;
    if (accept === NO_RULE) return run.failed();
    const steps: Step[] = distance > 0 ? [{ type: 'back up', to: distance }] : [];
    return graph.beforeStop(graph.run(steps, run.matched(accept)));
  }

  /**
   * Goes on to `next`, which leads to the state `id`. If the backup from there on depends on the way,
   * the backup of this way is first noted as the last accepted position.
   */
  noteOnTheWay(backup: Backup | undefined, id: number, next: BlockId): BlockId {
    if (!backup || !this.needy.has(id)) return next;
    const { accept, distance } = backup;
    if (accept === NO_RULE) return this.graph.run(this.forget(id), next);
    return this.graph.run([{ type: 'note accepted', rule: accept, distance }], next);
  }

  /** Discards the last accepted position in a state, so that backing up is left to the general run. */
  forget(id: number): Step[] {
    return this.needy.has(id) ? [{ type: 'forget accepted' }] : [];
  }

  private backToAccepted(id: number): BlockId {
    const { graph, run } = this;
    const [first, ...others] = this.lastMatches.get(id) ?? [];
    if (first === undefined) return unlessFar(graph, 'beginning', 'no match', run.failed());
    const backUp = graph.add({
      steps: [{ type: 'back up', to: 'accepted' }],
      branches: others.map((rule) => ({
        test: among('accepted rule', [rule]),
        target: run.matched(rule),
      })),
      next: run.matched(first),
    });
    return graph.beforeStop(unlessFar(graph, 'accepted', 'long backup', backUp));
  }
}

/** Goes on to `next`, unless all that the run has read since a place is too much to read in vain. */
export function unlessFar(
  graph: BlockGraph,
  from: 'beginning' | 'accepted',
  reason: Reason,
  next: BlockId,
): BlockId {
  return graph.unless({ type: 'far', from, distance: MAX_IN_VAIN }, reason, next);
}
