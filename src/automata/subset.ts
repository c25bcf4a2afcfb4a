// The subset construction, which turns the NFA into a DFA. A DFA state stands for a kernel: the NFA
// states that the last character led to. For `ab|ac`, the kernel after "a" has two members, one that
// waits for "b" and one that waits for "c".
//
// Where the closure of a kernel (see closure.ts) depends on assertions, the kernel becomes a small
// decision tree: lookaheads first, then the next character, then trailing contexts, and last the
// states that read. The character behind is known from the move, so only a start has to look back.

import type { Limits } from '../grammar/limits.js';
import { type CodeSet, contains, UNIVERSE } from '../pattern/code-set.js';
import { Alphabet } from './alphabet.js';
import { BudgetExceeded, WORK_PER_STATE } from './budget.js';
import { type Close, type Closure, closureFinder } from './closure.js';
import { DEAD, type Dfa, type DfaState, NO_RULE } from './dfa.js';
import type { Nfa } from './nfa.js';

/** A DFA in which each accepting state names the rule that wins there. */
export interface SubsetDfa extends Dfa {
  /** The NFA states that each state stands for, before their closure. */
  readonly kernels: readonly (readonly number[])[];
}

export interface SubsetOptions {
  /** Lets a mode's start accept, as in the automaton of a language rather than of a lexer. */
  readonly allowEmpty?: boolean;
}

interface Subset {
  readonly kernel: readonly number[];
  /** A symbol that lookbehind can't tell from the one just read. */
  readonly behind: number;
  /**
   * An `opening` subset starts a token, and may not accept since no token is empty. A `shortest`
   * one belongs to a lookahead, and stops as soon as it accepts. All others are `longest`.
   */
  readonly role: 'opening' | 'longest' | 'shortest';
}

const LARGE_KERNEL = 64;

/** Whether each lookahead asked so far matches, by its probe. */
type Answers = ReadonlyMap<number, boolean>;

export function determinise(nfa: Nfa, limits: Limits, options: SubsetOptions = {}): SubsetDfa {
  return new Construction(nfa, limits).run(options.allowEmpty ? 'longest' : 'opening');
}

class Construction {
  private readonly states: DfaState[] = [];
  private readonly kernels: (readonly number[])[] = [];
  private readonly idOf = new Map<string, number>();
  private readonly pending: { id: number; subset: Subset; answers: Answers }[] = [];
  private readonly symbolsOf = new Map<CodeSet, number[]>();
  private readonly alphabet: Alphabet;
  private readonly close: Close;
  /** For each side and symbol, the first symbol that assertions on that side treat alike. */
  private readonly alike: Record<'ahead' | 'behind', number[]>;
  private work = 0;

  constructor(
    private readonly nfa: Nfa,
    private readonly limits: Limits,
  ) {
    const sets = nfa.states.flatMap((state) => ('set' in state ? [state.set] : []));
    this.alphabet = Alphabet.separating(sets, UNIVERSE[nfa.encoding]);
    this.close = closureFinder(nfa);
    this.alike = { ahead: this.groupSymbols('ahead'), behind: this.groupSymbols('behind') };
  }

  run(opening: Subset['role']): SubsetDfa {
    const starts = this.nfa.starts.map((start) => this.addStart(start, opening));
    const probes = this.nfa.probes.map(({ start, longest }) =>
      this.addStart(start, longest ? 'longest' : 'shortest'),
    );
    for (const { id, subset, answers } of this.pending) {
      this.states[id] = this.expand(subset, answers);
    }
    return { alphabet: this.alphabet, states: this.states, starts, probes, kernels: this.kernels };
  }

  private groupSymbols(side: 'ahead' | 'behind'): number[] {
    const asserted = this.nfa.states.flatMap((state) =>
      state.type === 'neighbour' && state.side === side ? [state.set] : [],
    );
    const sets = [...new Set(asserted)];
    const firstWith = new Map<string, number>();
    return Array.from({ length: this.alphabet.edge + 1 }, (_, symbol) => {
      const signature = sets.map((set) => Number(this.isIn(set, symbol))).join('');
      if (!firstWith.has(signature)) firstWith.set(signature, symbol);
      return firstWith.get(signature)!;
    });
  }

  private isIn(set: CodeSet, symbol: number): boolean {
    return symbol !== this.alphabet.edge && contains(set, this.alphabet.classes[symbol][0][0]);
  }

  private addStart(start: number, role: Subset['role']): number {
    const kernel = [start];
    const next = Int32Array.from(this.alike.behind, (behind) =>
      this.intern({ kernel, behind, role }),
    );
    return next.every((id) => id === next[0])
      ? next[0]
      : this.add({ type: 'behind', next }, kernel);
  }

  private intern(subset: Subset): number {
    const key = `${subset.role[0]}${subset.behind}:${subset.kernel.join()}`;
    if (!this.idOf.has(key)) this.idOf.set(key, this.schedule(subset, new Map()));
    return this.idOf.get(key)!;
  }

  private schedule(subset: Subset, answers: Answers): number {
    const id = this.add(UNEXPANDED, subset.kernel);
    this.pending.push({ id, subset, answers });
    return id;
  }

  private add(state: DfaState, kernel: readonly number[]): number {
    this.kernels.push(kernel);
    if (this.states.length >= this.limits.states) {
      this.giveUp(`takes the DFA past ${this.limits.states} states`);
    }
    return this.states.push(state) - 1;
  }

  private expand(subset: Subset, answers: Answers): DfaState {
    const closures = this.closeAll(subset, answers);
    if (typeof closures === 'number') {
      const next = Int32Array.from([false, true], (answer) =>
        this.schedule(subset, new Map([...answers, [closures, answer]])),
      );
      return { type: 'lookahead', probe: closures, next };
    }

    const moves = this.move(subset, closures);
    const outcomes = new Map<string, Closure>();
    const outcomeOf = new Map<Closure, string>();
    for (const closure of new Set(closures)) {
      const key =
        subset.role === 'opening' ? '' : JSON.stringify([closure.accept, closure.contexts]);
      outcomes.set(key, closure);
      outcomeOf.set(closure, key);
    }
    if (outcomes.size === 1) return this.offerAndRead(subset, closures[0], moves);

    const branches = new Map<string, number>();
    for (const [key, closure] of outcomes) {
      branches.set(key, this.add(this.offerAndRead(subset, closure, moves), subset.kernel));
    }
    const next = Int32Array.from(closures, (closure) => branches.get(outcomeOf.get(closure)!)!);
    return { type: 'ahead', next };
  }

  /** The closure for each symbol that may come next, or a probe that has to be answered first. */
  private closeAll({ kernel, behind }: Subset, answers: Answers): Closure[] | number {
    const closures: Closure[] = [];
    let unanswered: number | undefined;
    let looksAhead = false;
    for (const [ahead, alike] of this.alike.ahead.entries()) {
      if (ahead > 0 && (alike !== ahead || !looksAhead)) {
        closures.push(closures[looksAhead ? alike : 0]);
        continue;
      }
      const closure = this.close(kernel, {
        sees: ({ side, set }) => {
          looksAhead ||= side === 'ahead';
          return this.isIn(set, side === 'ahead' ? ahead : behind);
        },
        probeMatches: (probe) => {
          if (!answers.has(probe)) unanswered ??= probe;
          return answers.get(probe) ?? false;
        },
      });
      this.spend(closure.members.length);
      if (unanswered !== undefined) return unanswered;
      closures.push(closure);
    }
    return closures;
  }

  private move(subset: Subset, closures: readonly Closure[]): Int32Array {
    const targets = new Array<number[] | undefined>(this.alphabet.size).fill(undefined);
    for (const closure of new Set(closures)) {
      for (const id of closure.members) {
        const state = this.nfa.states[id];
        if (state.type !== 'set') continue;
        const symbols = this.symbolsIn(state.set);
        this.spend(symbols.length);
        for (const symbol of symbols) {
          if (closures[symbol] === closure) (targets[symbol] ??= []).push(state.next);
        }
      }
    }
    this.spend(targets.length);
    const role = subset.role === 'opening' ? 'longest' : subset.role;
    const { behind } = this.alike;
    const moves = new Int32Array(targets.length).fill(DEAD);
    targets.forEach((kernel, symbol) => {
      if (!kernel) return;
      // In a large alphabet, most symbols lead where their neighbour does.
      const isRepeat =
        behind[symbol] === behind[symbol - 1] && areEqual(kernel, targets[symbol - 1]);
      moves[symbol] = isRepeat
        ? moves[symbol - 1]
        : this.intern({ kernel: this.normalise(kernel), behind: behind[symbol], role });
    });
    return moves;
  }

  private offerAndRead({ kernel, role }: Subset, closure: Closure, moves: Int32Array): DfaState {
    if (role === 'opening') return { type: 'read', accept: NO_RULE, next: moves };
    const { accept, contexts } = closure;
    const next = role === 'shortest' && accept !== NO_RULE ? moves.map(() => DEAD) : moves;
    let state: DfaState = { type: 'read', accept, next };
    for (const context of contexts) {
      state = { type: 'context', ...context, next: Int32Array.of(this.add(state, kernel)) };
    }
    return state;
  }

  /** Sorts by rule, and within a rule too unless its order means something. */
  private normalise(kernel: number[]): number[] {
    const { owners, ordered } = this.nfa;
    if (kernel.length < LARGE_KERNEL || kernel.some((id) => ordered[id])) {
      return [...new Set(kernel)].sort((a, b) => owners[a] - owners[b] || (ordered[a] ? 0 : a - b));
    }
    // States are numbered rule by rule, and a large typed array sorts many times faster.
    return Array.from(new Int32Array(kernel).sort()).filter((id, i, all) => id !== all[i - 1]);
  }

  private symbolsIn(set: CodeSet): number[] {
    if (!this.symbolsOf.has(set)) {
      this.spend(this.alphabet.size);
      this.symbolsOf.set(set, this.alphabet.symbolsIn(set));
    }
    return this.symbolsOf.get(set)!;
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > this.limits.states * WORK_PER_STATE) {
      this.giveUp(`makes DFA states too large for a budget of ${this.limits.states} states`);
    }
  }

  /**
   * Throws, and blames the rule that most likely caused the growth: the one whose NFA states appear
   * in the most different combinations among the latest kernels.
   */
  private giveUp(message: string): never {
    const forms = new Map<number, Set<number>>();
    for (const kernel of this.kernels.slice(-1000)) {
      const hashes = new Map<number, number>();
      for (const id of kernel) {
        const rule = this.nfa.owners[id];
        hashes.set(rule, (Math.imul(hashes.get(rule) ?? 1, 0x01000193) + id) | 0);
      }
      for (const [rule, hash] of hashes) forms.set(rule, (forms.get(rule) ?? new Set()).add(hash));
    }
    forms.delete(NO_RULE);
    const [worst] = [...forms].sort((a, b) => b[1].size - a[1].size);
    throw new BudgetExceeded('states', worst?.[0] ?? NO_RULE, message);
  }
}

function areEqual(left: readonly number[], right: readonly number[] = []): boolean {
  return left.length === right.length && left.every((id, index) => id === right[index]);
}

const UNEXPANDED: DfaState = { type: 'read', accept: NO_RULE, next: new Int32Array() };
