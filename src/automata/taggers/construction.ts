// Builds the tagger (see tagger.ts) of a rule with `split`, by a subset construction.
//
// A state stands for a list of threads of the NFA, in JavaScript's order of preference. Each thread
// has passed some tags (see pattern/tags.ts), and the places of those are kept in registers. At the
// end of the match, the first thread that accepts is the one that JavaScript would have chosen.
//
// Threads that passed a tag at the same place share a register, and a state records which do. Most
// real patterns are one-pass: the next character always settles which way to go. Each state then has
// one thread and each tag one register, and a step only writes the current position. For
// `/(.*),(.*)/` there is one thread that is still in the first group and one that has left it at the
// latest comma, each with its own registers.
//
// The text is known to match. So a character or an answer that leaves no thread can't occur, and the
// tagger asks about an assertion only if both answers leave some, and lead to different steps.

import type { Grammar } from '../../grammar/grammar.js';
import { DEFAULT_LIMITS, type Limits } from '../../grammar/limits.js';
import { neighbourKey, type Split } from '../../grammar/split.js';
import { type CodeSet, contains, fromRanges, UNIVERSE } from '../../pattern/code-set.js';
import { Alphabet } from '../alphabet.js';
import { BudgetExceeded } from '../budget.js';
import { buildNfa, emptyMovesOf, type Nfa, type NfaState, statesOfTags } from '../nfa.js';
import { Subsumption } from '../threads/subsumption.js';
import { mostExitsAfter } from './exits.js';
import { loopsOn, type Step, type Tagger, type TaggerState, type Write } from './tagger.js';

/**
 * A tagger may have this share of the budget of DFA states, and so many units of work for each state
 * of that budget. With these, `/(.*)a(.{20})/` and the like are refused in about a second.
 */
const SHARE_OF_STATES = 1 / 5;
const WORK_PER_STATE = 100;

/** Handling so many tags of a thread counts as one unit of work. */
const TAGS_PER_WORK = 2;

/** Registers for the threads that have not been decided between, beyond the one of each tag. */
const MAX_EXTRA_REGISTERS = 1024;

const taggers = new WeakMap<Split, Tagger>();

/** The tagger of each of the grammar's splits. They are built once, under the first caller's limits. */
export function taggersOf(grammar: Grammar, limits = DEFAULT_LIMITS): Tagger[] {
  return (grammar.splits ?? []).map((split, index) => {
    if (!taggers.has(split)) {
      const rule = grammar.rules.findIndex(({ action }) => action.split === index);
      taggers.set(split, new Construction(grammar, split, rule, limits).run());
    }
    return taggers.get(split)!;
  });
}

interface Thread {
  /** A state of the NFA. Its bits are inverted if the thread begins where it must advance. */
  readonly state: number;
  /** For each tag, which of its registers the thread uses. They are numbered as the threads come. */
  readonly versions: readonly number[];
}

interface Kernel {
  readonly threads: readonly Thread[];
  /** A character that no lookbehind tells from the one just read, if that is known and matters. */
  readonly behind?: number;
}

/** A way from a thread, by empty moves, to a state that reads or accepts. */
interface Path {
  readonly from: Thread;
  readonly state: number;
  readonly tags: readonly number[];
  /** Whether it is in an optional part that has taken no text yet. */
  readonly mustAdvance: boolean;
}

type Answers = ReadonlyMap<number, boolean>;

class Construction {
  private readonly nfa: Nfa;
  private readonly alphabet: Alphabet;
  private readonly subsumption: Subsumption;
  private readonly setsBehind: readonly CodeSet[];
  /** The index of each assertion, by the key of a neighbour or the pattern of a lookahead. */
  private readonly assertions = new Map<unknown, number>();
  private readonly kernels: Kernel[] = [];
  private readonly stateOfKernel = new Map<string, number>();
  private readonly steps = new Map<string, Step>();
  /** The registers beyond each tag's first, by tag and version. */
  private readonly extraRegisters = new Map<string, number>();
  private readonly looksBehind: boolean[] = [];
  private work = 0;

  constructor(
    { encoding, rules }: Grammar,
    private readonly split: Split,
    private readonly rule: number,
    private readonly limits: Limits,
  ) {
    const { origin, action } = rules[rule];
    const alone = { modes: [0], pattern: split.pattern, firstMatch: true, action, origin };
    const others = { types: [], modes: [''], endRules: [], fallbacks: [], closers: [] };
    try {
      this.nfa = buildNfa({ encoding, rules: [alone], ...others }, limits);
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      throw new BudgetExceeded(error.limit, rule, error.message);
    }
    const { states } = this.nfa;
    const sets = states.flatMap((state) => ('set' in state ? [state.set] : []));
    this.alphabet = Alphabet.separating(sets, UNIVERSE[encoding]);
    this.subsumption = new Subsumption(this.nfa, { isSubset: () => true }, this.spend);
    this.setsBehind = split.assertions.flatMap((it) =>
      it.type === 'neighbour' && it.side === 'behind' ? [it.set] : [],
    );
    split.assertions.forEach((it, index) => {
      if (it.type === 'neighbour') this.assertions.set(neighbourKey(it), index);
      if (it.type === 'lookahead') this.assertions.set(it.item, index);
    });
  }

  run(): Tagger {
    const { nfa, split, alphabet } = this;
    const versions = split.tags.map(() => 0);
    const startAt = (state: number): number => this.intern({ threads: [{ state, versions }] });
    startAt(nfa.starts[0]);
    const tagStates = statesOfTags(nfa.states);
    const afterTag = (tag: number): number => emptyMovesOf(nfa.states[tagStates.get(tag)!])![0];
    const entries = split.tags.map(({ mustAdvance }, tag) =>
      startAt(mustAdvance ? ~afterTag(tag - 1) : afterTag(tag)),
    );

    const states: TaggerState[] = [];
    for (const kernel of this.kernels) {
      const next = alphabet.classes.map(([[code]]) => this.step(kernel, code));
      const mostExits = this.mostExitsOf(states.length, next);
      states.push({ next, last: this.step(kernel, undefined), mostExits });
    }
    return { alphabet, states, entries, registers: versions.length + this.extraRegisters.size };
  }

  private mostExitsOf(id: number, next: TaggerState['next']): number | undefined {
    const { threads, behind } = this.kernels[id];
    const isPlainLoop = threads.length === 1 && behind === undefined;
    if (!isPlainLoop || !next.some((step) => loopsOn(id, step))) return undefined;
    const exits = this.alphabet.classes.filter((_, it) => next[it] && !loopsOn(id, next[it]));
    return mostExitsAfter(this.nfa, threads[0].state, fromRanges(exits.flat()));
  }

  /** The step over the character `code`, or without one the step at the end of the match. */
  private step(kernel: Kernel, code?: number, answers: Answers = new Map()): Step | undefined {
    const paths = this.close(kernel, code, answers);
    if (typeof paths !== 'number') return this.transition(paths, code);

    const [ifFalse, ifTrue] = [false, true].map((answer) =>
      this.step(kernel, code, new Map([...answers, [paths, answer]])),
    );
    if (!ifFalse || !ifTrue || ifFalse === ifTrue) return ifFalse ?? ifTrue;
    return this.unique({ assertion: paths, next: [ifFalse, ifTrue] });
  }

  /**
   * The paths that read `code`, or without one the paths that accept, the preferred one first. If
   * that depends on an assertion that has no answer yet, its index.
   */
  private close(kernel: Kernel, code: number | undefined, answers: Answers): Path[] | number {
    const found = new Map<number, Path>();
    const seen = new Set<number>();
    const pending = kernel.threads.toReversed().map((from): Path => {
      const mustAdvance = from.state < 0;
      return { from, state: mustAdvance ? ~from.state : from.state, tags: [], mustAdvance };
    });
    for (let path; (path = pending.pop());) {
      this.spend(1);
      const { mustAdvance, tags } = path;
      const key = 2 * path.state + Number(mustAdvance);
      if (seen.has(key)) continue;
      seen.add(key);
      const state = this.nfa.states[path.state];
      switch (state.type) {
        case 'split': {
          const passed =
            state.tag === undefined ? tags : [...tags, state.tag + Number(mustAdvance)];
          this.spend(passed === tags ? 0 : passed.length / TAGS_PER_WORK);
          for (const next of state.next.toReversed()) {
            pending.push({ from: path.from, state: next, tags: passed, mustAdvance });
          }
          break;
        }
        case 'iterate':
          pending.push({ ...path, state: state.next, mustAdvance: true });
          break;
        case 'progressed':
          if (!mustAdvance) pending.push({ ...path, state: state.next });
          break;
        case 'neighbour':
        case 'lookahead': {
          const holds = this.answer(state, kernel.behind, code, answers);
          if (typeof holds === 'number') return holds;
          if (holds !== state.negated) pending.push({ ...path, state: state.next });
          break;
        }
        case 'set':
          if (code === undefined || found.has(path.state) || !contains(state.set, code)) break;
          found.set(path.state, path);
          break;
        case 'accept':
          if (code === undefined) return [path];
      }
    }
    const readers = [...found.keys()];
    const kept = readers.length > 1 ? this.subsumption.prune(readers) : readers;
    return kept.map((state) => found.get(state)!);
  }

  /** Whether an assertion holds, leaving `negated` aside. If that is not known, its index. */
  private answer(
    state: NfaState & { type: 'neighbour' | 'lookahead' },
    behind: number | undefined,
    ahead: number | undefined,
    answers: Answers,
  ): boolean | number {
    const code = state.type === 'neighbour' ? { behind, ahead }[state.side] : undefined;
    if (state.type === 'neighbour' && code !== undefined) return contains(state.set, code);
    const key =
      state.type === 'neighbour' ? neighbourKey(state) : this.nfa.probes[state.probe].pattern;
    const index = this.assertions.get(key)!;
    return answers.get(index) ?? index;
  }

  private transition(paths: readonly Path[], code: number | undefined): Step | undefined {
    // Of two paths that go on to the same state, the later can never be chosen.
    const byTarget = new Map<number, Path>();
    for (const path of paths) {
      const state = this.nfa.states[path.state];
      const target = state.type === 'set' ? state.next : path.state;
      if (!byTarget.has(target)) byTarget.set(target, path);
    }
    if (byTarget.size === 0) return undefined;

    const chosen = [...byTarget.values()].map(({ from, tags }) => ({ from, tags: new Set(tags) }));
    const threads = Array.from(byTarget.keys(), (state) => ({ state, versions: [] as number[] }));
    this.spend((threads.length * this.split.tags.length) / TAGS_PER_WORK);
    const writes = this.split.tags.flatMap((_, tag) => {
      /** For each new version, the old one that it takes over, or undefined for the position. */
      const sources: (number | undefined)[] = [];
      chosen.forEach(({ from, tags }, index) => {
        const source = tags.has(tag) ? undefined : from.versions[tag];
        if (!sources.includes(source)) sources.push(source);
        threads[index].versions.push(sources.indexOf(source));
      });
      return this.writesFor(tag, sources);
    });
    if (code === undefined) return this.unique({ writes });
    const matters = threads.some(({ state }) => this.mayLookBehind(state));
    const behind = matters ? this.firstAlikeBehind(code) : undefined;
    return this.unique({ writes, to: this.intern({ threads, behind }) });
  }

  /** Gives each version of a tag its source, in an order that overwrites nothing still to be read. */
  private writesFor(tag: number, sources: readonly (number | undefined)[]): Write[] {
    const pending = sources.flatMap((source, version) => {
      const from = source === undefined ? undefined : this.register(tag, source);
      return source === version ? [] : [{ to: this.register(tag, version), from }];
    });
    const writes: Write[] = [];
    while (pending.length > 0) {
      this.spend(pending.length / TAGS_PER_WORK);
      const read = new Set(pending.map(({ from }) => from));
      const free = pending.findIndex(({ to }) => !read.has(to));
      if (free >= 0) writes.push(...pending.splice(free, 1));
      else {
        // The writes form a cycle, which a copy in a spare register breaks.
        const spare = this.register(-1, -1);
        writes.push({ to: spare, from: pending[0].from });
        pending[0].from = spare;
      }
    }
    return writes;
  }

  private register(tag: number, version: number): number {
    if (version === 0) return tag;
    const { extraRegisters } = this;
    const key = `${tag} ${version}`;
    if (!extraRegisters.has(key)) extraRegisters.set(key, extraRegisters.size);
    if (extraRegisters.size > MAX_EXTRA_REGISTERS) this.giveUp();
    return this.split.tags.length + extraRegisters.get(key)!;
  }

  /** Whether a thread in this state can meet a lookbehind before it reads another character. */
  private mayLookBehind(first: number): boolean {
    if (this.setsBehind.length === 0) return false;
    if (this.looksBehind[first] === undefined) {
      const reached = new Set([first]);
      for (const id of reached) {
        const state = this.nfa.states[id];
        if (state.type === 'set' || state.type === 'accept') continue;
        for (const next of [state.next].flat()) reached.add(next);
      }
      this.spend(reached.size);
      this.looksBehind[first] = Array.from(reached, (id) => this.nfa.states[id]).some(
        (state) => state.type === 'neighbour' && state.side === 'behind',
      );
    }
    return this.looksBehind[first];
  }

  private firstAlikeBehind(code: number): number {
    const isAlike = (other: number): boolean =>
      this.setsBehind.every((set) => contains(set, other) === contains(set, code));
    return this.alphabet.classes.map(([[first]]) => first).find(isAlike)!;
  }

  private intern(kernel: Kernel): number {
    // A lone thread has the first register of every tag.
    const { threads, behind } = kernel;
    const key = JSON.stringify([threads.length === 1 ? threads[0].state : threads, behind]);
    if (!this.stateOfKernel.has(key)) this.stateOfKernel.set(key, this.kernels.push(kernel) - 1);
    if (this.kernels.length > this.limits.states * SHARE_OF_STATES) this.giveUp();
    return this.stateOfKernel.get(key)!;
  }

  private unique(step: Step): Step {
    const key = JSON.stringify(step);
    if (!this.steps.has(key)) this.steps.set(key, step);
    return this.steps.get(key)!;
  }

  private readonly spend = (work: number): void => {
    this.work += work;
    if (this.work > this.limits.states * WORK_PER_STATE) this.giveUp();
  };

  private giveUp(): never {
    throw new BudgetExceeded(
      'states',
      this.rule,
      `can divide its match among its groups in too many ways for a budget of ${this.limits.states} states`,
    );
  }
}
