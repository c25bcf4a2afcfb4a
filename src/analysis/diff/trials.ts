// The search for a difference can't follow indentation, a delimiter that has to be repeated, or the
// groups of a split. So for each input that it comes up with, a few longer ones are tried on real
// scans: `a` becomes ` a`, `r#"` becomes `r#""#`, and `;` becomes `a;`.

import type { Dfa } from '../../automata/dfa.js';
import type { Grammar, Indentation } from '../../grammar/grammar.js';
import { shortestMatch } from '../../lex/patterns/language.js';
import { dfaMatcher } from '../interpret/attempt.js';
import type { Effort } from '../interpret/effort.js';
import { samplesOf } from '../interpret/examples.js';
import { type Match, scan } from '../interpret/scan.js';
import type { Pattern } from '../../pattern/pattern.js';

const [SPACE, TAB, LINE_FEED] = [0x20, 0x09, 0x0a];

/** Longer inputs, made from `codes`, that exercise this lexer's indentation, delimiters and splits. */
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
  const indentations = grammar.indentation
    ? [...indented, ...tabbed(grammar.indentation, codes)]
    : [];
  const repeating = grammar.closers.some(({ group }) => group) || grammar.recalls?.length;
  const matches = repeating ? [...scan(grammar, dfaMatcher(dfa, codes, { effort }), codes)] : [];
  return [
    ...indentations,
    ...repetitions(grammar, matches).flatMap((it) => closed(codes, it)),
    ...(grammar.splits?.length ? lengthened(codes, dfa) : []),
  ];
}

/** A character of each class, put in at each place. Which group takes it may differ. */
function lengthened(codes: readonly number[], { alphabet }: Dfa): number[][] {
  return [...samplesOf(alphabet).values()].flatMap((code) =>
    Array.from({ length: codes.length + 1 }, (_, place) => codes.toSpliced(place, 0, code)),
  );
}

/** Two lines that are equally wide under this width of a tab, and under no other. */
function tabbed({ tabWidth }: Indentation, codes: readonly number[]): number[][] {
  return [[TAB, ...codes, LINE_FEED, ...Array<number>(tabWidth).fill(SPACE), ...codes]];
}

/** Likely closers for the last delimiter among the matches: its `until`, or each rule with `recall`. */
function repetitions(grammar: Grammar, matches: readonly Match[]): number[][] {
  const { closers, recalls = [], rules } = grammar;
  const open = matches.findLast(
    ({ closing, delimiter }) => delimiter ?? closing?.isFound === false,
  );
  if (!open) return [];
  const patterns = open.delimiter ? recalls : [closers[rules[open.rule!].action.until!]];
  const delimiter = open.delimiter ?? open.closing!.delimiter;
  return patterns.flatMap(({ head, group }) =>
    group ? [[...sampleOf(head), ...delimiter, ...sampleOf(group.tail)]] : [],
  );
}

function closed(codes: readonly number[], closer: readonly number[]): number[][] {
  return [[], [LINE_FEED]].flatMap((gap) => [
    [...codes, ...gap, ...closer],
    [...codes, ...gap, ...closer, LINE_FEED, ...codes],
  ]);
}

function sampleOf(pattern: Pattern): readonly number[] {
  return pattern.nullable ? [] : (shortestMatch(pattern).codes ?? []);
}
