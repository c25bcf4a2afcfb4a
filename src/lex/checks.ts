// The faults that show only when the rules of a file are seen together.

import { modeEntered } from '../grammar/action.js';
import type { Rule } from '../grammar/grammar.js';
import { contains } from '../pattern/code-set.js';
import { OFFER_RULE_TOKENS, type Plan } from './actions/actions.js';
import { firstCharacters, mayHoldNewline } from './patterns/language.js';
import type { Source } from './file/source.js';
import { canGiveAll, findStalls } from './stalls.js';
import type { TokenTypes } from './token-types.js';

/** A rule and the plan of its action, before first-character.ts splits any rule into several. */
export interface PlannedRule {
  readonly rule: Rule;
  readonly plan: Plan;
}

type RuleTest = (rule: Rule) => boolean;

export function checkRules(
  source: Source,
  planned: readonly PlannedRule[],
  modeNames: readonly string[],
  types: TokenTypes,
): void {
  refuseStalls(source, planned, modeNames);
  const moreRules = planned
    .map(({ rule }) => rule)
    .filter(({ action }) => action.output === 'more');
  const followsMore = followers(moreRules);
  checkFirstCharacters(source, planned, followsMore, types);
  warnOfLineStarts(source, planned, followsMore);
}

function refuseStalls(
  source: Source,
  planned: readonly PlannedRule[],
  modeNames: readonly string[],
): void {
  const stalls = findStalls(planned.map(({ rule }) => rule));
  for (const { rule, plan } of planned) {
    const stall = stalls.get(rule);
    if (!stall) continue;
    const { name } = rule.origin;
    const modes = stall.modes.map((mode) => modeNames[mode]).join(', ');
    const how = modes ? `goes round through ${modes}` : 'stays in its mode';
    source.report(plan.cutOffset, {
      severity: 'error',
      code: 'lex-loop',
      message: `Rule ${name} can give all its text back, and then the scanner ${how} for ever.`,
      rule: name,
      // Under `bytes`, no string stands for a byte above ASCII.
      ...(stall.example?.every((code) => code < 0x80) && {
        example: String.fromCharCode(...stall.example),
      }),
      hint: 'Keep a character, or change to a mode in which another rule takes the text.',
    });
  }
}

/**
 * Checks the rules that return `yytext[0]`. It must be the first character of the rule's own match,
 * and no other token type should have that character as its name.
 */
function checkFirstCharacters(
  source: Source,
  planned: readonly PlannedRule[],
  followsMore: RuleTest,
  types: TokenTypes,
): void {
  for (const { rule, plan } of planned) {
    if (plan.result?.type !== 'first-character') continue;
    if (followsMore(rule) || canGiveAll(rule)) {
      const cause = followsMore(rule) ? 'come from an earlier yymore' : 'be cut off by yyless';
      const message = `The first character that rule ${rule.origin.name} returns may ${cause}.`;
      source.error(plan.resultOffset, 'lex-action', message, OFFER_RULE_TOKENS);
    }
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
function warnOfLineStarts(
  source: Source,
  planned: readonly PlannedRule[],
  followsMore: RuleTest,
): void {
  const anchored = planned.map(({ rule }) => rule).filter(isAnchored);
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

function isAnchored({ pattern }: Rule): boolean {
  return pattern.type === 'sequence' && pattern.items[0]?.type === 'neighbour';
}

/** Makes a test of whether a rule can match right after one of `rules`. */
function followers(rules: readonly Rule[]): RuleTest {
  const modes = new Set(rules.flatMap(modesAfter));
  return (rule) => modes.has(undefined) || rule.modes.some((mode) => modes.has(mode));
}

/** The modes that the scanner can be in after a rule, or undefined for any, as after `pop`. */
function modesAfter({ modes, action: { change } }: Rule): readonly number[] | undefined {
  if (!change) return modes;
  const mode = modeEntered(change);
  return mode === undefined ? undefined : [mode];
}
