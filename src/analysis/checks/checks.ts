// Runs the checks that look at the automata, and gathers their findings. Each kind of check
// may take a fixed number of steps. It reports only what it has shown to be so, and a note says if it
// ran out of steps.

import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Rule } from '../../grammar/grammar.js';
import { loopingStates, noteBackingUp } from './backing-up.js';
import { Effort } from '../interpret/effort.js';
import { checkEmptyMatch, isIdiom } from './empty-match.js';
import { checkJavaScriptEnd } from './javascript-end.js';
import { checkModesEntered, checkUsed, conditionsFinder, noteUnmatched } from './modes.js';
import { checkRecalls } from './recalls.js';
import { refuseRescanLoops } from './rescans.js';
import { type Subject, writtenRules } from './subject.js';
import { explainLoser, findWinners } from './winners.js';

const STEPS = 1_000_000;
const NOWHERE = { line: Number.MAX_SAFE_INTEGER, column: 0 };

export interface Circumstances {
  /**
   * The errors found in reading the spec. If there are any, rules may be missing from the grammar,
   * or not be what their author meant.
   */
  readonly errors: readonly Diagnostic[];
  /** Whether the calling program is expected to change modes itself, through a cursor. */
  readonly steered: boolean;
}

/** Warnings come before notes, and each in the order of the file. */
export function runChecks(subject: Subject, { errors, steered }: Circumstances): Diagnostic[] {
  const { grammar, dfa } = subject;
  const efforts = new Map<string, Effort>();
  const effortFor = (code: string): Effort => efforts.set(code, new Effort(STEPS)).get(code)!;

  // The rules with `recall` are not in the DFA, which is all that most checks look at.
  const sound = writtenRules(grammar).filter(([rule]) => isSound(rule, errors));
  const written = sound.filter(([{ action }]) => action.recall === undefined);
  const recalling = sound.flat().filter(({ action }) => action.recall !== undefined);
  const winners = findWinners(subject, effortFor('shadowed'));
  const [forEmpty, forLosers] = [effortFor('empty-match'), new Effort(STEPS)];
  const aboutRules = written.flatMap((rules) => {
    const empty = checkEmptyMatch(grammar, rules, forEmpty);
    const harmful = isIdiom(rules) ? [] : empty;
    if (winners.has(rules[0].origin)) return harmful;
    const lost = explainLoser(subject, rules, forLosers);
    // A rule that matches only the empty string has been warned of already, and needs no second
    // warning.
    return empty.length > 0 && lost.code === 'never-matches' ? empty : [...harmful, lost];
  });
  const winning = grammar.rules.filter((it) => winners.has(it.origin) && isSound(it, errors));
  const aboutEnds = checkEach(winning, effortFor('ends-earlier-in-javascript'), (rule, effort) =>
    checkJavaScriptEnd(subject, rule, effort),
  );
  // After an error, rules may be missing. That can't make a rule win that loses now, so the
  // findings above stand. But a missing rule could enter a mode, or match what nothing else does.
  if (errors.length > 0) return [...aboutRules, ...aboutEnds].sort(inReadingOrder);

  const modes = [...grammar.modes.keys()].map(conditionsFinder(grammar));
  const suspects = new Set(winners);
  const used = new Set([...winners, ...recalling.map(({ origin }) => origin)]);
  const looping = loopingStates(dfa);
  return [
    ...aboutRules,
    ...aboutEnds,
    ...checkEach([subject], effortFor('rescan-loop'), refuseRescanLoops),
    ...checkEach([...grammar.fallbacks, ...grammar.endRules], forLosers, (rule, effort) =>
      checkUsed(subject, rule, effort),
    ),
    ...checkRecalls(subject, recalling, forLosers),
    ...checkModesEntered(grammar, used, steered ? 'note' : 'warning'),
    ...checkEach(modes, effortFor('unmatched-input'), (conditions, effort) =>
      noteUnmatched(subject, conditions, effort),
    ),
    ...checkEach(
      looping.size > 0 ? modes.flat() : [],
      effortFor('unbounded-backup'),
      (condition, effort) => noteBackingUp(subject, condition, suspects, looping, effort),
    ),
    ...[...efforts].filter(([, { fellShort }]) => fellShort).map(([code]) => noteIncomplete(code)),
  ].sort(inReadingOrder);
}

function noteIncomplete(code: string): Diagnostic {
  return {
    severity: 'note',
    code: 'check-incomplete',
    message: `The check "${code}" was too hard to finish, and may have missed something.`,
    hint: 'The lexer is exact all the same.',
  };
}

function inReadingOrder(a: Diagnostic, b: Diagnostic): number {
  const [left, right] = [a, b].map(({ location }) => location ?? NOWHERE);
  const byPlace = left.line - right.line || left.column - right.column;
  return Number(a.severity === 'note') - Number(b.severity === 'note') || byPlace;
}

/** Whether a rule was read without an error, and so is worth checking. */
function isSound({ modes, origin }: Rule, errors: readonly Diagnostic[]): boolean {
  const isAboutIt = ({ rule, location }: Diagnostic): boolean =>
    origin.syntax === 'lex' ? location?.line === origin.location?.line : rule === origin.name;
  return modes.length > 0 && !errors.some(isAboutIt);
}

/** Checks the items in turn. If `effort` runs out, returns what was found until then. */
function checkEach<Item>(
  items: readonly Item[],
  effort: Effort,
  check: (item: Item, effort: Effort) => Iterable<Diagnostic>,
): Diagnostic[] {
  const found: Diagnostic[] = [];
  effort.try(() => {
    for (const item of items) for (const diagnostic of check(item, effort)) found.push(diagnostic);
  });
  return found;
}
