// The delimiter of a closer, as the fast path keeps it: a place in the opener and a length. It has at
// most 16 bytes, all of them ASCII, so one vector instruction compares it. The general run has the
// others (repetition.ts).

import { MAX_SHORT_DELIMITER } from '../../plan/code/blocks.js';
import { SENTINEL } from '../../plan/loops.js';
import {
  type Int,
  type Local,
  local,
  localOf,
  locals,
  repeatWhile,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import { and, gt, increase, loadByte, not, or, shl, sub, trailingZeros } from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import type { Tables } from '../tables/tables.js';
import { differingBytes, lowerCase } from './repetition.js';

export interface Delimiter {
  readonly length: Int;
  /** Whether it is too long or not ASCII, so that nothing else here may be used. */
  readonly isUnusual: Int;
  /** Sets its start, and then its end. */
  note(edge: 'start' | 'end', address: Int): Statement;
  differsAt(address: Int, ignoresCase: boolean): Int;
  /** Moves `address` to the next byte that the delimiter begins with, or to a sentinel. */
  skipTo(address: Local, ignoresCase: boolean): Statement;
}

export function shortDelimiter(tables: Tables): Delimiter {
  const [start, length] = locals();
  const ofDelimiter = (mask: Int): Int => and(mask, sub(shl(1, length), 1));
  return {
    length,
    isUnusual: or(gt(length, MAX_SHORT_DELIMITER), ofDelimiter(bytes.mask(vector.load(start)))),
    note: (edge, address) =>
      edge === 'start' ? start.set(address) : length.set(sub(address, start)),
    differsAt: (address, ignoresCase) =>
      ofDelimiter(differingBytes(start, address, ignoresCase && 1, tables)),
    skipTo(address, ignoresCase) {
      const [first, chunk] = [localOf('v128'), localOf('v128')];
      const stops = local();
      const folded = (text: Vector): Vector => (ignoresCase ? lowerCase(text, tables) : text);
      const isStop = vector.or(
        bytes.eq(folded(chunk), first),
        bytes.eq(chunk, tables.vector(SENTINEL)),
      );
      const look = [chunk.set(vector.load(address)), stops.set(bytes.mask(isStop))];
      return when(length, [
        first.set(folded(bytes.splat(loadByte(start)))),
        look,
        repeatWhile(not(stops), [increase(address, VECTOR_SIZE), look]),
        increase(address, trailingZeros(stops)),
      ]);
    },
  };
}
