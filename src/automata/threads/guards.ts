// A guard is a lookahead that is checked while the match goes on, as in a product construction. The
// alternative is a probe, which stops the match and reads ahead each time the lexer gets there.
//
// In `(?!-->)[^]`, a thread that meets the lookahead continues at once, and carries a state of the
// DFA for `-->` with it. Each character advances both. If that DFA dies, the lookahead holds and the
// guard is dropped; if it accepts, the thread is dropped. Until then the guard is open. So the
// lookahead turns into a few ordinary DFA states, which every layout runs at full speed.
//
// assumptions.ts and guard-budget.ts have the cases in which a probe is needed after all.

import { UNGUARDED } from '../closure.js';
import { DEAD, type DfaState, NO_RULE } from '../dfa.js';

/** Twice the number of a state in a lookahead's DFA, plus 1 if the lookahead is negated. */
export type Guard = number;

export const guardOf = (state: number, negated: boolean): Guard => 2 * state + Number(negated);
export const stateOfGuard = (guard: Guard): number => guard >> 1;
export const isNegated = (guard: Guard): boolean => (guard & 1) === 1;

/**
 * What the next character can do to a lookahead, other than take it to another state. These stand
 * in place of states in the rows of `Guards.rowOf`, and nowhere else.
 */
export const Outcome = {
  fails: DEAD,
  matches: -2,
  /** A lookahead nested in this one needs a probe here, and a guard can't run one. */
  needsProbe: -3,
} as const;

/** What guards need of the DFA that is being built. */
export interface GuardedDfa {
  /** The number of symbols, the one for the edge of the input included. */
  readonly symbols: number;
  /** Returns a state, and builds it first if it has not been built yet. */
  stateAt(id: number): DfaState;
  /** Charges the budgets for a new set of guards. */
  charge(guards: readonly Guard[]): void;
}

/** Gives each distinct set of guards a number, and computes the transitions of a guard. */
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
      this.dfa.charge(sorted);
      this.numberOf.set(key, this.sets.push(sorted) - 1);
    }
    return this.numberOf.get(key)!;
  }

  isSubset(inner: number, outer: number): boolean {
    return inner === outer || this.sets[inner].every((guard) => this.sets[outer].includes(guard));
  }

  /** For each symbol, the state that it takes a lookahead to from this one, or an `Outcome`. */
  rowOf(id: number): Int32Array {
    let row = this.rows.get(id);
    if (!row) {
      row = new Int32Array(this.dfa.symbols).map((_, symbol) => this.transition(id, symbol));
      this.rows.set(id, row);
    }
    return row;
  }

  private transition(id: number, symbol: number): number {
    let state = this.dfa.stateAt(id);
    while (state.type === 'ahead') state = this.dfa.stateAt(state.next[symbol]);
    if (state.type !== 'read') return Outcome.needsProbe;
    if (accepts(state)) return Outcome.matches;
    const next = state.next[symbol] ?? Outcome.fails;
    return next !== Outcome.fails && accepts(this.dfa.stateAt(next)) ? Outcome.matches : next;
  }
}

function accepts(state: DfaState): boolean {
  return state.type === 'read' && state.accept !== NO_RULE;
}
