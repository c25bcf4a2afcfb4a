// Finds stalls: places where the scanner would go on for ever without taking any text. `<A>x {
// yyless(0); BEGIN(B); }` and `<B>x { yyless(0); BEGIN(A); }` stall on the input `x`.
//
// A rule that gives all its text back with `yyless` makes no progress, which is fine if the next
// rule does. A cycle of such rules is not yet a fault either, as each may match other text. So a
// file is refused only for such a rule that keeps its mode, or with an input on which the scanner
// has been seen to go round. The compiled module guards against whatever this misses.

import { type Action, modeEntered } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';
import { EMPTY } from '../pattern/pattern.js';
import { concatenate, matcherOf, shortestMatch } from './patterns/language.js';

export interface Stall {
  /** The modes of the loop, if it changes mode, and an input that goes round it. */
  readonly modes: readonly number[];
  readonly example?: readonly number[];
}

const MOST_SAMPLES = 100;
const MOST_STEPS = 200;
const ASCII = Array.from({ length: 0x80 }, (_, index) => [(index + 0x21) % 0x80]);

/** The stalls that are certain, by the rule that the message about each should name. */
export function findStalls(rules: readonly Rule[]): Map<Rule, Stall> {
  const givingAll = rules.filter(canGiveAll);
  const stalls = new Map<Rule, Stall>();
  for (const rule of givingAll) if (!rule.action.change) stalls.set(rule, { modes: [] });

  const changingMode = givingAll.filter((rule) => rule.action.change);
  const starts = new Set(changingMode.flatMap(({ modes }) => modes));
  const canReturn = ({ action: { change } }: Rule): boolean =>
    change?.pop ?? starts.has(modeEntered(change) ?? -1);
  const suspects = changingMode.filter(canReturn);
  if (suspects.length === 0) return stalls;

  const samples = suspects.slice(0, MOST_SAMPLES).map(sampleOf);
  for (const example of [...samples, ...ASCII]) {
    const stalling = stallingRulesOn(example, rules);
    for (const start of stalling.keys()) {
      const loop = follow(start, stalling);
      const members = loop.flatMap((mode) => stalling.get(mode) ?? []);
      if (members.length === 0 || members.some((rule) => stalls.has(rule))) continue;
      stalls.set(members[0], { modes: loop, example });
    }
  }
  return stalls;
}

/** Whether a rule's `yyless` can give back the whole of a match. */
export function canGiveAll({ action, pattern }: Rule): boolean {
  return action.cut !== undefined && givesAll(action, shortestMatch(pattern).length);
}

function givesAll({ cut }: Action, length: number): boolean {
  if (!cut || length === Infinity) return false;
  return cut.type === 'keep' ? cut.count === 0 : cut.count >= length;
}

function sampleOf({ pattern, context }: Rule): readonly number[] {
  const parts = !context || context.nullable ? [pattern] : [pattern, context];
  return concatenate(parts.map(shortestMatch)).codes ?? [];
}

/** For each mode, the rule that wins when `text` is the whole input, if it gives it all back. */
function stallingRulesOn(text: readonly number[], rules: readonly Rule[]): Map<number, Rule> {
  const spansOf = matcherOf(text);
  const winners = new Map<number, { rule: Rule; length: number; reach: number }>();
  for (const rule of rules) {
    const [heads] = spansOf(rule.pattern);
    for (let length = text.length; length > 0; length--) {
      if (((heads >> length) & 1) === 0) continue;
      const reach = 31 - Math.clz32(spansOf(rule.context ?? EMPTY)[length]);
      for (const mode of rule.modes) {
        if (reach > (winners.get(mode)?.reach ?? 0)) winners.set(mode, { rule, length, reach });
      }
    }
  }
  const stalled = [...winners].filter(([, { rule, length }]) => givesAll(rule.action, length));
  return new Map(stalled.map(([mode, { rule }]) => [mode, rule]));
}

/** The modes that the scanner goes round for ever from `mode`, or none if it may take text. */
function follow(mode: number, stalling: ReadonlyMap<number, Rule>): number[] {
  const saved: number[] = [];
  const visited = new Set<number>();
  const steps = MOST_STEPS + stalling.size;
  for (let step = 0; step < 2 * steps; step++) {
    if (step >= steps) visited.add(mode);
    const change = stalling.get(mode)?.action.change;
    const returnedTo = change?.pop ? saved.pop() : mode;
    const next = change?.mode ?? returnedTo;
    // A `pop` to a mode that was pushed before this walk began could go anywhere, so the walk ends.
    if (!change || next === undefined) return [];
    if (change.push !== undefined) saved.push(next);
    mode = change.push ?? next;
  }
  return [...visited].sort((a, b) => a - b);
}
