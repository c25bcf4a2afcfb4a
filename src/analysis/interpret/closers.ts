// Finds where a token with `until` ends, on a given input. grammar/closer.ts says what closers are.

import type { Range } from './apply.js';
import { endOfRepetition, delimiterOf, type Text } from './delimiters.js';
import { fixedProbesOf } from '../../grammar/probes.js';

export interface Closing {
  readonly isFound: boolean;
  /** Where the closer ends, or else the input. */
  readonly end: number;
  /** The text that the closer has to repeat. */
  readonly delimiter: readonly number[];
}

/** Undefined if the opener's delimiter is too long. */
export function findCloser(text: Text, index: number, opener: Range<number>): Closing | undefined {
  const { grammar, match, codes } = text;
  const { group } = grammar.closers[index];
  const probes = fixedProbesOf(grammar).closers[index];
  const delimiter = probes.group ? delimiterOf(text, probes.group, opener.start) : [];
  if (!delimiter) return undefined;
  for (let start = opener.end; start <= codes.length; start++) {
    const end =
      group && probes.group
        ? endOfRepetition(text, { ...probes, ...probes.group }, group, delimiter, start)
        : match.probe(probes.head, start);
    if (end !== undefined) return { isFound: true, end, delimiter };
  }
  return { isFound: false, end: codes.length, delimiter };
}
