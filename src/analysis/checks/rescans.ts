// Refuses rules with `rescan` that hand one piece of text round for ever, such as one in mode a that
// changes to b, and one in b that changes back.
//
// A cycle of such rules is not yet a fault, as each may match other text. So a spec is refused only
// with an input on which a scan has been seen to go round. A module guards against what this misses.

import { type Action, MAX_STALLS } from '../../grammar/action.js';
import {
  conditionIn,
  firstApplying,
  type Situation,
  situationOf,
} from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { EndRule, Rule } from '../../grammar/grammar.js';
import { quote } from '../../text/printable.js';
import { changeMode, type Modes } from '../interpret/apply.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { exampleOf, samplesOf } from '../interpret/examples.js';
import { find, type Witness } from '../search/search.js';
import type { Subject } from './subject.js';
import { whoWins } from './winners.js';
import { aboutRule } from './wording.js';

export function* refuseRescanLoops(subject: Subject, effort: Effort): Generator<Diagnostic> {
  const { grammar, dfa } = subject;
  if (![...grammar.rules, ...grammar.fallbacks].some(({ action }) => rescans(action))) return;
  const situations = dfa.starts.flatMap((_, condition) => situationOf(grammar, condition) ?? []);
  const reported = new Set<EndRule>();
  for (const witness of samples(subject, effort)) {
    const winnerIn = winnersOn(subject, witness, effort);
    for (const situation of situations) {
      const loop = findLoop(situation, winnerIn, MAX_STALLS + grammar.modes.length, effort);
      if (loop.length === 0 || loop.some((rule) => reported.has(rule))) continue;
      for (const rule of loop) reported.add(rule);
      const names = loop.map(({ modes }) => quote(grammar.modes[modes[0]])).join(', ');
      const problem = `gives its text back with \`rescan\`, and then the scanner goes round through ${names} for ever`;
      const example = exampleOf(witness.codes, grammar.encoding);
      yield {
        severity: 'error',
        code: 'rescan-loop',
        ...aboutRule(grammar, loop[0], problem),
        ...(example !== undefined && { example }),
        hint: 'Change to a mode in which another rule takes the text.',
      };
    }
  }
}

function rescans({ cut }: Action): boolean {
  return cut?.type === 'rescan';
}

/** A character of each class, and then an input on which each rule with `rescan` wins. */
function* samples({ grammar, dfa }: Subject, effort: Effort): Generator<Witness> {
  for (const code of samplesOf(dfa.alphabet).values()) yield { codes: [code], offset: 0 };
  for (const [index, { action }] of grammar.rules.entries()) {
    if (!rescans(action)) continue;
    const question = whoWins(dfa, (rule) => rule === index);
    const witness = find(dfa, question, (state) => state === index, effort);
    if (witness) yield witness;
  }
}

type WinnerIn = (situation: Situation) => EndRule | Rule | undefined;

function winnersOn(
  { grammar, dfa }: Subject,
  { codes, offset }: Witness,
  effort: Effort,
): WinnerIn {
  const match = dfaMatcher(dfa, codes, { effort });
  const recalling = grammar.rules.filter(({ action }) => action.recall !== undefined);
  return (situation) => {
    // A rule with `recall` may take the text, by a delimiter that this walk knows nothing of.
    if (firstApplying(recalling, situation)) return undefined;
    const { best } = match(conditionIn(grammar, situation.mode, situation.previous), offset);
    return best ? grammar.rules[best.rule] : firstApplying(grammar.fallbacks, situation);
  };
}

/** The rules that take turns for ever from a situation, or none if a scan may get past the text. */
function findLoop(first: Situation, winnerIn: WinnerIn, steps: number, effort: Effort): EndRule[] {
  const loop = new Set<EndRule>();
  let modes: Modes = { mode: first.mode, saved: [] };
  for (let step = 0; step < 2 * steps; step++) {
    effort.spend();
    const rule = winnerIn({ ...first, mode: modes.mode });
    if (!rule || !rescans(rule.action)) return [];
    const { change, pushAfter, releases } = rule.action;
    // This walk can't follow waiting pushes: they change the mode later, and too many of them make
    // an error token.
    if (pushAfter || releases !== undefined) return [];
    // A `pop` to a mode that was pushed before this walk began could go anywhere, so the walk ends
    // there.
    if (change?.pop && modes.saved.length === 0) return [];
    if (step >= steps) loop.add(rule);
    modes = changeMode(modes, change);
  }
  return [...loop];
}
