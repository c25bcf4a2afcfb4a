// A closer is a rule's `until`: once the rule has won with its opener, the token runs on through the
// closer's first match. A closer may repeat a group of the opener. With the opener `/r(#*)"/` and
// the closer `/"(#*)/`, the text `r##"` is closed by `"##`.
//
// No automaton can remember such a group. So the parts around it become probes (parts of the
// automaton that are run on demand), and the text between them is compared.

import { ASCII, type CodeSet, subtract } from '../pattern/code-set.js';
import { lookahead, type Pattern, sequence } from '../pattern/pattern.js';
import type { Folding } from '../pattern/unicode.js';

export interface Closer {
  /** As it was written, for `explain`. */
  readonly source: string;
  /**
   * The whole closer, or if it has a group, the part before that. Then the first place at which
   * the rest fits after a match of `head` is also the one that JavaScript would choose.
   */
  readonly head: Pattern;
  readonly group?: RepeatedGroup;
}

export interface RepeatedGroup {
  /** The opener in three parts, of which the second is the group. */
  readonly opener: readonly [before: Pattern, inside: Pattern, after: Pattern];
  /** The part of the closer after its group. */
  readonly tail: Pattern;
  /** Every character that the group's text, or its repetition, can hold. */
  readonly characters: CodeSet;
  /** Present if the repetition may differ in case. */
  readonly folding?: Folding;
}

/** An opener whose group has more bytes than this is an error token. */
export const MAX_GROUP_BYTES = 255;

/** Whether a closer may have to repeat a character past ASCII, which a module must then keep exact. */
export function repeatsWide(closers: readonly Closer[]): boolean {
  return closers.some(({ group }) => group && subtract(group.characters, ASCII).length > 0);
}

/** What is matched to find a closer. Each ends where JavaScript would end it, and may be empty. */
export interface Steps<Step> {
  readonly head: Step;
  /** `toStart` leads from the start of the opener to its group, and `toEnd` through the group. */
  readonly group?: { readonly toStart: Step; readonly toEnd: Step; readonly tail: Step };
}

/** The probes of each closer, which come first among an automaton's, and the pattern of each. */
export function closerProbes(closers: readonly Closer[]): {
  steps: Steps<number>[];
  patterns: { pattern: Pattern; closer: number }[];
} {
  const patterns: { pattern: Pattern; closer: number }[] = [];
  const steps = closers.map(({ head, group }, closer) => {
    const probe = (pattern: Pattern): number => patterns.push({ pattern, closer }) - 1;
    if (!group) return { head: probe(head) };
    const [before, inside, after] = group.opener;
    return {
      head: probe(head),
      group: {
        toStart: probe(sequence([before, lookahead(sequence([inside, after]))])),
        toEnd: probe(sequence([inside, lookahead(after)])),
        tail: probe(group.tail),
      },
    };
  });
  return { steps, patterns };
}
