// The subset construction, which turns the NFA into a DFA. A DFA state stands for a kernel: the
// threads that the last character led to (closure.ts says what a thread is). For `ab|ac`, the kernel
// after "a" has two members, one that waits for "b" and one that waits for "c".
//
// Where the closure of a kernel depends on assertions, the kernel becomes a small decision tree: the
// next character first, then the probes that this leaves open, then trailing contexts, and last the
// states that read. The character behind is known from the move, so only a start has to look back.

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
import { Covering } from './threads/covering.js';
import { type Guard, Guards, stateOfGuard } from './threads/guards.js';
import { type Answers, type Landscape, Outlook } from './threads/outlook.js';
import { OutOfPatience, Patience } from './threads/patience.js';
import { type Reader, Symbols, SYMBOLS_PER_WORK } from './threads/symbols.js';

/** A DFA in which each accepting state names the rule that wins there. */
export interface SubsetDfa extends Dfa {
  /** The NFA states that each state stands for, before their closure. */
  readonly kernels: readonly (readonly number[])[];
  /** What it took to build, in the units of the budget. */
  readonly work: number;
}

export interface SubsetOptions {
  /** Lets a mode's start accept, as in the automaton of a language rather than of a lexer. */
  readonly allowEmpty?: boolean;
}

interface Subset {
  readonly kernel: readonly number[];
  /** A symbol that lookbehind can't tell from the one just read. */
  readonly behind: number;
  /** Whether it starts a token. It may then not accept, since no token is empty. */
  readonly opening: boolean;
  /** The probe of the NFA that it belongs to, if any. */
  readonly probe?: number;
}

/** A node in the decision tree of a subset, with what is known on the way to it. */
interface Node {
  readonly subset: Subset;
  readonly answers: Answers;
  /** The symbols that may come next. */
  readonly symbols: readonly number[];
}

/** The closure that a subset has before some symbols. */
interface Branch {
  readonly symbols: readonly number[];
  readonly outlook: Outlook;
  readonly closure: Closure;
}

const MANY_THREADS = 32;
const NO_ANSWERS: Answers = new Map();
const UNEXPANDED: DfaState = { type: 'read', accept: NO_RULE, next: new Int32Array() };

export function determinise(nfa: Nfa, limits: Limits, options: SubsetOptions = {}): SubsetDfa {
  const budget = new Budget(nfa, limits);
  const patience = new Patience(nfa, limits);
  for (;;) {
    try {
      return new Construction(nfa, budget, patience).run(!options.allowEmpty);
    } catch (error) {
      if (!(error instanceof OutOfPatience)) throw error;
    }
  }
}

class Construction {
  private readonly states: DfaState[] = [];
  private readonly kernels: SubsetDfa['kernels'];
  /** The node that each state is made from, unless it was complete when it was added. */
  private readonly nodes = new Map<number, Node>();
  /** The states of the subsets, by `hashOf`. */
  private readonly withHash = new Map<number, number[]>();
  /** The first state of each probe: those of the NFA, and then those that take over from a guard. */
  private readonly probes: number[] = [];
  private readonly probeAt = new Map<number, number>();
  private readonly atEnd = new Map<number, boolean>();
  private readonly close: Close;
  private readonly symbols: Symbols;
  private readonly covering: Covering;
  private readonly landscape: Landscape;

  constructor(
    private readonly nfa: Nfa,
    private readonly budget: Budget,
    private readonly patience: Patience,
  ) {
    this.kernels = budget.begin();
    this.close = closureFinder(nfa);
    this.symbols = new Symbols(nfa, budget.spend);
    const guards = new Guards({
      symbols: this.symbols.all.length,
      stateAt: (id) => this.stateAt(id),
      keep: (kept) => this.charge(kept),
    });
    this.covering = new Covering(nfa, guards, budget.spend);
    this.landscape = {
      nfa,
      guards,
      rowOf: (set) => this.symbols.rowOf(set),
      startOf: (probe, behind) => {
        const first = this.states[this.probes[probe]];
        return first.type === 'behind' ? first.next[behind] : this.probes[probe];
      },
      mayWait: (state) => patience.mayWait(this.probeOf(state)),
      isAtEnd: (state) => this.isAtEnd(state),
    };
  }

  run(opening: boolean): SubsetDfa {
    const { nfa, states, probes, kernels } = this;
    const starts = nfa.starts.map((start) => this.addStart({ kernel: [start], opening }));
    nfa.probes.forEach(({ start }, probe) => {
      probes.push(this.addStart({ kernel: [start], opening: false, probe }));
      this.probeAt.set(probes[probe], probe);
    });
    for (const id of this.nodes.keys()) this.stateAt(id);
    const { alphabet } = this.symbols;
    // A probe that measures a match may be run by an action, which knows it by its number.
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

  private addStart(subset: Omit<Subset, 'behind'>): number {
    const { asBehind } = this.symbols;
    const ids = new Map(
      Array.from(new Set(asBehind), (behind) => [behind, this.intern({ ...subset, behind })]),
    );
    if (ids.size === 1) return ids.get(0)!;
    const next = asBehind.map((behind) => ids.get(behind)!);
    return this.add({ type: 'behind', next }, subset.kernel);
  }

  private intern(subset: Subset): number {
    const { nfa, landscape, withHash } = this;
    const hash = hashOf(subset);
    const known = withHash.get(hash)?.find((id) => areEqual(this.nodes.get(id)!.subset, subset));
    if (known !== undefined) return known;
    const id = this.schedule({ subset, answers: NO_ANSWERS, symbols: this.symbols.all });
    if (!withHash.get(hash)?.push(id)) withHash.set(hash, [id]);
    if (hasGuards(nfa, subset.kernel)) {
      this.charge(subset.kernel.flatMap((it) => landscape.guards.membersOf(guardsOf(nfa, it))));
    }
    return id;
  }

  private charge(guards: readonly Guard[]): void {
    if (guards.length === 0) return;
    this.budget.spend(guards.length);
    this.patience.charge(new Set(guards.map((guard) => this.probeOf(stateOfGuard(guard)))));
  }

  private schedule(node: Node): number {
    const id = this.add(UNEXPANDED, node.subset.kernel);
    this.nodes.set(id, node);
    return id;
  }

  private add(state: DfaState, kernel: readonly number[]): number {
    const isGuarded = hasGuards(this.nfa, kernel);
    this.budget.addState(isGuarded ? kernel.map((thread) => stateOf(this.nfa, thread)) : kernel);
    return this.states.push(state) - 1;
  }

  private expand(node: Node): DfaState {
    const { subset } = node;
    const branches = this.branch(node);
    const moves = this.move(
      subset,
      branches.filter(({ outlook }) => outlook.question === undefined),
    );
    const [{ outlook, closure }] = branches;
    const isSettled = branches.length === 1 && outlook.question === undefined;
    return isSettled
      ? this.offerAndRead(subset, closure, moves)
      : this.decide(node, branches, moves);
  }

  /** Branches that make the same offers, or need the same probe, share their next state. */
  private decide(node: Node, branches: readonly Branch[], moves: Int32Array): DfaState {
    const { subset } = node;
    const alike = new Map<string | number, Branch[]>();
    for (const branch of branches) {
      const { accept, contexts } = branch.closure;
      const offers = subset.opening ? '' : JSON.stringify([accept, contexts]);
      const key = branch.outlook.question ?? offers;
      if (!alike.get(key)?.push(branch)) alike.set(key, [branch]);
    }
    const stateFor = (group: readonly Branch[]): DfaState => {
      const [{ outlook, closure }] = group;
      if (outlook.question === undefined) return this.offerAndRead(subset, closure, moves);
      const symbols = group.flatMap((branch) => branch.symbols);
      return this.ask({ ...node, symbols }, outlook.question);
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

  /** Computes the closure before one symbol, and gives it to all that it could not tell from that. */
  private branch({ subset, answers, symbols: possible }: Node): Branch[] {
    const branches: Branch[] = [];
    for (let rest = possible; rest.length > 0;) {
      const [first] = rest;
      const outlook = new Outlook(this.landscape, { ...subset, answers }, first);
      const closure = this.close(outlook.settle(subset.kernel), outlook);
      const rows = [...outlook.consulted];
      this.budget.spend(closure.members.length + rows.length);
      if (rows.length === 0) return [...branches, { symbols: rest, outlook, closure }];

      this.budget.spend((rest.length * rows.length) / SYMBOLS_PER_WORK);
      const [symbols, others]: number[][] = [[], []];
      for (const symbol of rest) {
        (rows.every((row) => row[symbol] === row[first]) ? symbols : others).push(symbol);
      }
      branches.push({ symbols, outlook, closure });
      rest = others;
    }
    return branches;
  }

  /** A state that runs a probe from the DFA state `first`, and then looks at the node again. */
  private ask(node: Node, first: number): DfaState {
    if (!this.probeAt.has(first)) this.probeAt.set(first, this.probes.push(first) - 1);
    this.budget.suspect = this.nfa.owners[this.kernels[first][0]];
    this.budget.spend(node.answers.size + node.symbols.length);
    const next = Int32Array.from([false, true], (answer) =>
      this.schedule({ ...node, answers: new Map([...node.answers, [first, answer]]) }),
    );
    return { type: 'lookahead', probe: this.probeAt.get(first)!, next };
  }

  private move({ probe }: Subset, branches: readonly Branch[]): Int32Array {
    const groups = branches.map((branch) => ({
      symbols: branch.symbols === this.symbols.all ? undefined : branch.symbols,
      readers: this.isLast(probe, branch.closure) ? [] : this.readersOf(branch),
    }));
    return this.symbols.moves(groups, (kernel, behind) =>
      this.intern({ kernel: this.normalise(kernel), behind, opening: false, probe }),
    );
  }

  /** Whether a lookahead has its answer. Any match will do for it, so it reads no further. */
  private isLast(probe: number | undefined, { accept }: Closure): boolean {
    return probe !== undefined && !this.nfa.probes[probe].longest && accept !== NO_RULE;
  }

  private readersOf({ closure, outlook }: Branch): Reader[] {
    const { nfa } = this;
    const reading = closure.members.filter((it) => nfa.states[stateOf(nfa, it)].type === 'set');
    return this.ruleByRule(reading, (threads) => this.covering.prune(threads)).map((thread) => {
      const { set, next } = nfa.states[stateOf(nfa, thread)] as Reader;
      return { set, next: threadOf(nfa, next, outlook.advance(guardsOf(nfa, thread))) };
    });
  }

  private offerAndRead(subset: Subset, closure: Closure, moves: Int32Array): DfaState {
    const { kernel, opening, probe } = subset;
    if (opening) return { type: 'read', accept: NO_RULE, next: moves };
    const next = this.isLast(probe, closure) ? moves.map(() => DEAD) : moves;
    let state: DfaState = { type: 'read', accept: closure.accept, next };
    for (const context of closure.contexts) {
      state = { type: 'context', ...context, next: Int32Array.of(this.add(state, kernel)) };
    }
    return state;
  }

  /** Drops repeated threads, and sorts those of each rule unless their order means something. */
  private normalise(kernel: readonly number[]): number[] {
    return this.ruleByRule(kernel, (threads) => {
      if (this.nfa.ordered[stateOf(this.nfa, threads[0])]) return [...new Set(threads)];
      // A large typed array sorts many times faster.
      const sorted =
        threads.length < MANY_THREADS
          ? threads.toSorted((a, b) => a - b)
          : new Float64Array(threads).sort();
      const unique: number[] = [];
      for (const thread of sorted) if (thread !== unique.at(-1)) unique.push(thread);
      return unique;
    });
  }

  /** Replaces the threads of each rule that has several. They stand together. */
  private ruleByRule(
    threads: readonly number[],
    replace: (threads: readonly number[]) => readonly number[],
  ): number[] {
    const ruleAt = (index: number): number => this.nfa.owners[stateOf(this.nfa, threads[index])];
    const result: number[] = [];
    for (let start = 0, end = 1; start < threads.length; start = end++) {
      while (end < threads.length && ruleAt(end) === ruleAt(start)) end++;
      if (end === start + 1) result.push(threads[start]);
      else for (const thread of replace(threads.slice(start, end))) result.push(thread);
    }
    return result;
  }

  private isAtEnd(first: number): boolean {
    if (!this.atEnd.has(first)) {
      const { states } = this.nfa;
      const reached = new Set([first]);
      for (const id of reached) {
        // A round that begins here would be empty, and an empty round fails.
        const moves = states[id].type === 'iterate' ? [] : emptyMovesOf(states[id]);
        for (const next of moves ?? []) reached.add(next);
      }
      this.budget.spend(reached.size);
      const accepts = [...reached].some((id) => states[id].type === 'accept');
      this.atEnd.set(first, accepts);
    }
    return this.atEnd.get(first)!;
  }
}

function hashOf({ kernel, behind }: Subset): number {
  let hash = behind;
  for (const thread of kernel) hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + thread;
  // Engines keep so small a number without allocating.
  return hash & 0x3fffffff;
}

function areEqual(left: Subset, right: Subset): boolean {
  return (
    left.behind === right.behind &&
    left.opening === right.opening &&
    left.kernel.length === right.kernel.length &&
    left.kernel.every((thread, index) => thread === right.kernel[index])
  );
}
