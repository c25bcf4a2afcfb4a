// The action of a Lex rule is C, which is never run. This sums up the effects that were found in it,
// and lists what a compiled module cannot do. The summary of `{ BEGIN(STR); return QUOTE; }` is a
// token `QUOTE` and a change to the mode `STR`.

import type { Cut } from '../../grammar/action.js';
import type { ExpandedToken } from '../c/macros.js';
import type { Block } from './code.js';
import { aspectOf, isStep, NEXT_ACTION, NO_CONDITION, unknown } from './effects.js';
import type { Aspect, Effect } from './effects.js';
import type { Returned } from './expressions.js';
import { CHANGES_MODE } from './functions.js';
import type { Behaviour } from './program.js';
import { transitionOf, type Transition } from './transition.js';

export interface Summary {
  /** What becomes of the matched text. It is absent if the match is skipped. */
  readonly result?:
    | Returned
    | { readonly type: 'echo' | 'more' | 'error' }
    /** A token of a type that stands for the rule, such as `rule3`. */
    | { readonly type: 'own'; readonly text: string };
  readonly transition: Transition;
  /** How much of the match `yyless` gives back, to be scanned again. */
  readonly cut?: Cut;
  /** The offsets in the file at which the result and the `yyless` are written, for messages. */
  readonly resultOffset: number;
  readonly cutOffset: number;
  /** The last effect that changes the mode, for messages. */
  readonly lastChange?: Effect;
  /** What only running the action would tell. If there is any, only `transition` can be relied on. */
  readonly obstacles: readonly Obstacle[];
  /** The effects that the summary leaves out, and that may be worth a message. */
  readonly leftOut: readonly Effect[];
}

export interface Obstacle {
  readonly offset: number;
  /** What is in the way, as a sentence without its full stop. */
  readonly cause: string;
  /** Whether a change of mode may be missing from the summary because of it. */
  readonly hidesChange: boolean;
}

/**
 * Which changes of mode to take. A rule that leaves its action to the user's program takes only a
 * `literal` one: a single change, written in the action, to a start condition that it names. The
 * program makes any other, and it must not be made twice.
 */
export type Changes = 'all' | 'literal';

const EXCESS = {
  text: 'expands to too much code, or nests too deep',
  readings: 'is one of too many here that are defined in several ways',
};
const NO_ONE_CHANGE = 'and the change of mode before it do not make one change';

/** A summary that holds for every reading of a block's macros. */
export function summarise(
  role: Block['role'],
  { readings, excess }: Behaviour,
  changes: Changes,
): Summary {
  const summaries = readings.map(({ effects }) => summariseReading(role, effects, changes));
  const obstacles = summaries.flatMap((summary) => summary.obstacles);
  const blame = ({ text, offset }: ExpandedToken, reason: string, hidesChange: boolean): void =>
    void obstacles.push({ offset, cause: `The macro ${text} ${reason}`, hidesChange });
  const firstToDiffer = (part: (summary: Summary) => unknown): ExpandedToken | undefined => {
    const keys = summaries.map((summary) => JSON.stringify(part(summary)));
    return readings.find((_, index) => keys[index] !== keys[0])?.varied;
  };

  const inChange = firstToDiffer(({ transition: { pop, mode, push } }) => [pop, mode, push]);
  const culprit = inChange ?? firstToDiffer(({ result, cut }) => [result, cut]);
  if (excess) blame(excess.use, EXCESS[excess.of], true);
  else if (culprit) blame(culprit, 'has an effect that depends on an #if', inChange !== undefined);

  const all = summaries.map(({ transition }) => transition.assigned);
  const assigned = new Map(all.flatMap((values) => [...values]));
  for (const [name, value] of assigned) {
    if (all.some((values) => values.get(name) !== value)) assigned.set(name, undefined);
  }
  return {
    ...summaries[0],
    transition: { ...(!excess && !inChange && summaries[0].transition), assigned },
    obstacles,
    leftOut: summaries.flatMap((summary) => summary.leftOut),
  };
}

/** How a message begins that is about an effect. */
export function subjectOf({ word, macro }: Effect): string {
  if (word === NEXT_ACTION) return "The file's YY_BREAK";
  return macro === undefined ? `This ${word}` : `The ${word} in ${macro}`;
}

export function obstacleAt(effect: Effect, reason: string): Obstacle {
  const cause = `${subjectOf(effect)} ${reason}`;
  return { offset: effect.offset, cause, hidesChange: aspectOf(effect) === 'mode' };
}

function summariseReading(
  role: Block['role'],
  found: readonly Effect[],
  changes: Changes,
): Summary {
  const effects = found
    .flatMap((effect) => inRole(role, effect) ?? [])
    .map((effect) => (changes === 'literal' ? ifLiteral(effect) : effect));
  const all = <Type extends Effect['type']>(type: Type): (Effect & { type: Type })[] =>
    effects.filter((effect): effect is Effect & { type: Type } => effect.type === type);
  const obstacles: Obstacle[] = [];
  const obstruct = (effect: Effect, reason: string): void =>
    void obstacles.push(obstacleAt(effect, reason));
  const [[returned], [more], [echo]] = [all('return'), all('more'), all('echo')];
  const [cut, secondCut] = all('cut');

  // At the end of the input, `exit(0)` and `return 0` are the usual ways to stop, and no token.
  const failure = all('failure').find(({ succeeds }) => !(succeeds && role === 'end'));
  const stops = role === 'end' && returned?.value.type === 'zero';
  const decisive = stops && failure ? failure : (returned ?? more ?? echo ?? failure);

  for (const effect of all('unknown')) {
    // A conditional ECHO does no harm if something else in the action decides the result.
    if (effect.about !== 'echo' || !decisive) obstruct(effect, effect.reason);
  }
  if (secondCut) obstruct(secondCut, 'is the second in its action');
  if (more && returned) obstruct(more, 'keeps text that is also returned as a token');
  const overwrite = cut && effects.slice(0, effects.indexOf(cut)).find((it) => spoils(it, cut.cut));
  if (overwrite)
    obstruct(cut, `comes after a change to the text or its length, through ${overwrite.word}`);

  const steps = effects.filter(isStep);
  const lastChange = steps.findLast(({ type }) => type !== 'assign');
  let transition = transitionOf(steps);
  if (changes === 'literal' && !('fault' in transition)) {
    const parts = [transition.pop, transition.mode, transition.push].filter(
      (it) => it !== undefined,
    );
    if (parts.length > 1) transition = { fault: 'combination', step: lastChange! };
  }
  if ('fault' in transition) {
    obstruct(transition.step, transition.fault === 'target' ? NO_CONDITION : NO_ONE_CHANGE);
    transition = { assigned: new Map() };
  }

  const leftOut = effects.flatMap((effect): Effect[] => {
    if (/^(?:call|print|reject|overwrite)$/.test(effect.type)) return [effect];
    if (effect.type !== 'failure' && effect.type !== 'conditional-failure') return [];
    if (effect.type !== 'failure' && !decisive && !isOutsideRule(role, effect)) return [effect];
    const isCall = effect.word !== 'throw' && decisive?.type !== 'failure';
    return isCall ? [{ ...effect, type: 'call' }] : [];
  });
  return {
    result: decisive && resultOf(decisive),
    transition,
    cut: cut?.cut.type === 'drop' && cut.cut.count === 0 ? undefined : cut?.cut,
    resultOffset: decisive?.offset ?? 0,
    cutOffset: cut?.offset ?? 0,
    lastChange,
    obstacles,
    leftOut,
  };
}

/** Whether an effect can change how much a later cut gives back, or what that text is. */
function spoils(effect: Effect, { type, count }: Cut): boolean {
  if (effect.type !== 'overwrite') return false;
  if (effect.of === 'yyleng') return type === 'drop';
  if (!effect.at) return true;
  const { lengths, constant } = effect.at;
  // flex has a NUL at `yytext[yyleng]`, and puts the input's own character back there.
  if (lengths === 1) return constant !== 0 && (type === 'keep' || constant >= -count);
  return lengths !== 0 || constant >= (type === 'keep' ? count : 1);
}

function resultOf(effect: Effect): Summary['result'] {
  if (effect.type === 'return') return effect.value;
  return { type: effect.type === 'more' || effect.type === 'echo' ? effect.type : 'error' };
}

/**
 * Code that belongs to no rule may not change the mode, the input or the token. What it echoes is
 * no token.
 */
function inRole(role: Block['role'], effect: Effect): Effect | undefined {
  const about = aspectOf(effect);
  if (!about || !isOutsideRule(role, effect)) return effect;
  if (role === 'entry') return asUnknown(effect, about, 'is outside any rule');
  if (about === 'echo') return undefined;
  return asUnknown(effect, about, 'comes before every action');
}

function isOutsideRule(role: Block['role'], { macro }: Effect): boolean {
  return role === 'entry' || macro === 'YY_USER_ACTION';
}

function ifLiteral(effect: Effect): Effect {
  if (effect.type !== 'begin' && effect.type !== 'push' && effect.type !== 'pop') return effect;
  if (effect.inFunction) return asUnknown(effect, 'mode', CHANGES_MODE);
  const isNamed = effect.type === 'pop' || typeof effect.target === 'number';
  return isNamed ? effect : asUnknown(effect, 'mode', NO_CONDITION);
}

function asUnknown({ word, offset, macro }: Effect, about: Aspect, reason: string): Effect {
  return { ...unknown(about, reason), word, offset, macro };
}
