// Skips over a set of bytes, 16 a step: one SIMD test finds the bytes that are not in the
// set, and the address moves to the first of them. Inside `"[^"]*"`, for example, it finds each quote.

import type { CodeSet } from '../../pattern/code-set.js';
import {
  type Int,
  type Local,
  local,
  localOf,
  loop,
  repeatWhile,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import { add, ge, increase, lt, min, not, trailingZeros } from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { Tables } from '../tables/tables.js';
import { missesTables, outside } from './byte-sets.js';

/**
 * Moves `address` to the first byte from `offset` on that is outside `set`, which is skippable and
 * lacks the sentinel.
 */
export function skip(
  set: CodeSet,
  address: Local,
  offset: number,
  tables: Tables,
  isLikelyShort = true,
): Statement {
  return skipVectors(address, offset, (chunk) => outside(set, chunk, tables), isLikelyShort);
}

/** Moves `address` to the first byte from `offset` on for which `stopsIn` sets a bit, 16 at a time. */
export function skipVectors(
  address: Local,
  offset: number,
  stopsIn: (chunk: Vector) => Int,
  isLikelyShort: boolean,
): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const look = [chunk.set(vector.load(address, offset)), stops.set(stopsIn(chunk))];
  const onward = increase(address, VECTOR_SIZE);
  return [
    // An engine checks its stack on entering a loop, which a first look outside it mostly avoids.
    isLikelyShort
      ? [look, repeatWhile(not(stops), [onward, look])]
      : loop((exit) => [look, when(stops, exit), onward]),
    offset > 0 && increase(address, offset),
    increase(address, trailingZeros(stops)),
  ];
}

/** Moves `address` to the first byte that is outside `set`, which is skippable, or to `bound`. */
export function skipWithin(set: CodeSet, address: Local, bound: Int, tables: Tables): Statement {
  const chunk = localOf('v128');
  return skipBy(chunk, outside(set, chunk, tables), address, bound);
}

/** As `skipWithin`, for a set known only at run time: the one whose nibble tables are at `set`. */
export function skipUpTo(bound: Int, set: Int, address: Local, tables: Tables): Statement {
  const chunk = localOf('v128');
  const misses = missesTables(vector.load(set), vector.load(set, VECTOR_SIZE), chunk, tables);
  return skipBy(chunk, bytes.mask(misses), address, bound);
}

/** `leaving` has a bit for each byte of `chunk` at which the skip ends. */
function skipBy(chunk: Local<'v128'>, leaving: Int, address: Local, bound: Int): Statement {
  const stops = local();
  return when(lt(address, bound), [
    // A step adds a constant, so that the next one need not wait for its result.
    loop((exit) => [
      chunk.set(vector.load(address)),
      stops.set(leaving),
      when(stops, exit),
      when(ge(add(address, VECTOR_SIZE), bound), exit),
      increase(address, VECTOR_SIZE),
    ]),
    address.set(min(add(address, trailingZeros(stops)), bound)),
  ]);
}
