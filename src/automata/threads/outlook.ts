// What the subset construction assumes while it computes one closure: the character behind, the next
// character, and the answers of the probes that have been run here.
//
// An outlook notes what the closure asked about the next character, since the same closure serves
// every character that would give the same answers. It also notes the first probe that the closure
// can't do without. That happens if a thread accepts while one of its guards (see guards.ts) is open:
// after the "a" of `a(?=bc)`, a "b" settles nothing, and the offer has to be made here or never.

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
import {
  FAILS,
  type Guard,
  guardOf,
  type Guards,
  isNegated,
  MATCHES,
  stateOfGuard,
  STUCK,
} from './guards.js';

/** What the outlooks of one construction share. */
export interface Landscape {
  readonly nfa: Nfa;
  readonly guards: Guards;
  /** For each symbol, 1 if it is in the set and 0 if not. */
  rowOf(set: CodeSet): Int32Array;
  /** The DFA state in which a probe of the NFA begins, after the symbol `behind`. */
  startOf(probe: number, behind: number): number;
  /** Whether a lookahead in this DFA state may be carried past the next character. */
  mayWait(state: number): boolean;
  /** Whether an NFA state leads to an accepting one, with no character or assertion on the way. */
  isAtEnd(state: number): boolean;
}

/** Whether each probe that has been run here matched, by the DFA state in which it began. */
export type Answers = ReadonlyMap<number, boolean>;

export interface Place {
  readonly opening: boolean;
  readonly behind: number;
  readonly answers: Answers;
}

export class Outlook implements Surroundings {
  readonly opening: boolean;
  /** The rows in which the next character was looked up. */
  readonly consulted = new Set<Int32Array>();
  /** The DFA state from which a probe has to be run. If there is one, the closure is void. */
  question?: number;

  constructor(
    private readonly landscape: Landscape,
    private readonly place: Place,
    private readonly ahead: number,
  ) {
    this.opening = place.opening;
  }

  /** Drops the guards of a kernel that are settled here, and the threads that those refute. */
  settle(kernel: readonly number[]): readonly number[] {
    const { nfa, guards } = this.landscape;
    if (!hasGuards(nfa, kernel)) return kernel;
    return kernel.flatMap((thread) => {
      const open = this.openAmong(guards.membersOf(guardsOf(nfa, thread)));
      return open === REFUTED ? [] : threadOf(nfa, stateOf(nfa, thread), open);
    });
  }

  sees({ side, set }: Neighbour): boolean {
    const row = this.landscape.rowOf(set);
    return (side === 'ahead' ? this.consult(row) : row[this.place.behind]) === 1;
  }

  pass({ probe, negated }: Lookahead, guards: number): number {
    const guard = guardOf(this.landscape.startOf(probe, this.place.behind), negated);
    return this.openAmong([...this.landscape.guards.membersOf(guards), guard]);
  }

  confirms(thread: number, preferred: readonly number[]): boolean {
    const { nfa, guards } = this.landscape;
    const [first] = guards.membersOf(guardsOf(nfa, thread));
    if (!this.isSuperseded(thread, preferred)) this.question ??= stateOfGuard(first);
    return false;
  }

  /** What a set of open guards becomes once the next character is read. */
  advance(set: number): number {
    if (set === UNGUARDED) return set;
    const { guards } = this.landscape;
    const step = (guard: Guard): Guard =>
      guardOf(guards.rowOf(stateOfGuard(guard))[this.ahead], isNegated(guard));
    return guards.setOf(guards.membersOf(set).map(step));
  }

  /**
   * Whether the offer of a guarded thread can be left out, because a longer one is sure to follow
   * whenever its guards hold. So `(?!if\b)\w+` needs no probe after the "i" of "if": the next letter
   * gives a longer match under the same guard.
   */
  private isSuperseded(offerer: number, preferred: readonly number[]): boolean {
    const { nfa, guards, rowOf, isAtEnd } = this.landscape;
    const rule = nfa.owners[stateOf(nfa, offerer)];
    const assumed = this.advance(guardsOf(nfa, offerer));
    for (let index = preferred.length; index--;) {
      const id = stateOf(nfa, preferred[index]);
      if (nfa.owners[id] !== rule) break;
      const state = nfa.states[id];
      if (state.type !== 'set' || !isAtEnd(state.next) || !this.consult(rowOf(state.set))) continue;
      if (guards.isSubset(this.advance(guardsOf(nfa, preferred[index])), assumed)) return true;
    }
    return false;
  }

  /** The set of those guards that the next character leaves open, or REFUTED if one fails. */
  private openAmong(all: readonly Guard[]): number {
    const open: Guard[] = [];
    let urgent: number | undefined;
    for (const guard of all) {
      const state = stateOfGuard(guard);
      const outcome = this.outcomeOf(state);
      if (outcome === (isNegated(guard) ? MATCHES : FAILS)) return REFUTED;
      if (outcome === MATCHES || outcome === FAILS) continue;
      if (outcome === STUCK || !this.landscape.mayWait(state)) urgent ??= state;
      open.push(guard);
    }
    this.question ??= urgent;
    // With a question the closure is void, and the sooner it ends the better.
    return this.question === undefined ? this.landscape.guards.setOf(open) : REFUTED;
  }

  private outcomeOf(state: number): number {
    const answer = this.place.answers.get(state);
    if (answer !== undefined) return answer ? MATCHES : FAILS;
    return this.consult(this.landscape.guards.rowOf(state));
  }

  private consult(row: Int32Array): number {
    this.consulted.add(row);
    return row[this.ahead];
  }
}
