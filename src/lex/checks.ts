// The faults that show only when the rules of a file are seen together.

import { modeEntered } from '../grammar/action.js';
import { MAIN_MODE, type Origin, type Rule } from '../grammar/grammar.js';
import { contains, intersect } from '../pattern/code-set.js';
import type { Effect } from './actions/effects.js';
import type { Obstacle, Summary } from './actions/summary.js';
import type { Draft } from './drafts.js';
import { companionsOf } from './empty-head.js';
import {
  firstCharacters,
  lineStartOf,
  mayHoldNewline,
  shortestMatch,
} from './patterns/language.js';
import type { Source } from './file/source.js';
import { END_OF_FILE } from './rules.js';
import { canGiveAll, findStalls } from './stalls.js';
import type { TokenTypes } from './token-types.js';

/** A rule and the summary of its action, before first-character.ts splits any rule into several. */
export interface SummarisedRule {
  readonly rule: Rule;
  readonly summary: Summary;
  /** Where the rule is in the file. */
  readonly offset: number;
}

type RuleTest = (rule: Rule) => boolean;

/** A rule is a catch-all if it can take, on its own, over half of the first 256 characters. */
const CATCH_ALL = { among: [[0, 0xff]], moreThan: 0x80 } as const;

export function checkRules(
  source: Source,
  summarised: readonly SummarisedRule[],
  modeNames: readonly string[],
  types: TokenTypes,
): void {
  refuseStalls(source, summarised, modeNames);
  warnOfSharedTypes(source, summarised, types);
  warnOfLineStarts(source, summarised);
  warnOfDroppedCharacters(source, summarised);
}

/**
 * Finds the rules that return `yytext[0]` where it may not be the first character of their own
 * match, so that the type can't be known.
 */
export function findUnknownFirstCharacters(
  summarised: readonly SummarisedRule[],
): Map<Origin, Obstacle> {
  const followsMore = followersOfMore(summarised);
  const obstacles = new Map<Origin, Obstacle>();
  for (const { rule, summary } of summarised) {
    if (summary.result?.type !== 'first-character') continue;
    const overwrite = summary.leftOut.find((effect) => overwritesFirst(effect, rule));
    let doubt = overwrite && `have been overwritten through ${overwrite.word}`;
    if (followsMore(rule)) doubt = 'come from an earlier yymore';
    if (canGiveAll(rule) || companionsOf(rule).length > 0)
      doubt = 'be missing, as its text can be empty';
    if (!doubt) continue;
    const cause = `The first character that rule ${rule.origin.name} returns may ${doubt}`;
    obstacles.set(rule.origin, { offset: summary.resultOffset, cause, hidesChange: false });
  }
  return obstacles;
}

/**
 * Warns of an `<<EOF>>` rule that leads to a mode in which the end gives a token too. flex goes on to
 * run that mode's rule, but a module runs only one.
 */
export function warnOfSecondEnds(source: Source, drafts: readonly Draft[]): void {
  const ends = drafts.filter(({ written }) => written.match === END_OF_FILE);
  /** The rules that give a token at the end, by mode. */
  const giving = new Map(
    ends.flatMap((end) => (end.compiled.result ? end.moves.map(({ from }) => [from, end]) : [])),
  );
  for (const end of ends) {
    const { result, lastChange } = end.summary;
    if (end.isNumbered || !lastChange || result?.type === 'zero') continue;
    const entered = end.moves.map((move) => move.push ?? move.mode);
    const returns = end.moves.some(({ pop, restores }) => pop || restores !== undefined);
    const next = (returns ? [...giving.keys()] : entered)
      .map((mode) => giving.get(mode ?? -1))
      .find((other) => other && other !== end);
    if (!next) continue;
    const { line } = source.locate(next.written.offset);
    const message =
      `After this change of mode, flex can go on to the end's token on line ${line}. ` +
      'Here only one <<EOF>> rule runs.';
    source.warn(lastChange.offset, 'lex-flex-quirk', message);
  }
}

function overwritesFirst(effect: Effect, { pattern, action }: Rule): boolean {
  if (effect.type !== 'overwrite' || effect.of !== 'yytext') return false;
  if (!effect.at || effect.at.lengths < 0) return true;
  const shortest = action.cut ? 1 : shortestMatch(pattern).length;
  return effect.at.lengths * shortest + effect.at.constant <= 0;
}

function refuseStalls(
  source: Source,
  summarised: readonly SummarisedRule[],
  modeNames: readonly string[],
): void {
  const groups = summarised.map(({ rule }) => [rule, ...companionsOf(rule)]);
  const stalls = findStalls(groups.flat());
  for (const [index, { rule, summary, offset }] of summarised.entries()) {
    const stall = groups[index].map((it) => stalls.get(it)).find(Boolean);
    if (!stall) continue;
    const { name } = rule.origin;
    const modes = stall.modes.map((mode) => modeNames[mode]).join(', ');
    const how = modes ? `goes round through ${modes}` : 'stays in its mode';
    source.report(summary.cut ? summary.cutOffset : offset, {
      severity: 'error',
      code: 'lex-loop',
      message: `Rule ${name} can ${summary.cut ? 'give all its text back' : 'take no text'}, and then the scanner ${how} for ever.`,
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
  summarised: readonly SummarisedRule[],
  types: TokenTypes,
): void {
  for (const { rule, summary } of summarised) {
    if (summary.result?.type !== 'first-character') continue;
    const shared = [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz'].filter(
      (name) =>
        contains(firstCharacters(rule.pattern), name.charCodeAt(0)) &&
        (types.claimOn(name)?.value ?? `'${name}'`) !== `'${name}'`,
    );
    if (shared.length > 0) {
      const message = `A character returned here shares its type with the token ${shared.join(', ')}.`;
      source.warn(summary.resultOffset, 'lex-name-clash', message, 'Give the token a longer name.');
    }
  }
}

/**
 * Warns where `^` may match differently than in flex after a `yyless`. flex decides whether a line
 * starts before the action runs, and `yyless` does not correct it.
 */
function warnOfLineStarts(source: Source, summarised: readonly SummarisedRule[]): void {
  const followsMore = followersOfMore(summarised);
  const anchored = summarised.map(({ rule }) => rule).filter(({ pattern }) => lineStartOf(pattern));
  const anchoredModes = new Set(anchored.flatMap(({ modes }) => modes));
  for (const { rule, summary } of summarised) {
    if (!summary.cut || !(canGiveAll(rule) || followsMore(rule) || mayHoldNewline(rule.pattern)))
      continue;
    if (!(modesAfter(rule) ?? [...anchoredModes]).some((mode) => anchoredModes.has(mode))) continue;
    const message =
      'After this yyless, ^ matches where a line begins. In flex it matches if the text, ' +
      'before it was given back, ended a line.';
    source.warn(summary.cutOffset, 'lex-flex-quirk', message);
  }
}

/**
 * Warns of a catch-all rule that seems to report bad input and then skips it, as `. complain();`
 * does. In a mode that gives no tokens, such as that of a comment, only writing to `stderr` counts.
 */
function warnOfDroppedCharacters(source: Source, summarised: readonly SummarisedRule[]): void {
  const giveTokens = summarised.filter(
    ({ rule: { action } }) => action.output === 'token' && !action.change,
  );
  const tokenModes = new Set([MAIN_MODE, ...giveTokens.flatMap(({ rule }) => rule.modes)]);
  for (const { rule, summary } of summarised) {
    if (summary.result || summary.cut || summary.obstacles.length > 0 || !isCatchAll(rule))
      continue;
    const amidTokens = rule.modes.some((mode) => tokenModes.has(mode));
    const report = summary.leftOut.find((effect) => {
      if (effect.macro === 'YY_USER_ACTION') return false;
      return effect.type === 'print'
        ? effect.toErrors || amidTokens
        : effect.type === 'call' && amidTokens;
    });
    if (!report) continue;
    const message =
      `Rule ${rule.origin.name} drops the characters that no other rule takes, without a sign: ` +
      `it returns no token, and this ${report.word} is not run.`;
    const hint = 'To get an error token for them, remove the rule or let it call yyerror.';
    source.warn(report.offset, 'lex-dropped', message, hint);
  }
}

function isCatchAll({ pattern, context, action }: Rule): boolean {
  // A run of characters that ends a mode is what the mode is for, such as the name of a file.
  if (action.change && pattern.type === 'repeat') return false;
  if (context || lineStartOf(pattern) || shortestMatch(pattern).length !== 1) return false;
  const ranges = intersect(firstCharacters(pattern), CATCH_ALL.among);
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0) > CATCH_ALL.moreThan;
}

/** Makes a test of whether a rule can match right after a `yymore`. */
function followersOfMore(summarised: readonly SummarisedRule[]): RuleTest {
  const rules = summarised.map(({ rule }) => rule).filter(({ action }) => action.output === 'more');
  const modes = new Set(rules.flatMap(modesAfter));
  return (rule) => modes.has(undefined) || rule.modes.some((mode) => modes.has(mode));
}

/** The modes that the scanner can be in after a rule, or undefined for any, as after `pop`. */
function modesAfter({ modes, action: { change } }: Rule): readonly number[] | undefined {
  if (!change) return modes;
  const mode = modeEntered(change);
  return mode === undefined ? undefined : [mode];
}
