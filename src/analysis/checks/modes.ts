// Finds modes that no scan gets into, input that a mode has no rule for, and rules for such input, or
// for the end of it, that are never used.

import { countsAsPrevious, ERROR_KIND } from '../../grammar/action.js';
import {
  conditionIn,
  conditionsOf,
  conditionsOfRule,
  firstApplying,
  situationOf,
} from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import {
  type EndRule,
  type Grammar,
  MAIN_MODE,
  type Origin,
  START_OF_INPUT,
} from '../../grammar/grammar.js';
import { originIn } from '../../grammar/sharing.js';
import { quote } from '../../text/printable.js';
import type { Effort } from '../interpret/effort.js';
import { mention } from '../interpret/examples.js';
import { attemptFrom } from '../search/position.js';
import { find, type Question, type Witness } from '../search/search.js';
import { exampleIn, type Subject } from './subject.js';
import { aboutRule, afterWhat, nameRule } from './wording.js';

export function checkModesEntered(
  grammar: Grammar,
  winners: ReadonlySet<Origin>,
  severity: Diagnostic['severity'],
): Diagnostic[] {
  const targets = grammar.modes.map(() => new Set<number>());
  const changing = grammar.rules
    .filter(({ action }) => action.change ?? action.pushAfter)
    .map((it) => ({ ...it, modes: it.modes.filter((mode) => winners.has(originIn(it, mode))) }));
  // The change of mode of a rule for the end of the input is never applied.
  const used = [...changing, ...grammar.fallbacks];
  for (const { modes, action } of used) {
    for (const target of [action.change?.mode, action.change?.push, action.pushAfter?.mode]) {
      if (target !== undefined) for (const mode of modes) targets[mode].add(target);
    }
  }
  const entered = new Set([MAIN_MODE]);
  for (const mode of entered) for (const target of targets[mode]) entered.add(target);

  return [...grammar.modes.keys()]
    .filter((mode) => !entered.has(mode))
    .map((mode) => ({
      severity,
      code: 'mode-never-entered',
      ...aboutMode(grammar, mode, 'is never entered: no rule that a scan can use leads to it'),
      hint: 'Let a rule change to it, or remove it. If only your program enters it, all is well.',
    }));
}

/**
 * The conditions of a mode that a scan can reach. Each needs a previous token of its class that can
 * occur.
 */
export function conditionsFinder(grammar: Grammar): (mode: number) => number[] {
  const { rules, fallbacks, endRules, splits = [] } = grammar;
  const kept = [
    ...[...rules, ...fallbacks, ...endRules].flatMap(({ action }) =>
      countsAsPrevious(action) ? action.kind : [],
    ),
    ...splits.flatMap(({ tags }) => tags.flatMap(({ kind }) => kind ?? [])),
  ];
  const classes = new Set(
    [START_OF_INPUT, ERROR_KIND, ...kept].map((kind) => conditionIn(grammar, MAIN_MODE, kind)),
  );
  return (mode) => Array.from(classes, (it) => conditionIn(grammar, mode) | it);
}

/** `conditions` are those of one mode, which gets one note at most. */
export function noteUnmatched(
  subject: Subject,
  conditions: readonly number[],
  effort: Effort,
): Diagnostic[] {
  const { grammar } = subject;
  for (const condition of conditions) {
    const situation = situationOf(grammar, condition)!;
    if (firstApplying(grammar.fallbacks, situation)) continue;
    const witness = findUnmatched(subject, condition, effort);
    if (!witness) continue;
    const shown = exampleIn(subject, condition, witness, effort);
    const { codes, offset } = witness;
    // The character before may be one that no token ends with.
    if (offset > 0 && shown.example === undefined) continue;

    const [before, text] = [codes.slice(0, offset), codes.slice(offset)].map((part) =>
      mention(part, grammar.encoding),
    );
    const place = offset > 0 ? ` after ${before}` : afterWhat(grammar, condition);
    return [
      {
        severity: 'note',
        code: 'unmatched-input',
        ...aboutMode(grammar, situation.mode, `has no match for ${text}${place}`),
        ...shown,
        hint: 'Where nothing matches, one character becomes a token of type "error".',
      },
    ];
  }
  return [];
}

/** Warns if a fallback, or a rule for the end of the input, is never used. */
export function checkUsed(subject: Subject, rule: EndRule, effort: Effort): Diagnostic[] {
  const { grammar } = subject;
  const isFallback = grammar.fallbacks.includes(rule);
  const conditions = conditionsOfRule(rule, conditionsOf(grammar));
  const firsts = conditions.map((it) =>
    firstApplying(isFallback ? grammar.fallbacks : grammar.endRules, situationOf(grammar, it)!)!,
  );
  const own = conditions.filter((_, index) => firsts[index] === rule);
  if (own.some((it) => !isFallback || findUnmatched(subject, it, effort))) return [];
  const [reason, hint] =
    own.length > 0
      ? [
          'some other rule matches at every place',
          'Remove it, or the rule that takes any character.',
        ]
      : firsts.length > 0
        ? [
            `${nameRule(grammar, firsts[0])} comes first wherever it applies`,
            'Move it up, or remove it.',
          ]
        : ['its `notAfter` rules out every token', 'Shorten the list, or remove the rule.'];
  const about = aboutRule(grammar, rule, `can never win: ${reason}`);
  return [{ severity: 'warning', code: 'shadowed', ...about, hint }];
}

function findUnmatched({ dfa }: Subject, condition: number, effort: Effort): Witness | undefined {
  const question: Question<boolean> = {
    starts: [false],
    anywhere: true,
    step(failed, position) {
      if (failed) return true;
      position.forbid(attemptFrom(dfa.starts[condition]));
      return position.atEnd ? undefined : true;
    },
    key: String,
  };
  return find(dfa, question, (failed) => failed, effort);
}

function aboutMode(
  { modes, modeLocations }: Grammar,
  mode: number,
  predicate: string,
): Pick<Diagnostic, 'message' | 'location'> {
  const location = modeLocations?.[mode];
  return { message: `Mode ${quote(modes[mode])} ${predicate}.`, ...(location && { location }) };
}
