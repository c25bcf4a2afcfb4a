// Answers the assertions that the subset construction meets while it computes one closure.
//
// The answers depend on text that is unknown at compile time. So the construction assumes a previous
// symbol, a next symbol and the results of any probes, and computes a closure for each case. Besides
// answering, `Assumptions` records two things:
//
// - What was asked about the next symbol. Every symbol that gives the same answers has the same
//   closure, so there are far fewer cases than symbols.
// - The first probe whose result is needed but was not assumed. A lookahead is normally carried
//   along as a guard (see guards.ts), but that is too late for a thread that accepts now. After the
//   "a" of `a(?=bc)`, a "b" does not decide the lookahead, yet the match must be offered here.

import type { CodeSet } from '../../pattern/code-set.js';
import type { Neighbour } from '../../pattern/pattern.js';
import {
  guardsOf,
  hasGuards,
  REFUTED,
  stateOf,
  type Surroundings,
  threadOf,
  UNGUARDED,
} from '../closure.js';
import type { Lookahead, Nfa } from '../nfa.js';
import { type Guard, guardOf, type Guards, isNegated, Outcome, stateOfGuard } from './guards.js';

/** What `Assumptions` needs from the subset construction that is under way. */
export interface ConstructionView {
  readonly nfa: Nfa;
  readonly guards: Guards;
  /** For each symbol, 1 if it is in the set and 0 if not. */
  rowOf(set: CodeSet): Int32Array;
  /** The DFA state in which a probe of the NFA begins, if the previous symbol is `behind`. */
  startOf(probe: number, behind: number): number;
  /** Whether a lookahead in this DFA state may stay open past the next character, as a guard. */
  allowsGuard(state: number): boolean;
  /** Whether empty moves alone lead from an NFA state to an accepting one. */
  reachesAccept(state: number): boolean;
}

/** Whether each probe that was run at this position matched, by its first DFA state. */
export type ProbeResults = ReadonlyMap<number, boolean>;

/** What is known about a position before the next symbol is looked at. */
export interface Known {
  readonly atTokenStart: boolean;
  /** The previous symbol. */
  readonly behind: number;
  readonly probeResults: ProbeResults;
}

export class Assumptions implements Surroundings {
  readonly atTokenStart: boolean;
  /** The tables, indexed by symbol, in which the next symbol was looked up. */
  readonly consulted = new Set<Int32Array>();
  /**
   * The start state of a probe that must be run first. If this is set, the closure is
   * incomplete and must not be used.
   */
  neededProbe?: number;

  constructor(
    private readonly construction: ConstructionView,
    private readonly known: Known,
    /** The next symbol. */
    private readonly ahead: number,
  ) {
    this.atTokenStart = known.atTokenStart;
  }

  /** Drops the guards of a kernel that are now known to hold, and the threads whose guards fail. */
  resolveGuards(kernel: readonly number[]): readonly number[] {
    const { nfa, guards } = this.construction;
    if (!hasGuards(nfa, kernel)) return kernel;
    return kernel.flatMap((thread) => {
      const open = this.openAmong(guards.membersOf(guardsOf(nfa, thread)));
      return open === REFUTED ? [] : threadOf(nfa, stateOf(nfa, thread), open);
    });
  }

  sees({ side, set }: Neighbour): boolean {
    const row = this.construction.rowOf(set);
    return (side === 'ahead' ? this.consult(row) : row[this.known.behind]) === 1;
  }

  pass({ probe, negated }: Lookahead, guards: number): number {
    const guard = guardOf(this.construction.startOf(probe, this.known.behind), negated);
    return this.openAmong([...this.construction.guards.membersOf(guards), guard]);
  }

  mayAccept(thread: number, preferred: readonly number[]): boolean {
    const { nfa, guards } = this.construction;
    const [first] = guards.membersOf(guardsOf(nfa, thread));
    if (!this.isSuperseded(thread, preferred)) this.neededProbe ??= stateOfGuard(first);
    return false;
  }

  /** What a set of open guards becomes once the next character is read. */
  advance(set: number): number {
    if (set === UNGUARDED) return set;
    const { guards } = this.construction;
    const advanced = (guard: Guard): Guard =>
      guardOf(guards.rowOf(stateOfGuard(guard))[this.ahead], isNegated(guard));
    return guards.setOf(guards.membersOf(set).map(advanced));
  }

  /**
   * Whether a guarded thread's offer can be left out, because a longer match is sure to follow
   * whenever its guards hold. For example, `(?!if\b)\w+` needs no probe after the "i" of "if": the
   * next letter gives a longer match under the same guard.
   */
  private isSuperseded(accepting: number, preferred: readonly number[]): boolean {
    const { nfa, guards, rowOf, reachesAccept } = this.construction;
    const rule = nfa.owners[stateOf(nfa, accepting)];
    const assumed = this.advance(guardsOf(nfa, accepting));
    for (let index = preferred.length; index--;) {
      const id = stateOf(nfa, preferred[index]);
      if (nfa.owners[id] !== rule) break;
      const state = nfa.states[id];
      if (state.type !== 'set' || !reachesAccept(state.next) || !this.consult(rowOf(state.set)))
        continue;
      if (guards.isSubset(this.advance(guardsOf(nfa, preferred[index])), assumed)) return true;
    }
    return false;
  }

  /** The number of the set of those guards that stay open, or REFUTED if one of them fails. */
  private openAmong(all: readonly Guard[]): number {
    const open: Guard[] = [];
    let needed: number | undefined;
    for (const guard of all) {
      const state = stateOfGuard(guard);
      const outcome = this.outcomeOf(state);
      if (outcome === (isNegated(guard) ? Outcome.matches : Outcome.fails)) return REFUTED;
      if (outcome === Outcome.matches || outcome === Outcome.fails) continue;
      if (outcome === Outcome.needsProbe || !this.construction.allowsGuard(state)) needed ??= state;
      open.push(guard);
    }
    this.neededProbe ??= needed;
    // If a probe is needed, this closure will be thrown away, so the thread may as well end.
    return this.neededProbe === undefined ? this.construction.guards.setOf(open) : REFUTED;
  }

  private outcomeOf(state: number): number {
    const matched = this.known.probeResults.get(state);
    if (matched !== undefined) return matched ? Outcome.matches : Outcome.fails;
    return this.consult(this.construction.guards.rowOf(state));
  }

  private consult(row: Int32Array): number {
    this.consulted.add(row);
    return row[this.ahead];
  }
}
