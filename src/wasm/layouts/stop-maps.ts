// Where tokens follow closely, `code` spends most of its time waiting for skips: the next token's
// address needs a vector load, its tests and a mask, some twenty cycles in a row. A stop map has
// those masks ready. It has a bit for each byte of the window, which is set if the byte after that
// one ends a loop, so the end of a name or a string is a load and a count of zeros away.
//
// Making a map costs by the byte and saves by the token. So a call makes one only if the call before
// entered that loop often enough, and short input never pays for it.

import type { CodeSet } from '../../pattern/code-set.js';
import {
  block,
  define,
  doWhile,
  type Local,
  localOf,
  locals,
  type Statement,
  type Variable,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cell,
  gt,
  increase,
  long,
  lt,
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
import { skippedBy } from '../scanner/rows.js';
import { skip } from '../scanner/skip.js';
import { isLongLoop } from './loops.js';

/** A third map seldom pays, and each takes half a megabyte of address space. */
const MAX_MAPS = 2;

/** A map is indexed by address, and covers those below this. A window that has grown may not fit. */
const MAPPED_ADDRESSES = 2 ** 22;

/** A map pays if its loop is entered once in so many bytes. */
const BREAK_EVEN = 64;

/** A call that reads fewer bytes than this makes no map, and says too little about the next. */
const MIN_LENGTH = 2048;

/** A load of 64 bits, shifted to a bit in its first byte, is sure to have this many left. */
const BITS_PER_LOOK = 56;

interface StopMap {
  readonly set: CodeSet;
  readonly table: number;
  /** The address up to which the map holds in this call, or 0. */
  readonly end: Variable;
  /** How often the loop has been entered since a call last decided on the map. */
  readonly uses: Variable;
}

export class StopMaps {
  private readonly maps: ReadonlyMap<string, StopMap>;

  constructor(private readonly parts: Parts) {
    const { memory } = parts;
    const word = (): Variable => cell(memory.reserve(4));
    const mapOf = (set: CodeSet): StopMap => ({
      set,
      table: memory.reserve(MAPPED_ADDRESSES / 8 + CHUNK_SIZE),
      end: word(),
      uses: word(),
    });
    this.maps = new Map(likeliestLoops(parts).map((set) => [set.join(), mapOf(set)]));
  }

  /** Has to run before the layout. The first time in each call, it makes the maps that pay. */
  prepare(): Statement {
    if (this.maps.size === 0) return undefined;
    const { position, limit, isMapped } = this.parts.registers;
    const make = define('makeStopMaps', 'none', () => {
      const [length] = locals();
      const maps = [...this.maps.values()];
      const decide = (map: StopMap): Statement => [
        when(gt(mul(map.uses, BREAK_EVEN), length), this.fill(map)),
        map.uses.set(0),
      ];
      return [
        isMapped.set(1),
        maps.map(({ end }) => end.set(0)),
        length.set(sub(min(limit, MAPPED_ADDRESSES), position)),
        when(gt(length, MIN_LENGTH), maps.map(decide)),
      ];
    });
    return when(not(isMapped), make());
  }

  /** Moves `address` to the first later byte that is outside `set`. Undefined if that has no map. */
  skipAfter(set: CodeSet, address: Local): Statement | undefined {
    const map = this.maps.get(set.join());
    if (!map) return undefined;
    const stops = localOf('i64');
    const plainly = skip(set, address, 1, this.parts.memory);
    return [
      increase(map.uses),
      block((done) => [
        when(lt(address, map.end), [
          stops.set(long.shr(long.load(shr(address, 3), map.table), and(address, 7))),
          when(long.isSet(stops), [
            address.set(add(add(address, 1), long.trailingZeros(stops))),
            done,
          ]),
          increase(address, BITS_PER_LOOK),
        ]),
        plainly,
      ]),
    ];
  }

  private fill({ set, table, end }: StopMap): Statement {
    const { registers, memory } = this.parts;
    const [at, last] = locals();
    const chunk = chunkAt(at, 1);
    return [
      last.set(min(registers.limit, MAPPED_ADDRESSES)),
      end.set(last),
      increase(last, CHUNK_SIZE),
      at.set(and(registers.position, -CHUNK_SIZE)),
      doWhile(
        [
          chunk.load,
          chunk.vectors.map((it, i) =>
            storeShort(shr(at, 3), table + 2 * i, outside(set, it, memory)),
          ),
          increase(at, CHUNK_SIZE),
        ],
        lt(at, last),
      ),
    ];
  }
}

/** The long loops that the most first bytes lead to: mostly those of names, text or strings. */
function likeliestLoops({ families, view, actions }: Parts): CodeSet[] {
  // Giving text back could take a scan to before the place where its maps begin.
  if (actions.usesCuts && actions.usesMore) return [];
  const firstBytes = new Map<number, number>();
  for (const { row } of families.all)
    for (const id of row.slice(0x20, 0x7f))
      if (id >= 0) firstBytes.set(id, (firstBytes.get(id) ?? 0) + 1);
  const loops = [...firstBytes]
    .sort(([, a], [, b]) => b - a)
    .map(([id]) => skippedBy(view, id))
    .filter(isLongLoop);
  return [...new Map(loops.map((set) => [set.join(), set])).values()].slice(0, MAX_MAPS);
}
