// The faults that show only when the rules of a file are seen together.

import { modeEntered } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';
import { contains } from '../pattern/code-set.js';
import type { Obstacle, Plan } from './actions/plan.js';
import { companionsOf } from './empty-head.js';
import { firstCharacters, lineStartOf, mayHoldNewline } from './patterns/language.js';
import type { Source } from './file/source.js';
import { canGiveAll, findStalls } from './stalls.js';
import type { TokenTypes } from './token-types.js';

/** A rule and the plan of its action, before first-character.ts splits any rule into several. */
export interface PlannedRule {
  readonly rule: Rule;
  readonly plan: Plan;
  /** Where the rule is in the file. */
  readonly offset: number;
}

type RuleTest = (rule: Rule) => boolean;

export function checkRules(
  source: Source,
  planned: readonly PlannedRule[],
  modeNames: readonly string[],
  types: TokenTypes,
): void {
  refuseStalls(source, planned, modeNames);
  warnOfSharedTypes(source, planned, types);
  warnOfLineStarts(source, planned);
}

/**
 * Finds the rules that return `yytext[0]` where it may not be the first character of their own
 * match, so that the type can't be known.
 */
export function findUnknownFirstCharacters(planned: readonly PlannedRule[]): Map<Rule, Obstacle> {
  const followsMore = followersOfMore(planned);
  const obstacles = new Map<Rule, Obstacle>();
  for (const { rule, plan } of planned) {
    if (plan.result?.type !== 'first-character') continue;
    const mayBeEmpty = canGiveAll(rule) || companionsOf(rule).length > 0;
    if (!followsMore(rule) && !mayBeEmpty) continue;
    const doubt = mayBeEmpty
      ? 'be missing, as its text can be empty'
      : 'come from an earlier yymore';
    const cause = `The first character that rule ${rule.origin.name} returns may ${doubt}`;
    obstacles.set(rule, { offset: plan.resultOffset, cause, hidesChange: false });
  }
  return obstacles;
}

function refuseStalls(
  source: Source,
  planned: readonly PlannedRule[],
  modeNames: readonly string[],
): void {
  const groups = planned.map(({ rule }) => [rule, ...companionsOf(rule)]);
  const stalls = findStalls(groups.flat());
  for (const [index, { rule, plan, offset }] of planned.entries()) {
    const stall = groups[index].map((it) => stalls.get(it)).find(Boolean);
    if (!stall) continue;
    const { name } = rule.origin;
    const modes = stall.modes.map((mode) => modeNames[mode]).join(', ');
    const how = modes ? `goes round through ${modes}` : 'stays in its mode';
    source.report(plan.cut ? plan.cutOffset : offset, {
      severity: 'error',
      code: 'lex-loop',
      message: `Rule ${name} can ${plan.cut ? 'give all its text back' : 'take no text'}, and then the scanner ${how} for ever.`,
      rule: name,
      // Under `bytes`, no string stands for a byte above ASCII.
      ...(stall.example?.every((code) => code < 0x80) && {
        example: String.fromCharCode(...stall.example),
      }),
      hint: 'Keep a character, or change to a mode in which another rule takes the text.',
    });
  }
}

/** Warns where a rule that returns `yytext[0]` can give a character that is a token's name too. */
function warnOfSharedTypes(
  source: Source,
  planned: readonly PlannedRule[],
  types: TokenTypes,
): void {
  for (const { rule, plan } of planned) {
    if (plan.result?.type !== 'first-character') continue;
    const shared = [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz'].filter(
      (name) =>
        contains(firstCharacters(rule.pattern), name.charCodeAt(0)) &&
        (types.claimOn(name)?.value ?? `'${name}'`) !== `'${name}'`,
    );
    if (shared.length > 0) {
      const message = `A character returned here shares its type with the token ${shared.join(', ')}.`;
      source.warn(plan.resultOffset, 'lex-name-clash', message, 'Give the token a longer name.');
    }
  }
}

/**
 * Warns where `^` may match differently than in flex after a `yyless`. flex decides whether a line
 * starts before the action runs, and `yyless` does not correct it.
 */
function warnOfLineStarts(source: Source, planned: readonly PlannedRule[]): void {
  const followsMore = followersOfMore(planned);
  const anchored = planned.map(({ rule }) => rule).filter(({ pattern }) => lineStartOf(pattern));
  const anchoredModes = new Set(anchored.flatMap(({ modes }) => modes));
  for (const { rule, plan } of planned) {
    if (!plan.cut || !(canGiveAll(rule) || followsMore(rule) || mayHoldNewline(rule.pattern)))
      continue;
    if (!(modesAfter(rule) ?? [...anchoredModes]).some((mode) => anchoredModes.has(mode))) continue;
    const message =
      'After this yyless, ^ matches where a line begins. In flex it matches if the text, ' +
      'before it was given back, ended a line.';
    source.warn(plan.cutOffset, 'lex-flex-quirk', message);
  }
}

/** Makes a test of whether a rule can match right after a `yymore`. */
function followersOfMore(planned: readonly PlannedRule[]): RuleTest {
  const rules = planned.map(({ rule }) => rule).filter(({ action }) => action.output === 'more');
  const modes = new Set(rules.flatMap(modesAfter));
  return (rule) => modes.has(undefined) || rule.modes.some((mode) => modes.has(mode));
}

/** The modes that the scanner can be in after a rule, or undefined for any, as after `pop`. */
function modesAfter({ modes, action: { change } }: Rule): readonly number[] | undefined {
  if (!change) return modes;
  const mode = modeEntered(change);
  return mode === undefined ? undefined : [mode];
}
