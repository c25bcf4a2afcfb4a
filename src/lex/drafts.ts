// A draft is a rule on its way into the grammar: its modes are known and its action is summed up,
// but looking at all the rules together may still show that the action has to be run. A rule that is
// numbered has the type `rule1`, `rule2`, … and leaves its action to the user's program. `ruleTokens`
// says which rules are: all, none, or those whose summary has an obstacle.

import type { ModeChange } from '../grammar/action.js';
import type { EndRule } from '../grammar/grammar.js';
import type { RuleTokens } from '../grammar/spec.js';
import type { Block } from './actions/code.js';
import type { Behaviour } from './actions/program.js';
import { summarise, type Obstacle, type Summary } from './actions/summary.js';
import type { Declarations } from './file/declarations.js';
import type { Source } from './file/source.js';
import { END_OF_FILE, type WrittenRule } from './rules.js';
import { moveOf, type Move, type SavedConditions } from './saved-conditions.js';

export const END_TYPE = 'EOF';

/** What all the drafts of a file share. */
export interface Setting {
  readonly program: ReadonlyMap<Block, Behaviour>;
  readonly ruleTokens: RuleTokens;
  /** The summary of the code before the first rule. */
  readonly entry: Summary;
}

export class Draft {
  summary: Summary;
  isNumbered: boolean;
  private readonly added: Obstacle[] = [];

  constructor(
    readonly written: WrittenRule,
    private readonly modes: readonly number[],
    /** The type of the rule's token if it is numbered. */
    private readonly ownType: string,
    private readonly setting: Setting,
  ) {
    [this.summary, this.isNumbered] = this.summarise();
  }

  /** Adds an obstacle that the action alone does not show. It replaces any other at its place. */
  obstruct(obstacle: Obstacle): void {
    this.added.push(obstacle);
    [this.summary, this.isNumbered] = this.summarise();
  }

  /** What the module is to do of the action. */
  get compiled(): Summary {
    const { summary, ownType } = this;
    if (this.isNumbered)
      return { ...summary, result: { type: 'own', text: ownType }, cut: undefined };
    if (this.written.match !== END_OF_FILE) return summary;
    // At the end there is no text to keep or give back, and `yytext[0]` is 0.
    const silent = ['zero', 'first-character', 'more'].includes(summary.result?.type ?? '');
    return { ...summary, result: silent ? undefined : summary.result, cut: undefined };
  }

  /** What the rule does to the start condition in each of its modes. */
  get moves(): Move[] {
    const { result, transition } = this.compiled;
    const assigned = new Map(transition.assigned);
    // After a `return`, the code before the first rule runs again.
    if (result && !['echo', 'more', 'error'].includes(result.type)) {
      for (const name of this.setting.entry.transition.assigned.keys())
        assigned.set(name, undefined);
    }
    return this.modes.map((mode) => moveOf({ ...transition, assigned }, mode));
  }

  /**
   * The rule without its pattern, once for each change of mode that it makes. So the action
   * `yy_push_state(YY_START)` gives a rule for each mode.
   */
  variants(saved: SavedConditions, kind: number): EndRule[] {
    const { result, cut } = this.compiled;
    const output = !result ? 'skip' : result.type === 'more' ? 'more' : 'token';
    const groups = new Map<string, { change?: ModeChange; modes: number[] }>();
    for (const move of this.moves) {
      const change = saved.changeOf(move);
      const key = JSON.stringify(change ?? {});
      if (!groups.has(key)) groups.set(key, { change, modes: [] });
      groups.get(key)!.modes.push(move.from);
    }
    return Array.from(groups.values(), ({ change, modes }) => ({
      modes,
      action: { kind, output, ...(change && { change }), ...(cut && { cut }) },
      origin: this.written.origin,
    }));
  }

  private summarise(): [summary: Summary, isNumbered: boolean] {
    const { program, ruleTokens } = this.setting;
    const { action } = this.written;
    const behaviour = program.get(action)!;
    const whole = summarise(action.role, behaviour, 'all');
    const isObstructed = whole.obstacles.length + this.added.length > 0;
    const isNumbered = ruleTokens === 'if-needed' ? isObstructed : ruleTokens;
    const summary = isNumbered ? summarise(action.role, behaviour, 'literal') : whole;
    const own = summary.obstacles.filter(
      ({ offset }) => !this.added.some((it) => it.offset === offset),
    );
    return [{ ...summary, obstacles: [...own, ...this.added] }, isNumbered];
  }
}

/** A draft for each rule, and one for the file's own `yyterminate` if that gives a token. */
export function draftRules(
  source: Source,
  { conditions }: Declarations,
  rules: readonly WrittenRule[],
  defaultEnd: Block | undefined,
  setting: Setting,
): Draft[] {
  const modeNames = [...conditions.keys()];
  const inclusive = [...conditions.values()].filter((c) => !c.exclusive).map(({ mode }) => mode);
  const withoutEnd = new Set(modeNames.keys());
  /** The number of the last rule. Like flex, it leaves out `<<EOF>>` rules. */
  let number = 0;
  const drafts = rules.map((rule) =>
    rule.match === END_OF_FILE
      ? new Draft(rule, takeEndModes(source, rule, withoutEnd, modeNames), END_TYPE, setting)
      : new Draft(rule, rule.modes ?? inclusive, `rule${++number}`, setting),
  );

  if (!defaultEnd || withoutEnd.size === 0) return drafts;
  const rule = endRuleOf(source, defaultEnd);
  const { compiled } = new Draft(rule, [], END_TYPE, { ...setting, ruleTokens: 'if-needed' });
  return compiled.result
    ? [...drafts, new Draft(rule, [...withoutEnd], END_TYPE, setting)]
    : drafts;
}

function endRuleOf(source: Source, action: Block): WrittenRule {
  const { offset } = action;
  const location = source.locate(offset);
  const origin = { name: END_OF_FILE, source: END_OF_FILE, syntax: 'lex', location } as const;
  return { offset, origin, match: END_OF_FILE, action };
}

/** The modes that an `<<EOF>>` rule covers: those it names, or all, that have no such rule yet. */
function takeEndModes(
  source: Source,
  { modes, offset }: WrittenRule,
  withoutEnd: Set<number>,
  names: readonly string[],
): number[] {
  const taken = modes?.filter((mode) => !withoutEnd.has(mode)).map((mode) => names[mode]) ?? [];
  if (taken.length > 0 || withoutEnd.size === 0) {
    const message = `An earlier <<EOF>> rule wins in ${taken.join(', ') || 'every mode'}.`;
    source.warn(offset, 'lex-duplicate', message);
  }
  return (modes ?? [...withoutEnd]).filter((mode) => withoutEnd.delete(mode));
}
