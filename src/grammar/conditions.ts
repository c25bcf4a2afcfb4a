// A condition is all that decides which rules take part in an attempt: the mode, and the previous
// token, which rules ask about with `after` and `notAfter`. The automata have a start for each.
//
// Token types that no rule tells apart share a class. With the one rule `notAfter: ['name', ')']`
// there are two: 1 for those two types, and 0 for the others and for the start of the input. A
// condition is the number `mode << modeShift | class`, so without such rules it is just the mode.

import { type Action, countsAsPrevious } from './action.js';
import { type EndRule, type Grammar, type Previous, START_OF_INPUT } from './grammar.js';

export interface Conditions {
  /** How many low bits of a condition hold the class. */
  readonly modeShift: number;
  /**
   * All conditions are numbers below this. Some of those numbers are unused, as their low bits name
   * no class.
   */
  readonly count: number;
  /** The class of each kind of token. The start of the input has the class 0. */
  readonly classOf: readonly number[];
  /** For each class, its first member: START_OF_INPUT or a kind. */
  readonly representatives: readonly number[];
}

/** A mode, and the kind of the previous token or START_OF_INPUT. */
export interface Situation {
  readonly mode: number;
  readonly previous: number;
}

const conditionsIn = new WeakMap<Grammar, Conditions>();

export function conditionsOf(grammar: Grammar): Conditions {
  let conditions = conditionsIn.get(grammar);
  if (!conditions) conditionsIn.set(grammar, (conditions = classify(grammar)));
  return conditions;
}

/** The conditions in which a rule takes part. */
export function conditionsOfRule(
  { modes, previous }: EndRule,
  { modeShift, representatives }: Conditions,
): number[] {
  const classes = [...representatives.keys()].filter((it) => admits(previous, representatives[it]));
  return modes.flatMap((mode) => classes.map((it) => (mode << modeShift) | it));
}

/** The condition in a mode after a token of this kind, or at START_OF_INPUT. */
export function conditionIn(grammar: Grammar, mode: number, previous = START_OF_INPUT): number {
  const { modeShift, classOf } = conditionsOf(grammar);
  return (mode << modeShift) | (previous === START_OF_INPUT ? 0 : classOf[previous]);
}

/** The condition in which a fallback looks for its end: its text so far is the previous token. */
export function conditionWithin(
  grammar: Grammar,
  action: Action,
  { mode, previous }: Situation,
): number {
  return conditionIn(grammar, mode, countsAsPrevious(action) ? action.kind : previous);
}

/** A condition's mode, and the first member of its class; undefined if its low bits are no class. */
export function situationOf(grammar: Grammar, condition: number): Situation | undefined {
  const { modeShift, representatives } = conditionsOf(grammar);
  const previous = representatives.at(condition % 2 ** modeShift);
  return previous === undefined ? undefined : { mode: condition >> modeShift, previous };
}

/** The first of some rules that takes part in a situation. */
export function firstApplying<Item extends EndRule>(
  rules: readonly Item[],
  situation: Situation,
): Item | undefined {
  return rules.find((rule) => applies(rule, situation));
}

/** Whether a rule takes part in a situation. */
export function applies(rule: EndRule, { mode, previous }: Situation): boolean {
  return rule.modes.includes(mode) && admits(rule.previous, previous);
}

/** Whether a rule may follow a token of this kind, or START_OF_INPUT. */
function admits(previous: Previous | undefined, kind: number): boolean {
  return !previous || previous.kinds.has(kind) !== previous.negated;
}

/** Two kinds share a class if the same lists name them. */
function classify(grammar: Grammar): Conditions {
  const { types, modes, rules, endRules, fallbacks, indentation } = grammar;
  const all = [...rules, ...endRules, ...fallbacks];
  // Thousands of keywords may have the same list.
  const distinct = new Map(
    all.map(({ previous }) => [...(previous?.kinds ?? [])]).map((kinds) => [kinds.join(), kinds]),
  );
  const lists = [...distinct.values()];
  // Indentation counts as one more such list, since it has to know whether the previous token ended
  // a logical line.
  if (indentation) lists.push([START_OF_INPUT, indentation.after]);
  const namedBy = new Map([START_OF_INPUT, ...types.keys()].map((kind) => [kind, '']));
  lists.forEach((list, index) => {
    for (const kind of list) namedBy.set(kind, `${namedBy.get(kind)} ${index}`);
  });

  const classes = new Map<string, number>();
  const representatives: number[] = [];
  for (const [kind, key] of namedBy) {
    if (!classes.has(key)) classes.set(key, representatives.push(kind) - 1);
  }
  const modeShift = Math.ceil(Math.log2(classes.size));
  const classOf = types.map((_, kind) => classes.get(namedBy.get(kind)!)!);
  return { modeShift, count: modes.length * 2 ** modeShift, classOf, representatives };
}
