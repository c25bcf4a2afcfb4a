// A guard is a lookahead that is answered along the way, in place of being run ahead as a probe.
//
// In `(?!-->)[^]`, a thread that meets the lookahead goes on at once, and takes with it a state of
// the DFA for `-->`. Each character moves both. If that DFA dies, the guard is dropped; if it
// accepts, the thread is. So the lookahead becomes a few ordinary states, which every layout runs at
// full speed. outlook.ts has the cases in which the answer can't wait.

import { UNGUARDED } from '../closure.js';
import { DEAD, type DfaState, NO_RULE } from '../dfa.js';

/** Twice the number of a state in a lookahead's DFA, plus 1 if the lookahead is negated. */
export type Guard = number;

export const guardOf = (state: number, negated: boolean): Guard => 2 * state + Number(negated);
export const stateOfGuard = (guard: Guard): number => guard >> 1;
export const isNegated = (guard: Guard): boolean => (guard & 1) === 1;

/** What the next character does to a lookahead, if it does not just lead to another state. */
export const FAILS = DEAD;
export const MATCHES = -2;
/** The lookahead has to run a probe of its own here, which a guard can't. */
export const STUCK = -3;

/** What guards need of the DFA that is being built. */
export interface GuardedDfa {
  /** The number of symbols, the one for the edge of the input included. */
  readonly symbols: number;
  /** Builds the state first, if that has yet to be done. */
  stateAt(id: number): DfaState;
  /** Reports that one more set of guards is kept. */
  keep(guards: readonly Guard[]): void;
}

/** Numbers the sets of guards, and knows how each guard moves. */
export class Guards {
  private readonly sets: (readonly Guard[])[] = [[]];
  private readonly numberOf = new Map([['', UNGUARDED]]);
  private readonly rows = new Map<number, Int32Array>();

  constructor(private readonly dfa: GuardedDfa) {}

  membersOf(set: number): readonly Guard[] {
    return this.sets[set];
  }

  setOf(guards: readonly Guard[]): number {
    const sorted = [...new Set(guards)].sort((a, b) => a - b);
    const key = sorted.join();
    if (!this.numberOf.has(key)) {
      this.dfa.keep(sorted);
      this.numberOf.set(key, this.sets.push(sorted) - 1);
    }
    return this.numberOf.get(key)!;
  }

  isSubset(inner: number, outer: number): boolean {
    return inner === outer || this.sets[inner].every((guard) => this.sets[outer].includes(guard));
  }

  /** For each symbol, what it does to a lookahead in this state: a state, FAILS, MATCHES or STUCK. */
  rowOf(id: number): Int32Array {
    let row = this.rows.get(id);
    if (!row) {
      row = new Int32Array(this.dfa.symbols).map((_, symbol) => this.step(id, symbol));
      this.rows.set(id, row);
    }
    return row;
  }

  private step(id: number, symbol: number): number {
    let state = this.dfa.stateAt(id);
    while (state.type === 'ahead') state = this.dfa.stateAt(state.next[symbol]);
    if (state.type !== 'read') return STUCK;
    if (accepts(state)) return MATCHES;
    const next = state.next[symbol] ?? FAILS;
    return next !== FAILS && accepts(this.dfa.stateAt(next)) ? MATCHES : next;
  }
}

function accepts(state: DfaState): boolean {
  return state.type === 'read' && state.accept !== NO_RULE;
}
