// The search for a difference can't follow indentation, or a closer that repeats its opener, since
// neither has finitely many states. So for each input that it comes up with, a few longer ones are
// tried on real scans: `a` becomes ` a`, and `r#"` becomes `r#""#`.

import type { Dfa } from '../../automata/dfa.js';
import type { Grammar } from '../../grammar/grammar.js';
import { shortestMatch } from '../../lex/patterns/language.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { scan } from '../interpret/scan.js';
import type { Pattern } from '../../pattern/pattern.js';

const [SPACE, LINE_FEED] = [0x20, 0x0a];

/** Inputs that may show what `codes` alone does not of this lexer. */
export function trialsFor(
  grammar: Grammar,
  dfa: Dfa,
  codes: readonly number[],
  effort: Effort,
): number[][] {
  const indented = [
    [SPACE, ...codes],
    [...codes, LINE_FEED, SPACE, ...codes],
  ];
  return [...(grammar.indentation ? indented : []), ...closed(grammar, dfa, codes, effort)];
}

/** If the input ends with an opener that has a group, the input with likely closers for it. */
function closed(grammar: Grammar, dfa: Dfa, codes: readonly number[], effort: Effort): number[][] {
  if (!grammar.closers.some(({ group }) => group)) return [];
  const matches = [...scan(grammar, dfaMatcher(dfa, codes, { effort }), codes)];
  const open = matches.find(({ closing }) => closing?.outcome === 'missing');
  if (!open) return [];
  const { head, group } = grammar.closers[grammar.rules[open.run!.best!.rule].action.until!];
  if (!group) return [];
  const closer = [...sampleOf(head), ...open.closing!.repeated, ...sampleOf(group.tail)];
  return [[], [LINE_FEED]].flatMap((gap) => [
    [...codes, ...gap, ...closer],
    [...codes, ...gap, ...closer, LINE_FEED, ...codes],
  ]);
}

function sampleOf(pattern: Pattern): readonly number[] {
  return pattern.nullable ? [] : (shortestMatch(pattern).codes ?? []);
}
