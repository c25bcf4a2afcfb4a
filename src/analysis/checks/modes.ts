// Finds modes that no scan gets into, and input that a mode has no rule for.

import type { Diagnostic } from '../../grammar/diagnostic.js';
import { type Grammar, MAIN_MODE, type Origin } from '../../grammar/grammar.js';
import { originIn } from '../../grammar/sharing.js';
import { quote } from '../../text/printable.js';
import type { Effort } from '../interpret/effort.js';
import { mention } from '../interpret/examples.js';
import { attemptFrom } from '../search/position.js';
import { find, type Question } from '../search/search.js';
import { exampleIn, type Subject } from './subject.js';

export function checkModesEntered(
  grammar: Grammar,
  winners: ReadonlySet<Origin>,
  severity: Diagnostic['severity'],
): Diagnostic[] {
  const targets = grammar.modes.map(() => new Set<number>());
  const changing = grammar.rules
    .filter(({ action }) => action.change)
    .map((it) => ({ ...it, modes: it.modes.filter((mode) => winners.has(originIn(it, mode))) }));
  const used = [...changing, ...grammar.endRules];
  for (const { modes, action } of used) {
    for (const target of [action.change?.mode, action.change?.push]) {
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

export function noteUnmatched(subject: Subject, mode: number, effort: Effort): Diagnostic[] {
  const { grammar, dfa } = subject;
  const question: Question<boolean> = {
    starts: [false],
    anywhere: true,
    step(failed, position) {
      if (failed) return true;
      position.forbid(attemptFrom(dfa.starts[mode]));
      return position.atEnd ? undefined : true;
    },
    key: String,
  };
  const witness = find(dfa, question, (failed) => failed, effort);
  if (!witness) return [];
  const shown = exampleIn(subject, mode, witness, effort);
  const { codes, offset } = witness;
  // The character before may be one that no token ends with.
  if (offset > 0 && shown.example === undefined) return [];

  const [before, text] = [codes.slice(0, offset), codes.slice(offset)].map((part) =>
    mention(part, grammar.encoding),
  );
  return [
    {
      severity: 'note',
      code: 'unmatched-input',
      ...aboutMode(grammar, mode, `has no match for ${text}${offset ? ` after ${before}` : ''}`),
      ...shown,
      hint: 'Where nothing matches, one character becomes a token of type "error".',
    },
  ];
}

function aboutMode(
  { modes, modeLocations }: Grammar,
  mode: number,
  predicate: string,
): Pick<Diagnostic, 'message' | 'location'> {
  const location = modeLocations?.[mode];
  return { message: `Mode ${quote(modes[mode])} ${predicate}.`, ...(location && { location }) };
}
