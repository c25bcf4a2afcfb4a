// A lane begins in the middle of the input and has no mode stack, so it can't know the condition
// (see grammar/conditions.ts). It seldom has to. JavaScript's many conditions give a token different
// actions, but outside templates they agree on where it ends, unless it begins with a `/`.
//
// So a lane speculates only on what decides where tokens end. The conditions that agree on that for
// every input share a speculation, and JavaScript has three: a `/` divides, it begins a regular
// expression, or this is a template. After each token, a lane goes on with the speculation that most
// of the possible conditions lead to.
//
// Where tokens don't use the stack, a lane that has the right condition once can keep it right. It
// then speculates on the condition itself.

import type { Action } from '../../grammar/action.js';
import { type Conditions, conditionsOf } from '../../grammar/conditions.js';
import { type Grammar, MAIN_MODE } from '../../grammar/grammar.js';
import type { Pattern } from '../../pattern/pattern.js';
import { ByteView } from '../bytes.js';
import { DEAD, type Dfa } from '../dfa.js';
import { findFamilies } from '../families.js';
import { minimise } from '../minimise.js';
import { conditionAfter, transitionOf } from '../transitions.js';

/** A set of conditions, with a bit for each. */
export type ConditionSet = bigint;

export function membersOf(set: ConditionSet): number[] {
  return [...set.toString(2)].reverse().flatMap((digit, member) => (digit === '1' ? member : []));
}

export function setOf(members: readonly number[]): ConditionSet {
  return members.reduce((set, member) => set | (1n << BigInt(member)), 0n);
}

/** The rule that matches a token, if it began in one of these conditions. */
export interface Match {
  readonly rule: number;
  readonly conditions: ConditionSet;
}

export interface Speculation {
  readonly conditions: ConditionSet;
  /**
   * These conditions, and those that differ from them on only a few first bytes. A lane runs the DFA
   * for all of them, so a wrong speculation within the family does no harm at any other byte.
   */
  readonly family: ConditionSet;
}

/** The closing bracket for each opening one. */
export const CLOSING_BRACKETS = new Map(
  ['()', '[]', '{}'].map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]),
);

/** Groups the conditions under which tokens end alike. */
export function byTokenEnds(dfa: Dfa, view: ByteView, grammar: Grammar): Speculations {
  // With all rules taken for one, such conditions have the same start.
  const unlabelled = minimise(dfa, () => 0);
  const { starts } = unlabelled;
  const families = findFamilies(
    unlabelled,
    new ByteView(unlabelled, grammar.encoding, view.standIns),
  );
  const all = [...new Set(starts)].map((start) => {
    const family = families.all[families.indexOf[starts.indexOf(start)]].conditions;
    return {
      conditions: setOf([...starts.keys()].filter((it) => starts[it] === start)),
      family: setOf(family.filter((it) => starts[it] !== DEAD)),
    };
  });
  return new Speculations(all, grammar);
}

/** Gives each condition a speculation of its own, with the same number. */
export function byCondition({ starts }: Dfa, grammar: Grammar): Speculations {
  const all = starts.map((_, it) => ({ conditions: setOf([it]), family: setOf([it]) }));
  return new Speculations(all, grammar);
}

export class Speculations {
  /** For each condition, the index of its speculation. */
  readonly indexOf: readonly number[];
  private readonly conditions: Conditions;
  /** For each mode, those that a pop in it may restore. */
  private readonly restored: readonly (readonly number[])[];

  /** `all` divides up the conditions, and the first has condition 0. */
  constructor(
    readonly all: readonly Speculation[],
    private readonly grammar: Grammar,
  ) {
    const indexOf: number[] = [];
    all.forEach(({ conditions }, index) =>
      membersOf(conditions).forEach((it) => (indexOf[it] = index)),
    );
    this.indexOf = indexOf;
    this.conditions = conditionsOf(grammar);
    this.restored = findRestoredModes(grammar);
  }

  /** The speculation after a token. A tie goes to the current one, and then to the first. */
  after(current: number, matches: readonly Match[]): number {
    const votes = this.all.map((_, index): number => (index === current ? 0.5 : 0));
    for (const { rule, conditions } of matches) {
      const { action } = this.grammar.rules[rule];
      for (const condition of membersOf(conditions & this.all[current].conditions))
        for (const next of this.conditionsAfter(action, condition)) votes[this.indexOf[next]]++;
    }
    return votes.indexOf(Math.max(...votes));
  }

  /**
   * If a token opens an interpolation, as `${` does in a template, the byte that is likely to close
   * it. A lane that followed the token would take the `}` for the end of a block, then the template's
   * closing quote for an opening one, and stay wrong from there on.
   */
  endOfInterpolation(current: number, matches: readonly Match[]): number | undefined {
    const match = matches.find((it) => it.conditions & this.all[current].conditions);
    if (!match) return undefined;
    const { action, pattern } = this.grammar.rules[match.rule];
    const pushed = action.change?.push;
    if (pushed === undefined) return undefined;
    const { modeShift } = this.conditions;
    const isInFamily = (mode: number): boolean =>
      this.all[this.indexOf[mode << modeShift]].family === this.all[current].family;
    const returns = this.restored[pushed];
    const isFollowed = isInFamily(pushed) || 2 * returns.filter(isInFamily).length > returns.length;
    return isFollowed ? undefined : CLOSING_BRACKETS.get(lastCharacterOf(pattern) ?? 0);
  }

  private conditionsAfter(action: Action, condition: number): number[] {
    const { modeShift } = this.conditions;
    const transition = transitionOf(action, this.conditions);
    const mode = condition >> modeShift;
    return (transition.pops ? this.restored[mode] : [mode]).map((it) =>
      conditionAfter(transition, condition ^ ((mode ^ it) << modeShift)),
    );
  }
}

function findRestoredModes({ modes, rules }: Grammar): number[][] {
  const saved = modes.map(() => new Set<number>());
  const replacements = modes.map(() => new Set<number>());
  for (const rule of rules) {
    const { mode, push, pop } = rule.action.change ?? {};
    for (const from of rule.modes) {
      if (push !== undefined) saved[push].add(mode ?? from);
      if (mode !== undefined && !pop) replacements[from].add(mode);
    }
  }
  // A mode that replaces another has the same stack below it.
  const pending = [...modes.keys()];
  for (const from of pending) {
    for (const to of replacements[from]) {
      const { size } = saved[to];
      for (const mode of saved[from]) saved[to].add(mode);
      if (saved[to].size > size) pending.push(to);
    }
  }
  return saved.map((it) => (it.size > 0 ? [...it] : [MAIN_MODE]));
}

/** The character in which every match of a pattern ends, if that is plain to see. */
function lastCharacterOf(pattern: Pattern | undefined): number | undefined {
  while (pattern?.type === 'sequence') pattern = pattern.items.at(-1);
  if (pattern?.type !== 'set' || pattern.set.length !== 1) return undefined;
  const [[first, last]] = pattern.set;
  return first === last ? first : undefined;
}
