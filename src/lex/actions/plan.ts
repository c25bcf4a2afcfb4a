// The action of a Lex rule is C, which is never run. This sums up the effects that were found in it
// as one plan, with a list of what a compiled module cannot do. The plan of `{ BEGIN(STR); return
// QUOTE; }` is a token `QUOTE` and a change to the mode `STR`.

import type { Cut, ModeChange } from '../../grammar/action.js';
import type { ExpandedToken } from '../c/macros.js';
import { matterOf, NEXT_ACTION, unknown, type Effect } from './effects.js';
import type { Returned } from './expressions.js';
import type { Behaviour, Block } from './program.js';

export interface Plan {
  /** What becomes of the matched text. It is absent if the match is skipped. */
  readonly result?:
    | Returned
    | { readonly type: 'echo' | 'more' | 'error' }
    /** A token of a type that stands for the rule, such as `rule3`. */
    | { readonly type: 'own'; readonly text: string };
  readonly change?: ModeChange;
  /** How much of the match `yyless` gives back, to be scanned again. */
  readonly cut?: Cut;
  /** The offsets in the file at which the result and the `yyless` are written, for messages. */
  readonly resultOffset: number;
  readonly cutOffset: number;
  /** What only running the action would tell. If there is any, only `change` can be relied on. */
  readonly obstacles: readonly Obstacle[];
  /** The effects that the plan leaves out, and that are worth a message. */
  readonly leftOut: readonly Effect[];
}

export interface Obstacle {
  readonly offset: number;
  /** What is in the way, as a sentence without its full stop. */
  readonly cause: string;
  /** Whether a change of mode may be missing from the plan because of it. */
  readonly hidesChange: boolean;
}

const EXCESS = {
  text: 'expands to too much code, or nests too deep',
  readings: 'is one of too many here that are defined in several ways',
};

/** A plan that holds for every reading of a block's macros. */
export function planOf(role: Block['role'], { readings, excess }: Behaviour): Plan {
  const plans = readings.map(({ effects }) => planReading(role, effects));
  const obstacles = plans.flatMap((plan) => plan.obstacles);
  const blame = ({ text, offset }: ExpandedToken, reason: string, hidesChange: boolean): void =>
    void obstacles.push({ offset, cause: `The macro ${text} ${reason}`, hidesChange });
  const firstToDiffer = (aspect: (plan: Plan) => unknown): ExpandedToken | undefined => {
    const keys = plans.map((plan) => JSON.stringify(aspect(plan)));
    return readings.find((_, index) => keys[index] !== keys[0])?.varied;
  };

  const inChange = firstToDiffer(({ change }) => change);
  const culprit = inChange ?? firstToDiffer(({ result, cut }) => [result, cut]);
  if (excess) blame(excess.use, EXCESS[excess.of], true);
  else if (culprit) blame(culprit, 'has an effect that depends on an #if', inChange !== undefined);
  return {
    ...plans[0],
    change: excess || inChange ? undefined : plans[0].change,
    obstacles,
    leftOut: plans.flatMap((plan) => plan.leftOut),
  };
}

/** How a message begins that is about an effect. */
export function subjectOf({ word, macro }: Effect): string {
  if (word === NEXT_ACTION) return "The file's YY_BREAK";
  return macro === undefined ? `This ${word}` : `The ${word} in ${macro}`;
}

function planReading(role: Block['role'], found: readonly Effect[]): Plan {
  const effects = found.flatMap((effect) => inRole(role, effect) ?? []);
  const all = <Type extends Effect['type']>(type: Type): (Effect & { type: Type })[] =>
    effects.filter((effect): effect is Effect & { type: Type } => effect.type === type);
  const obstacles: Obstacle[] = [];
  const obstruct = (effect: Effect, reason: string): void => {
    const cause = `${subjectOf(effect)} ${reason}`;
    obstacles.push({ offset: effect.offset, cause, hidesChange: matterOf(effect) === 'mode' });
  };
  const [[returned], [more], [echo]] = [all('return'), all('more'), all('echo')];
  const [cut, secondCut] = all('cut');

  // At the end of the input, `exit(0)` and `return 0` are the usual ways to stop, and no token.
  const failure = all('failure').find(({ succeeds }) => !(succeeds && role === 'end'));
  const stops = role === 'end' && returned?.value.type === 'zero';
  const decisive = stops && failure ? failure : (returned ?? more ?? echo ?? failure);

  for (const effect of all('unknown')) {
    // A doubtful ECHO does no harm if something else in the action decides the result.
    if (effect.about !== 'echo' || !decisive) obstruct(effect, effect.reason);
  }
  if (secondCut) obstruct(secondCut, 'is the second in its action');
  if (more && returned) obstruct(more, 'keeps text that is also returned as a token');

  let change: ModeChange | undefined;
  for (const effect of all('change')) {
    const combined = change ? combine(change, effect.change) : effect.change;
    change = combined === 'impossible' ? undefined : combined;
    if (combined !== 'impossible') continue;
    obstruct(effect, 'and the change of mode before it do not make one change');
    break;
  }

  const leftOut = effects.flatMap((effect): Effect[] => {
    if (effect.type === 'call' || effect.type === 'reject') return [effect];
    if (effect.type !== 'failure' && effect.type !== 'risk') return [];
    if (effect.type === 'risk' && !decisive && !isOutsideRule(role, effect)) return [effect];
    const isCall = effect.word !== 'throw' && decisive?.type !== 'failure';
    return isCall ? [{ ...effect, type: 'call' }] : [];
  });
  return {
    result: decisive && resultOf(decisive),
    change,
    cut: cut?.cut.type === 'drop' && cut.cut.count === 0 ? undefined : cut?.cut,
    resultOffset: decisive?.offset ?? 0,
    cutOffset: cut?.offset ?? 0,
    obstacles,
    leftOut,
  };
}

function resultOf(effect: Effect): Plan['result'] {
  if (effect.type === 'return') return effect.value;
  return { type: effect.type === 'more' || effect.type === 'echo' ? effect.type : 'error' };
}

/** Code that belongs to no rule may not steer the scanner. What it echoes is no token. */
function inRole(role: Block['role'], effect: Effect): Effect | undefined {
  const about = matterOf(effect);
  if (!about || !isOutsideRule(role, effect)) return effect;
  if (role === 'entry') return { ...effect, ...unknown(about, 'is outside any rule') };
  if (about === 'echo') return undefined;
  return { ...effect, ...unknown(about, 'comes before every action') };
}

function isOutsideRule(role: Block['role'], { macro }: Effect): boolean {
  return role === 'entry' || macro === 'YY_USER_ACTION';
}

/** The one change, or none, that does the same as `first` and then `second`. */
function combine(first: ModeChange, second: ModeChange): ModeChange | undefined | 'impossible' {
  if (first.pop) return second.push === undefined ? 'impossible' : { mode: second.push };
  const pushed = first.push !== undefined;
  if (second.mode !== undefined) return pushed ? { push: second.mode } : second;
  if (second.pop) return pushed ? undefined : second;
  return 'impossible';
}
