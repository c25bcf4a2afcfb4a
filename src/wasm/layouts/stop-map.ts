// Makes and consults the stop map (see plan/stop-map.ts). It has a bit for each byte from where it was
// made, in the window, up to the limit. The bit is set if the next byte ends the loop over names.

import type { StopMapPlan } from '../../plan/stop-map.js';
import {
  define,
  doWhile,
  type Int,
  type Local,
  local,
  localOf,
  locals,
  type Statement,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  belowUnsigned,
  cells,
  gt,
  increase,
  le,
  long,
  min,
  mul,
  not,
  shr,
  storeShort,
  sub,
} from '../dsl/operators.js';
import { CHUNK_SIZE, chunkAt } from '../dsl/vectors.js';
import { outside } from '../scanner/byte-sets.js';
import type { Parts } from '../scanner/parts.js';

/** A load of 64 bits, shifted to a bit in its first byte, is sure to have this many left. */
const BITS_PER_LOOK = 56;

/** Has to run before the layout. The first time in each call, it makes the map if that pays. */
export function prepareStopMap(parts: Parts): Statement {
  const map = parts.plan.stopMap;
  if (!map) return undefined;
  const { isDecided, base, length, uses } = cells(map.registers);
  const { position, limit } = parts.registers;

  const make = define('makeStopMap', 'none', () => {
    const [ahead] = locals();
    return [
      isDecided.set(1),
      base.set(position),
      length.set(0),
      ahead.set(min(sub(limit, position), map.maxLength)),
      when(gt(ahead, map.minLength), [
        when(gt(mul(uses, map.breakEven), ahead), [length.set(ahead), fill(parts, map, ahead)]),
        uses.set(0),
      ]),
    ];
  });
  return when(not(isDecided), make());
}

/**
 * Moves `address` to the first later byte that ends the loop, and runs `found`. If the map does not
 * tell, the caller has to skip on from `address + 1`.
 */
export function lookInStopMap({ plan }: Parts, address: Local, found: Statement): Statement {
  const { bits, registers } = plan.stopMap!;
  const { base, length, uses } = cells(registers);
  const index = local();
  const stops = localOf('i64');
  return [
    increase(uses),
    index.set(sub(address, base)),
    when(belowUnsigned(index, length), [
      stops.set(long.shr(long.load(shr(index, 3), bits), and(index, 7))),
      when(long.isSet(stops), [
        address.set(add(add(address, 1), long.trailingZeros(stops))),
        found,
      ]),
      increase(address, BITS_PER_LOOK),
    ]),
  ];
}

/** Sets the bits for `length` bytes, and for the 64 after them, which a look may reach. */
function fill({ registers, tables }: Parts, map: StopMapPlan, length: Int): Statement {
  const [at, out] = locals();
  const chunk = chunkAt(at, 1);
  return [
    at.set(registers.position),
    doWhile(
      [
        chunk.load,
        chunk.vectors.map((it, i) =>
          storeShort(out, map.bits + 2 * i, outside(map.bytes, it, tables)),
        ),
        increase(at, CHUNK_SIZE),
        increase(out, CHUNK_SIZE / 8),
      ],
      le(out, add(shr(length, 3), CHUNK_SIZE / 8)),
    ),
  ];
}
