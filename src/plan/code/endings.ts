// The blocks in which an attempt ends: it backs up to its last match, does what that rule's action
// says, and goes round for the next attempt. Whatever is rare is left to the general run, which
// begins the attempt again.

import { type Backup, findBackups, findLastMatches } from '../../automata/backups.js';
import { MAX_WIDTH } from '../../automata/bytes.js';
import { isLast, NO_RULE } from '../../automata/dfa.js';
import { takesMatch } from '../../grammar/action.js';
import type { Automaton } from '../automaton.js';
import { BYTES, SENTINEL } from '../loops.js';
import type { BlockId, Step } from './blocks.js';
import { among, type Targets } from './branching.js';
import type { BlockGraph } from './graph.js';
import { shortRuleOf } from './shortcuts.js';

/** Fewer kinds than this are not worth a table. */
const MIN_MERGED = 3;

/** Backing up any further is left to the general run, whose memo keeps that linear. */
const MAX_BACKUP = 32;

/** The backup of an attempt that has read nothing yet. */
export const NO_MATCH_YET: Backup = { accept: NO_RULE, distance: 0 };

export class Endings {
  /** For each state, the match to back up to if an attempt ends there, where that is always the same. */
  readonly backups: readonly (Backup | undefined)[];
  /** For each other state, the rules that it may back up to. Which one is noted on the way there. */
  private readonly lastMatches: ReadonlyMap<number, ReadonlySet<number>>;
  private readonly notesAccepted: boolean;
  /** Makes an error token of the attempt's first character, unless a fallback may take it. */
  private readonly unmatched: BlockId;

  /** `ids` are the states that have a block, and `matched` is the block that follows every match. */
  constructor(
    private readonly automaton: Automaton,
    private readonly graph: BlockGraph,
    ids: readonly number[],
    readonly matched: BlockId,
  ) {
    const { grammar, dfa, view } = automaton;
    this.backups = findBackups(dfa, view);
    this.lastMatches = findLastMatches(dfa, this.backups, ids);
    this.notesAccepted = [...this.lastMatches.values()].some((rules) => rules.size > 0);
    this.unmatched = grammar.fallbacks.length > 0 ? graph.leave('fallback') : this.error();
  }

  /** Ends an attempt that can't go on from a state. The way there may have told its `backup`. */
  die(id: number, backup = this.backups[id]): BlockId {
    if (!backup) return this.backToAccepted(id);
    const { accept, distance } = backup;
    if (accept === NO_RULE) return this.unmatched;
    return this.graph.beforeStop(this.accept(accept, distance));
  }

  /**
   * Goes on to `next`, which leads to the state `id`. If the backup of that state depends on the way
   * there, the backup of this way is first noted as the last accepted position.
   */
  noteOnTheWay(backup: Backup | undefined, id: number, next: BlockId): BlockId {
    const isNeeded = this.notesAccepted && this.lastMatches.has(id) && !this.graph.leaves(next);
    if (!backup || !isNeeded) return next;
    const { accept, distance } = backup;
    const steps: Step[] =
      accept === NO_RULE ? this.forget() : [{ type: 'note accepted', rule: accept, distance }];
    return this.graph.add({ steps, next });
  }

  /** Discards the last accepted position, so that backing up is left to the general run. */
  forget(): Step[] {
    return this.notesAccepted ? [{ type: 'forget accepted' }] : [];
  }

  /**
   * Gives the bytes that each end a token, as brackets do, one target that is easier to predict.
   * `row` has the state that each byte leads to, and `targets` its block.
   */
  mergeLastSteps(row: readonly number[], targets: Targets): Targets {
    const { automaton, graph } = this;
    const { grammar, dfa, view } = automaton;
    const rules = row.map((id, byte) => {
      const isWhole = byte !== SENTINEL && byte < view.singleByteSymbols.length;
      const rule = isWhole ? shortRuleOf(id, automaton) : NO_RULE;
      if (rule === NO_RULE || !isLast(dfa.states[id])) return NO_RULE;
      const { output, change } = grammar.rules[rule].action;
      // A push or a pop would take a branch of its own after all.
      const usesStack = change?.pop || change?.push !== undefined;
      return output === 'token' && !usesStack ? rule : NO_RULE;
    });
    const kinds = rules.flatMap((rule) => grammar.rules[rule]?.action.kind ?? []);
    if (new Set(kinds).size < MIN_MERGED) return targets;

    const step = graph.add({
      steps: [{ type: 'advance', over: 'byte' }],
      next: graph.beforeStop(this.finish([{ type: 'act by byte', rules }])),
    });
    return targets.map((target, byte) => (rules[byte] === NO_RULE ? target : step));
  }

  private backToAccepted(id: number): BlockId {
    const { graph } = this;
    const [first, ...others] = this.lastMatches.get(id) ?? [];
    if (first === undefined) return graph.leave('no match');
    const backUp = graph.add({
      steps: [{ type: 'back up', to: 'accepted' }],
      branches: others.map((rule) => ({
        test: among('accepted rule', [rule]),
        target: this.accept(rule, 0),
      })),
      next: this.accept(first, 0),
    });
    const isFar = { type: 'far from accepted', distance: MAX_BACKUP } as const;
    return graph.beforeStop(graph.unless(isFar, 'long backup', backUp));
  }

  /** Takes the match of a rule, which ended `distance` bytes before the address. */
  private accept(rule: number, distance: number): BlockId {
    const { action } = this.automaton.grammar.rules[rule];
    if (!takesMatch(action)) return this.graph.leave(action.cut ? 'cut' : 'closer', rule);
    const backUp: Step[] = distance > 0 ? [{ type: 'back up', to: distance }] : [];
    return this.finish([...backUp, { type: 'act', rule }]);
  }

  /**
   * Without stand-ins, a character past ASCII is left to the general run, since a call to the decoder
   * here would make the engine spill the processor's registers everywhere.
   */
  private error(): BlockId {
    const { graph } = this;
    const { standIns, singleByteSymbols } = this.automaton.view;
    const error = this.finish([
      { type: 'back up', to: 'beginning' },
      { type: 'advance', over: standIns.length > 0 ? 'character' : 'byte' },
      { type: 'act', rule: NO_RULE },
    ]);
    if (standIns.length > 0) return graph.beforeStop(error, MAX_WIDTH);
    const multibyte = BYTES.slice(singleByteSymbols.length);
    if (multibyte.length === 0) return graph.beforeStop(error, 1);
    return graph.unless(among('first byte', multibyte), 'multibyte', graph.beforeStop(error, 1));
  }

  private finish(steps: readonly Step[]): BlockId {
    return this.graph.add({ steps, next: this.matched });
  }
}
