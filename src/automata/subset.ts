// The subset construction, which turns the NFA into a DFA. Each DFA state stands for a kernel: the
// threads that the last character led to, before their closure is taken. (A thread is an NFA state
// with any lookaheads that are still undecided; see closure.ts.) For `ab|ac`, the kernel after "a"
// has two threads, one that waits for "b" and one that waits for "c".
//
// Without assertions, this is the textbook algorithm. With them, a kernel's closure depends on the
// surrounding text, and the kernel becomes a small decision tree of DFA states (see dfa.ts):
//
//   1. An `ahead` state branches on the next character, without consuming it.
//   2. `lookahead` states run the probes for the lookaheads that this character did not decide.
//   3. `context` states offer the matches of rules with trailing context.
//   4. A `read` state offers the ordinary match, and consumes the character.
//
// Any level that is not needed is left out. Lookbehind needs no level, because the previous character
// is known from the transition into the state. Only a start has to look back, with a `behind` state.
//
// The files in threads/ answer the assertions, compute the transitions and keep the subsets few.

import type { Limits } from '../grammar/limits.js';
import { Budget } from './budget.js';
import {
  type Close,
  type Closure,
  closureFinder,
  guardsOf,
  hasGuards,
  stateOf,
  threadOf,
} from './closure.js';
import { DEAD, type Dfa, type DfaState, NO_RULE } from './dfa.js';
import { emptyMovesOf, type Nfa } from './nfa.js';
import { Assumptions, type ConstructionView, type ProbeResults } from './threads/assumptions.js';
import { GuardBudget, GuardBudgetExceeded } from './threads/guard-budget.js';
import { type Guard, Guards, stateOfGuard } from './threads/guards.js';
import { normalise, ruleByRule } from './threads/lists.js';
import { Subsumption } from './threads/subsumption.js';
import { type Move, Symbols, SYMBOLS_PER_WORK } from './threads/symbols.js';

/** A DFA in which each accepting state names the rule that wins there. */
export interface SubsetDfa extends Dfa {
  /** The NFA states that each state stands for, before their closure. */
  readonly kernels: readonly (readonly number[])[];
  /** The work that it took to build, in the units of the budget (see budget.ts). */
  readonly work: number;
}

export interface SubsetOptions {
  /** Lets a mode's start accept, as in the automaton of a language rather than of a lexer. */
  readonly allowEmpty?: boolean;
}

/** What identifies a state of the DFA, or the root of a decision tree of states. */
interface Subset {
  readonly kernel: readonly number[];
  /** The previous symbol, or one that every lookbehind treats in the same way. */
  readonly behind: number;
  /** Whether a token starts here. If so the state does not accept, since no token is empty. */
  readonly atTokenStart: boolean;
  /** If the state is part of a probe, the index of that probe in `Nfa.probes`. */
  readonly probe?: number;
}

/** A node in the decision tree of a subset, with what is known on the way to it. */
interface Node {
  readonly subset: Subset;
  readonly probeResults: ProbeResults;
  /** The symbols that may come next. */
  readonly symbols: readonly number[];
}

/** The closure that a subset has if the next symbol is one of `symbols`. */
interface Branch {
  readonly symbols: readonly number[];
  readonly assumptions: Assumptions;
  readonly closure: Closure;
}

const NO_PROBE_RESULTS: ProbeResults = new Map();
/** The placeholder for a state that has its number, but whose transitions are not yet computed. */
const UNEXPANDED: DfaState = { type: 'read', accept: NO_RULE, next: new Int32Array() };

/** Builds the DFA, and starts again whenever a lookahead proves too costly as a guard. */
export function determinise(nfa: Nfa, limits: Limits, options: SubsetOptions = {}): SubsetDfa {
  const budget = new Budget(nfa, limits);
  const guardBudget = new GuardBudget(nfa, limits);
  for (;;) {
    try {
      return new Construction(nfa, budget, guardBudget).run(!options.allowEmpty);
    } catch (error) {
      if (!(error instanceof GuardBudgetExceeded)) throw error;
    }
  }
}

class Construction {
  private readonly states: DfaState[] = [];
  private readonly kernels: SubsetDfa['kernels'];
  /**
   * The node of each state that was added unexpanded. It is also the work list: iterating over a
   * Map visits the entries that are added meanwhile.
   */
  private readonly nodes = new Map<number, Node>();
  /** The state of each subset, in buckets by `hashOf`. */
  private readonly withHash = new Map<number, number[]>();
  /**
   * The first state of each probe. The NFA's probes come first. The rest begin in the middle of a
   * lookahead, where a guard could be carried no further.
   */
  private readonly probes: number[] = [];
  /** The inverse of `probes`. */
  private readonly probeAt = new Map<number, number>();
  private readonly reachesAcceptCache = new Map<number, boolean>();
  private readonly close: Close;
  private readonly symbols: Symbols;
  private readonly subsumption: Subsumption;
  private readonly view: ConstructionView;

  constructor(
    private readonly nfa: Nfa,
    private readonly budget: Budget,
    private readonly guardBudget: GuardBudget,
  ) {
    this.kernels = budget.begin();
    this.close = closureFinder(nfa);
    this.symbols = new Symbols(nfa, budget.spend);
    const guards = new Guards({
      symbols: this.symbols.all.length,
      stateAt: (id) => this.stateAt(id),
      charge: (members) => this.charge(members),
    });
    this.subsumption = new Subsumption(nfa, guards, budget.spend);
    this.view = {
      nfa,
      guards,
      rowOf: (set) => this.symbols.rowOf(set),
      startOf: (probe, behind) => {
        const first = this.states[this.probes[probe]];
        return first.type === 'behind' ? first.next[behind] : this.probes[probe];
      },
      allowsGuard: (state) => guardBudget.allowsGuard(this.probeOf(state)),
      reachesAccept: (state) => this.reachesAccept(state),
    };
  }

  run(atTokenStart: boolean): SubsetDfa {
    const { nfa, states, probes, kernels } = this;
    const starts = nfa.starts.map((start) => this.addStart({ kernel: [start], atTokenStart }));
    nfa.probes.forEach(({ start }, probe) => {
      probes.push(this.addStart({ kernel: [start], atTokenStart: false, probe }));
      this.probeAt.set(probes[probe], probe);
    });
    for (const id of this.nodes.keys()) this.stateAt(id);
    const { alphabet } = this.symbols;
    // Actions refer by number to the probes for closers, so minimisation must not renumber those.
    // They come first, and are among the probes that look for their longest match.
    const fixedProbes = [...nfa.probes, { longest: false }].findIndex(({ longest }) => !longest);
    return { alphabet, states, starts, probes, fixedProbes, kernels, work: this.budget.spent };
  }

  private stateAt(id: number): DfaState {
    if (this.states[id] === UNEXPANDED) this.states[id] = this.expand(this.nodes.get(id)!);
    return this.states[id];
  }

  /** The probe of the NFA that the state of a guard belongs to. */
  private probeOf(state: number): number {
    return this.nodes.get(state)!.subset.probe!;
  }

  /** Adds a start. If any lookbehind exists, it branches on the previous symbol. */
  private addStart(subset: Omit<Subset, 'behind'>): number {
    const { behindOf } = this.symbols;
    const ids = new Map(
      Array.from(new Set(behindOf), (behind) => [behind, this.intern({ ...subset, behind })]),
    );
    if (ids.size === 1) return ids.get(0)!;
    const next = behindOf.map((behind) => ids.get(behind)!);
    return this.add({ type: 'behind', next }, subset.kernel);
  }

  /** Returns the state for a subset, and adds one if the subset is new. */
  private intern(subset: Subset): number {
    const { nfa, view, withHash } = this;
    const hash = hashOf(subset);
    const known = withHash.get(hash)?.find((id) => areEqual(this.nodes.get(id)!.subset, subset));
    if (known !== undefined) return known;
    const id = this.addUnexpanded({
      subset,
      probeResults: NO_PROBE_RESULTS,
      symbols: this.symbols.all,
    });
    if (!withHash.get(hash)?.push(id)) withHash.set(hash, [id]);
    if (hasGuards(nfa, subset.kernel)) {
      this.charge(subset.kernel.flatMap((it) => view.guards.membersOf(guardsOf(nfa, it))));
    }
    return id;
  }

  /** Charges the budgets for a new state or a new set of guards that holds these guards. */
  private charge(guards: readonly Guard[]): void {
    if (guards.length === 0) return;
    this.budget.spend(guards.length);
    this.guardBudget.charge(new Set(guards.map((guard) => this.probeOf(stateOfGuard(guard)))));
  }

  private addUnexpanded(node: Node): number {
    const id = this.add(UNEXPANDED, node.subset.kernel);
    this.nodes.set(id, node);
    return id;
  }

  private add(state: DfaState, kernel: readonly number[]): number {
    const isGuarded = hasGuards(this.nfa, kernel);
    this.budget.addState(isGuarded ? kernel.map((thread) => stateOf(this.nfa, thread)) : kernel);
    return this.states.push(state) - 1;
  }

  /** Builds the state for a node. The states that it leads to are added, and expanded later. */
  private expand(node: Node): DfaState {
    const { subset } = node;
    const branches = this.branchesOf(node);
    const row = this.transitionsOf(
      subset,
      branches.filter(({ assumptions }) => assumptions.neededProbe === undefined),
    );
    const [{ assumptions, closure }] = branches;
    const isUnconditional = branches.length === 1 && assumptions.neededProbe === undefined;
    return isUnconditional
      ? this.offerAndRead(subset, closure, row)
      : this.branchOnNextSymbol(node, branches, row);
  }

  /**
   * Builds the state that tests the next symbol. Branches that make the same offers, or that need
   * the same probe, share a successor. If all of them do, the test is left out.
   */
  private branchOnNextSymbol(node: Node, branches: readonly Branch[], row: Int32Array): DfaState {
    const { subset } = node;
    const alike = new Map<string | number, Branch[]>();
    for (const branch of branches) {
      const { accept, trailingContexts } = branch.closure;
      const offers = subset.atTokenStart ? '' : JSON.stringify([accept, trailingContexts]);
      const key = branch.assumptions.neededProbe ?? offers;
      if (!alike.get(key)?.push(branch)) alike.set(key, [branch]);
    }
    const stateFor = (group: readonly Branch[]): DfaState => {
      const [{ assumptions, closure }] = group;
      if (assumptions.neededProbe === undefined) return this.offerAndRead(subset, closure, row);
      const symbols = group.flatMap((branch) => branch.symbols);
      return this.runProbe({ ...node, symbols }, assumptions.neededProbe);
    };
    if (alike.size === 1) return stateFor(branches);

    this.budget.spend(this.symbols.all.length);
    const next = new Int32Array(this.symbols.all.length).fill(DEAD);
    for (const group of alike.values()) {
      const target = this.add(stateFor(group), subset.kernel);
      for (const { symbols } of group) for (const symbol of symbols) next[symbol] = target;
    }
    return { type: 'ahead', next };
  }

  /**
   * Partitions the possible next symbols by the closure that they give. It computes the closure for
   * the first symbol left, and then groups with it every symbol that would have answered the
   * assertions on the way in the same manner.
   */
  private branchesOf({ subset, probeResults, symbols: possible }: Node): Branch[] {
    const branches: Branch[] = [];
    for (let rest = possible; rest.length > 0;) {
      const [first] = rest;
      const assumptions = new Assumptions(this.view, { ...subset, probeResults }, first);
      const closure = this.close(assumptions.resolveGuards(subset.kernel), assumptions);
      const rows = [...assumptions.consulted];
      this.budget.spend(closure.members.length + rows.length);
      if (rows.length === 0) return [...branches, { symbols: rest, assumptions, closure }];

      this.budget.spend((rest.length * rows.length) / SYMBOLS_PER_WORK);
      const [symbols, others]: number[][] = [[], []];
      for (const symbol of rest) {
        (rows.every((row) => row[symbol] === row[first]) ? symbols : others).push(symbol);
      }
      branches.push({ symbols, assumptions, closure });
      rest = others;
    }
    return branches;
  }

  /**
   * Builds a state that runs a probe from the DFA state `first`. Its two successors are the same
   * node again, with the result of that probe known.
   */
  private runProbe(node: Node, first: number): DfaState {
    if (!this.probeAt.has(first)) this.probeAt.set(first, this.probes.push(first) - 1);
    this.budget.suspect = this.nfa.owners[this.kernels[first][0]];
    this.budget.spend(node.probeResults.size + node.symbols.length);
    const next = Int32Array.from([false, true], (matched) =>
      this.addUnexpanded({
        ...node,
        probeResults: new Map([...node.probeResults, [first, matched]]),
      }),
    );
    return { type: 'lookahead', probe: this.probeAt.get(first)!, next };
  }

  /** The target for each symbol. All branches share this row, as their symbols are disjoint. */
  private transitionsOf({ probe }: Subset, branches: readonly Branch[]): Int32Array {
    const groups = branches.map((branch) => ({
      symbols: branch.symbols === this.symbols.all ? undefined : branch.symbols,
      moves: this.isLookaheadMatched(probe, branch.closure) ? [] : this.movesOf(branch),
    }));
    return this.symbols.transitions(groups, (kernel, behind) =>
      this.intern({ kernel: normalise(this.nfa, kernel), behind, atTokenStart: false, probe }),
    );
  }

  /**
   * Whether this is a lookahead's probe and it has matched. Any match will do, so it stops here.
   */
  private isLookaheadMatched(probe: number | undefined, { accept }: Closure): boolean {
    return probe !== undefined && !this.nfa.probes[probe].longest && accept !== NO_RULE;
  }

  /** The moves of the threads in a closure that read a character, less those that are subsumed. */
  private movesOf({ closure, assumptions }: Branch): Move[] {
    const { nfa } = this;
    const reading = closure.members.filter((it) => nfa.states[stateOf(nfa, it)].type === 'set');
    return ruleByRule(nfa, reading, (threads) => this.subsumption.prune(threads)).map((thread) => {
      const { set, next } = nfa.states[stateOf(nfa, thread)] as Move;
      return { set, next: threadOf(nfa, next, assumptions.advance(guardsOf(nfa, thread))) };
    });
  }

  /** Builds a `read` state, with a `context` state before it for each trailing context to try. */
  private offerAndRead(subset: Subset, closure: Closure, row: Int32Array): DfaState {
    const { kernel, atTokenStart, probe } = subset;
    if (atTokenStart) return { type: 'read', accept: NO_RULE, next: row };
    const next = this.isLookaheadMatched(probe, closure) ? row.map(() => DEAD) : row;
    let state: DfaState = { type: 'read', accept: closure.accept, next };
    for (const context of closure.trailingContexts) {
      state = { type: 'context', ...context, next: Int32Array.of(this.add(state, kernel)) };
    }
    return state;
  }

  /** Whether empty moves alone lead from an NFA state to an accepting one. */
  private reachesAccept(first: number): boolean {
    if (!this.reachesAcceptCache.has(first)) {
      const { states } = this.nfa;
      const reached = new Set([first]);
      for (const id of reached) {
        // An iteration that began here would consume nothing, and JavaScript fails such an
        // iteration.
        const empty = states[id].type === 'iterate' ? [] : emptyMovesOf(states[id]);
        for (const next of empty ?? []) reached.add(next);
      }
      this.budget.spend(reached.size);
      const accepts = [...reached].some((id) => states[id].type === 'accept');
      this.reachesAcceptCache.set(first, accepts);
    }
    return this.reachesAcceptCache.get(first)!;
  }
}

function hashOf({ kernel, behind }: Subset): number {
  let hash = behind;
  for (const thread of kernel) hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + thread;
  // V8 stores an integer of 30 bits without allocating, which makes it a cheap key for a Map.
  return hash & 0x3fffffff;
}

function areEqual(left: Subset, right: Subset): boolean {
  return (
    left.behind === right.behind &&
    left.atTokenStart === right.atTokenStart &&
    left.kernel.length === right.kernel.length &&
    left.kernel.every((thread, index) => thread === right.kernel[index])
  );
}
