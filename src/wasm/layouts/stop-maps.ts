// Makes and consults the stop maps (see plan/stop-maps.ts). A map has a bit for each byte from where
// it was made, in the window, up to the limit. The bit is set if the next byte ends the map's loop.

import type { StopMap } from '../../plan/stop-maps.js';
import {
  block,
  define,
  doWhile,
  type Int,
  type Local,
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
import { skip } from '../scanner/skip.js';

/** A load of 64 bits, shifted to a bit in its first byte, is sure to have this many left. */
const BITS_PER_LOOK = 56;

/** Has to run before the layout. The first time in each call, it makes the maps that pay. */
export function prepareStopMaps(parts: Parts): Statement {
  const { stopMaps } = parts.plan;
  if (!stopMaps) return undefined;
  const { maps, breakEven, minLength, maxLength } = stopMaps;
  const { areDecided, base } = cells(stopMaps.registers);
  const { position, limit } = parts.registers;

  const make = define('makeStopMaps', 'none', () => {
    const [length] = locals();
    const decide = (map: StopMap): Statement => {
      const { uses } = cells(map.registers);
      return [when(gt(mul(uses, breakEven), length), fill(parts, map, length)), uses.set(0)];
    };
    return [
      areDecided.set(1),
      base.set(position),
      maps.map((map) => cells(map.registers).length.set(0)),
      length.set(min(sub(limit, position), maxLength)),
      when(gt(length, minLength), maps.map(decide)),
    ];
  });
  return when(not(areDecided), make());
}

/** Moves `address` to the first byte from `offset` on that ends the loop of the map with this number. */
export function skipByMap(
  { plan, tables }: Parts,
  number: number,
  address: Local,
  offset: number,
): Statement {
  const { maps, registers } = plan.stopMaps!;
  const { bytes, bits } = maps[number];
  const { length, uses } = cells(maps[number].registers);
  const [index] = locals();
  const stops = localOf('i64');
  return [
    increase(uses),
    index.set(sub(offset === 1 ? address : add(address, offset - 1), cells(registers).base)),
    block((done) => [
      when(belowUnsigned(index, length), [
        stops.set(long.shr(long.load(shr(index, 3), bits), and(index, 7))),
        when(long.isSet(stops), [
          address.set(add(add(address, offset), long.trailingZeros(stops))),
          done,
        ]),
        increase(address, BITS_PER_LOOK),
      ]),
      skip(bytes, address, offset, tables),
    ]),
  ];
}

/** Sets the bits for `length` bytes, and for the 64 after them, which a look may reach. */
function fill({ registers, tables }: Parts, map: StopMap, length: Int): Statement {
  const [at, out] = locals();
  const chunk = chunkAt(at, 1);
  return [
    cells(map.registers).length.set(length),
    at.set(registers.position),
    out.set(0),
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
