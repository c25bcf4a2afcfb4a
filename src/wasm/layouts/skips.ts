// Translates the skips of the fast path (see plan/code/skips.ts). None checks any bounds: the sentinel,
// the byte just past the input, ends them all.

import { CASE_BIT } from '../../automata/words.js';
import { fromCodes, union } from '../../pattern/code-set.js';
import type { Look, Pair, Skip } from '../../plan/code/blocks.js';
import {
  block,
  type Int,
  type Local,
  localOf,
  type Long,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import { add, increase, loadByte, long, or, shr } from '../dsl/operators.js';
import { bytes, vector } from '../dsl/vectors.js';
import { outside } from '../scanner/byte-sets.js';
import type { Parts } from '../scanner/parts.js';
import { skip, skipVectors } from '../scanner/skip.js';
import { Tables } from '../tables/tables.js';
import { lookInStopMap } from './stop-map.js';

/** `isInLoop` tests whether a byte is one of those that are skipped. */
export function translateSkip(
  parts: Parts,
  step: Skip,
  address: Local,
  isInLoop: (byte: Int) => Int,
): Statement {
  const { tables } = parts;
  const { bytes, offset, first, singleSteps = 0 } = step;
  if (singleSteps > 0) {
    // The address moves once, so that no load waits for the step before it.
    const rest = { ...step, offset: offset + 1, singleSteps: singleSteps - 1 };
    const goOn = translateSkip(parts, rest, address, isInLoop);
    return when(isInLoop(loadByte(address, offset)), goOn, increase(address, offset));
  }
  const byVectors = (from: number, isLikelyShort = false): Statement =>
    skip(bytes, address, from, tables, isLikelyShort);
  switch (first?.by) {
    case 'stop map':
      return block((found) => [lookInStopMap(parts, address, found), byVectors(offset)]);
    case 'word':
      return [
        lookAtWord(first, address, offset, tables),
        when(isInLoop(loadByte(address)), byVectors(1)),
      ];
    case 'pair': {
      const passed = union(bytes, fromCodes([first.pair.first]));
      const stopsIn = (chunk: Vector): Int =>
        or(
          outside(passed, chunk, tables),
          pairs(first.pair, chunk, vector.load(address, offset + first.pair.distance), tables),
        );
      return skipVectors(address, offset, stopsIn, false);
    }
    default:
      return byVectors(offset, first !== undefined);
  }
}

/** A bit for each byte of `chunk` that begins the pair. `following` begins the pair's distance later. */
function pairs({ first, second }: Pair, chunk: Vector, following: Vector, tables: Tables): Int {
  const is = (byte: number, text: Vector): Vector => bytes.eq(text, tables.vector(byte));
  return bytes.mask(vector.and(is(first, chunk), is(second, following)));
}

/**
 * Moves `address` over up to eight bytes of a range, without a branch (SWAR: SIMD within a register).
 * One subtraction sets the top bit of each byte below the range, and one addition that of each above
 * it. Only such a byte can carry into the next, so the first top bit is right.
 */
function lookAtWord(
  { range: [low, high], anyCase }: Extract<Look, { by: 'word' }>,
  address: Local,
  offset: number,
  tables: Tables,
): Statement {
  const word = localOf('i64');
  // These are loaded, because V8 would keep constants of 64 bits in registers all through the scanner.
  const each = (byte: number): Long => long.load(0, tables.bytes(Array(8).fill(byte)));
  const text = long.load(address, offset);
  const stops = long.and(
    long.or(long.sub(word, each(low)), long.add(word, each(0x7f - high))),
    each(0x80),
  );
  return [
    word.set(anyCase ? long.or(text, each(CASE_BIT)) : text),
    address.set(add(add(address, offset), shr(long.trailingZeros(stops), 3))),
  ];
}
