// Finds where a token with `until` ends, on a given input. grammar/closer.ts says what closers and
// their probes are.

import { closerProbes, MAX_GROUP_BYTES, type RepeatedGroup } from '../../grammar/closer.js';
import type { Grammar } from '../../grammar/grammar.js';
import { contains, type Encoding } from '../../pattern/code-set.js';
import { foldCase } from '../../pattern/unicode.js';
import type { Stretch } from './apply.js';
import type { Matcher } from './attempt.js';

export interface Closing {
  /** Unless the closer was found, the text up to `end` is an error token. */
  readonly outcome: 'found' | 'missing' | 'group too long';
  readonly end: number;
  /** The text that the closer has to repeat. */
  readonly repeated: readonly number[];
}

export function findCloser(
  { closers, encoding }: Grammar,
  index: number,
  { probe }: Matcher,
  codes: readonly number[],
  opener: Stretch<number>,
): Closing {
  const { group } = closers[index];
  const { head, group: steps } = closerProbes(closers).steps[index];
  const groupStart = steps && probe(steps.toStart, opener.start)!;
  const repeated = steps ? codes.slice(groupStart, probe(steps.toEnd, groupStart!)) : [];
  if (countBytes(repeated, encoding) > MAX_GROUP_BYTES) {
    return { outcome: 'group too long', end: opener.end, repeated };
  }
  for (let start = opener.end; start <= codes.length; start++) {
    let end = probe(head, start);
    if (end !== undefined && group && steps) {
      const after = end + repeated.length;
      end = areAlike(repeated, codes.slice(end, after), group)
        ? probe(steps.tail, after)
        : undefined;
    }
    if (end !== undefined) return { outcome: 'found', end, repeated };
  }
  return { outcome: 'missing', end: codes.length, repeated };
}

function areAlike(text: readonly number[], other: number[], { folding }: RepeatedGroup): boolean {
  return text.every((code, index) =>
    folding
      ? contains(foldCase([[code, code]], folding), other[index] ?? -1)
      : code === other[index],
  );
}

function countBytes(codes: readonly number[], encoding: Encoding): number {
  if (encoding === 'bytes') return codes.length;
  return new TextEncoder().encode(codes.map((code) => String.fromCodePoint(code)).join('')).length;
}
