// A state that loops on itself skips 16 bytes a step: one SIMD test marks the bytes that leave the
// loop, and the address moves to the first of them. Inside `"[^"]*"`, for example, the test marks
// each quote. A wide byte is one past ASCII.

import { FIRST_WIDE } from '../../automata/bytes.js';
import { type CodeSet, intersect } from '../../pattern/code-set.js';
import {
  type Int,
  type Local,
  local,
  localOf,
  loop,
  repeatWhile,
  type Statement,
  when,
} from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import { add, ge, increase, lt, min, not, trailingZeros } from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { missesTables, nibbleTablesOf, outside } from './byte-sets.js';

const ASCII: CodeSet = [[0, FIRST_WIDE - 1]];

/** The part of a set of bytes that `skip` can pass over. That is all of it, unless it is very ragged. */
export function skippable(set: CodeSet): CodeSet {
  return nibbleTablesOf(set) ? set : intersect(set, ASCII);
}

/**
 * Moves `address` to the first byte from `offset` on that is outside `set`, which is skippable and
 * lacks the sentinel.
 */
export function skip(set: CodeSet, address: Local, offset: number, memory: Memory): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const look = [chunk.set(vector.load(address, offset)), stops.set(outside(set, chunk, memory))];
  // One look is mostly enough, and an engine checks its stack on entering a loop.
  return [
    look,
    repeatWhile(not(stops), [increase(address, VECTOR_SIZE), look]),
    offset > 0 && increase(address, offset),
    increase(address, trailingZeros(stops)),
  ];
}

/** As `skip`, for a set known only at run time: the one whose nibble tables are at `tables`. */
export function skipUpTo(bound: Int, tables: Int, address: Local, memory: Memory): Statement {
  const chunk = localOf('v128');
  const stops = local();
  const misses = missesTables(vector.load(tables), vector.load(tables, VECTOR_SIZE), chunk, memory);
  return when(lt(address, bound), [
    // A step adds a constant, so that the next one need not wait for its result.
    loop((exit) => [
      chunk.set(vector.load(address)),
      stops.set(bytes.mask(misses)),
      when(stops, exit),
      when(ge(add(address, VECTOR_SIZE), bound), exit),
      increase(address, VECTOR_SIZE),
    ]),
    address.set(min(add(address, trailingZeros(stops)), bound)),
  ]);
}
