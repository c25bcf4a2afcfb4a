// Thompson's construction, done top down. It uses a list of tasks in place of recursion, so that a
// deeply nested pattern can't overflow the stack.
//
// Each task fills in one state so that it matches a pattern and then continues at a state that already
// has its number. The task "`ab` from state 1 to state 2" adds a state 3, and leaves the two tasks
// "`a` from 1 to 3" and "`b` from 3 to 2".

import { conditionsOf, conditionsOfRule } from '../grammar/conditions.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import { type FixedProbe, fixedProbesOf } from '../grammar/probes.js';
import type { CodeSet, Encoding } from '../pattern/code-set.js';
import { isWord, type Neighbour, type Pattern } from '../pattern/pattern.js';
import { BudgetExceeded, NFA_STATES_PER_STATE } from './budget.js';
import { NO_RULE } from './dfa.js';

export type NfaState =
  /** Reads one character of the set. */
  | { readonly type: 'set'; readonly set: CodeSet; readonly next: number }
  /** Empty moves, the preferred one first. A `tag` is that of the pattern (see pattern/tags.ts). */
  | { readonly type: 'split'; readonly next: readonly number[]; readonly tag?: number }
  /** Asserts something of the one character before or after the position, as `^` and `\b` do. */
  | ({ readonly type: 'neighbour'; readonly next: number } & Neighbour)
  | ({ readonly type: 'lookahead'; readonly next: number } & Lookahead)
  /**
   * These two enclose an optional iteration of a repeat whose body can be empty. JavaScript fails
   * such an iteration if it consumes nothing, so `progressed` can be passed only if a character was
   * read since `iterate`.
   */
  | { readonly type: 'iterate' | 'progressed'; readonly next: number }
  /**
   * `rule` matches here. If there is a `probe`, it matches only if that trailing context follows.
   * The accepting state of a probe itself has `rule` 0. `preempts` is copied from the rule.
   */
  | {
      readonly type: 'accept';
      readonly rule: number;
      readonly probe?: number;
      readonly preempts?: boolean;
    };

/** An assertion that a probe matches from the position, or with `negated` that it does not. */
export interface Lookahead {
  readonly probe: number;
  readonly negated: boolean;
}

/** A pattern that is tried at a position without consuming it. */
export interface Probe {
  readonly pattern: Pattern;
  readonly start: number;
  /** Trailing context and closers need the end of their match; for lookahead, any match will do. */
  readonly longest: boolean;
}

export interface Nfa {
  readonly encoding: Encoding;
  readonly states: readonly NfaState[];
  /** The rule that each state was made for; NO_RULE for a condition's start. */
  readonly owners: readonly number[];
  /**
   * For each state, whether its rule has `firstMatch`, so that the order of empty moves matters.
   */
  readonly ordered: readonly boolean[];
  /** The rules that match a single literal word. */
  readonly words: ReadonlySet<number>;
  /** The first state of each condition. */
  readonly starts: readonly number[];
  readonly probes: readonly Probe[];
}

/** Where a state leads if it neither reads, asserts nor accepts. Undefined for any other state. */
export function emptyMovesOf(state: NfaState): readonly number[] | undefined {
  if (state.type === 'split') return state.next;
  return state.type === 'iterate' || state.type === 'progressed' ? [state.next] : undefined;
}

/** The state of each tag among the states from `first` on. */
export function statesOfTags(states: readonly NfaState[], first = 0): Map<number, number> {
  const found = new Map<number, number>();
  for (let id = first; id < states.length; id++) {
    const state = states[id];
    if (state.type === 'split' && state.tag !== undefined) found.set(state.tag, id);
  }
  return found;
}

interface Task {
  readonly pattern: Pattern;
  readonly at: number;
  readonly next: number;
  readonly ordered: boolean;
}

export function buildNfa(grammar: Grammar, limits: Limits): Nfa {
  const fixed = fixedProbesOf(grammar).all;
  grammar.rules.forEach((rule, index) => checkRepeats([rule.pattern, rule.context], index, limits));
  for (const { pattern, rule } of fixed) checkRepeats([pattern], rule, limits);
  const builder = new Builder(limits.states * NFA_STATES_PER_STATE, fixed.length);
  const conditions = conditionsOf(grammar);
  const entries = Array.from({ length: conditions.count }, (): number[] => []);
  const starts = entries.map((next) => builder.add({ type: 'split', next }));
  grammar.rules.forEach((rule, index) => {
    const start = builder.addRule(rule, index);
    for (const condition of conditionsOfRule(rule, conditions)) entries[condition].push(start);
  });
  fixed.forEach((probe, number) => builder.addFixedProbe(probe, number));
  const { states, owners, ordered, probes } = builder;
  const words = new Set(
    [...grammar.rules.keys()].filter((it) => isWord(grammar.rules[it].pattern)),
  );
  return { encoding: grammar.encoding, states, owners, ordered, words, starts, probes };
}

function checkRepeats(
  patterns: readonly (Pattern | undefined)[],
  rule: number,
  limits: Limits,
): void {
  if (patterns.every((pattern) => !pattern || pattern.copies <= limits.repeat)) return;
  throw new BudgetExceeded('repeat', rule, `repeats a pattern more than ${limits.repeat} times`);
}

class Builder {
  readonly states: NfaState[] = [];
  readonly owners: number[] = [];
  readonly ordered: boolean[] = [];
  readonly probes: Probe[] = [];
  private readonly probeOf = new Map<Pattern, number>();
  /** The state of each tag, in the copy of each pattern that fixed probes begin inside. */
  private readonly tagStates = new Map<Pattern, Map<number, number>>();
  private readonly tasks: Task[] = [];
  private rule = NO_RULE;
  private work = 0;

  /** The first `reserved` probes are left for `addFixedProbe` to fill in. */
  constructor(
    private readonly budget: number,
    reserved: number,
  ) {
    this.probes.length = reserved;
  }

  add(state: NfaState = { type: 'split', next: [] }, ordered = false): number {
    this.spend(0);
    this.owners.push(this.rule);
    this.ordered.push(ordered);
    return this.states.push(state) - 1;
  }

  addRule({ pattern, context, firstMatch = false, preempts }: Rule, rule: number): number {
    this.rule = rule;
    const start = this.add(undefined, firstMatch);
    const probe = context && this.addProbe(context, true);
    const next = this.add({ type: 'accept', rule, probe, preempts }, firstMatch);
    this.complete({ pattern, at: start, next, ordered: firstMatch });
    return start;
  }

  addFixedProbe({ pattern, firstMatch, from, rule }: FixedProbe, number: number): void {
    this.rule = rule;
    let start = from
      ? this.stateAtTag(pattern, firstMatch, from.tag)
      : this.copy(pattern, firstMatch);
    if (from?.mustAdvance) start = this.add({ type: 'iterate', next: start }, firstMatch);
    this.probes[number] = { pattern, start, longest: true };
  }

  /** Adds the states of a probe, and returns the first. */
  private copy(pattern: Pattern, ordered: boolean): number {
    const at = this.add(undefined, ordered);
    this.complete({ pattern, at, next: this.add({ type: 'accept', rule: 0 }, ordered), ordered });
    return at;
  }

  /** The probes that begin at the tags of one pattern share one copy of it. */
  private stateAtTag(pattern: Pattern, ordered: boolean, tag: number): number {
    if (!this.tagStates.has(pattern)) {
      this.tagStates.set(pattern, statesOfTags(this.states, this.copy(pattern, ordered)));
    }
    return this.tagStates.get(pattern)!.get(tag)!;
  }

  /** Does a task, and then all the tasks that arise from it. */
  private complete(first: Task): void {
    for (let task: Task | undefined = first; task; task = this.tasks.pop()) {
      this.spend();
      this.expand(task);
    }
  }

  private spend(work = 1): void {
    this.work += work;
    if (Math.max(this.work, this.states.length) <= this.budget) return;
    throw new BudgetExceeded('states', this.rule, `takes the NFA past ${this.budget} states`);
  }

  private addProbe(pattern: Pattern, longest: boolean): number {
    const known = this.probeOf.get(pattern);
    if (known !== undefined && this.probes[known].longest === longest) return known;
    const start = this.add();
    const next = this.add({ type: 'accept', rule: 0 });
    this.tasks.push({ pattern, at: start, next, ordered: false });
    this.probeOf.set(pattern, this.probes.length);
    return this.probes.push({ pattern, start, longest }) - 1;
  }

  private expand(task: Task): void {
    const { pattern, at, next, ordered } = task;
    switch (pattern.type) {
      case 'set':
        this.states[at] = { type: 'set', set: pattern.set, next };
        break;
      case 'neighbour': {
        const { side, set, negated } = pattern;
        this.states[at] = { type: 'neighbour', side, set, negated, next };
        break;
      }
      case 'lookahead': {
        const probe = this.addProbe(pattern.item, false);
        this.states[at] = { type: 'lookahead', probe, negated: pattern.negated, next };
        break;
      }
      case 'choice':
        this.split(
          at,
          pattern.items.map((item) => this.before(next, item, ordered)),
        );
        break;
      case 'sequence':
        if (pattern.tag === undefined) this.chain(task, pattern.items);
        else this.states[at] = { type: 'split', next: [next], tag: pattern.tag };
        break;
      case 'repeat':
        this.repeat(task, pattern);
    }
  }

  private chain({ at, next, ordered }: Task, items: readonly Pattern[]): void {
    if (items.length === 0) this.split(at, [next]);
    items.forEach((pattern, index) => {
      const after = index === items.length - 1 ? next : this.add(undefined, ordered);
      this.tasks.push({ pattern, at, next: after, ordered });
      at = after;
    });
  }

  private repeat(task: Task, { item, min, max, lazy }: Pattern & { type: 'repeat' }): void {
    const { next, ordered } = task;
    const checksProgress = ordered && item.nullable;
    const fresh = (): number => this.add(undefined, ordered);
    const repeatOrLeave = (at: number, again: number): void =>
      this.split(at, lazy ? [next, again] : [again, next]);
    const iteration = (after: number): number => {
      if (!checksProgress) return this.before(after, item, ordered);
      const progressed = this.add({ type: 'progressed', next: after }, ordered);
      return this.add({ type: 'iterate', next: this.before(progressed, item, ordered) }, ordered);
    };

    let at = task.at;
    let lastCopy = at;
    for (let count = 1; count <= min; count++) {
      const after = count === max ? next : fresh();
      this.tasks.push({ pattern: item, at, next: after, ordered });
      [lastCopy, at] = [at, after];
      this.spend();
    }
    if (max === 0) this.split(at, [next]);
    else if (max === Infinity)
      repeatOrLeave(at, min > 0 && !checksProgress ? lastCopy : iteration(at));
    else {
      for (let count = min + 1; count <= max; count++) {
        const after = count === max ? next : fresh();
        repeatOrLeave(at, iteration(after));
        at = after;
        this.spend();
      }
    }
  }

  /** A new state that matches `pattern` and goes on to `next`. */
  private before(next: number, pattern: Pattern, ordered: boolean): number {
    const at = this.add(undefined, ordered);
    this.tasks.push({ pattern, at, next, ordered });
    return at;
  }

  private split(at: number, next: readonly number[]): void {
    this.states[at] = { type: 'split', next };
  }
}
