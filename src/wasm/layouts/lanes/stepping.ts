// Steps the folded machine through all the lanes of a block in one loop. Each lane is a chain of
// dependent loads, and the chains hide each other's latency. Lanes have a fixed length, so every
// address is one index plus a constant.

import type { Folded } from '../../../automata/folding.js';
import { type Callable, define, doWhile, local, locals, type Statement } from '../../language.js';
import type { Memory } from '../../memory.js';
import { add, increase, loadByte, loadWord, lt, shr, storeByte } from '../../operators.js';
import { byteTable } from '../../rows.js';
import type { Codes } from './codes.js';

export const LANE_COUNT = 8;

/** Divides the length of a lane. */
const UNROLL = 2;

/** An entry is the offset of the next row, above a byte for the code. */
const CODE_BITS = 8;

/** (block): writes the code of each byte from that address on to `output`. */
export function defineStepping(
  { rows, columnOf }: Folded,
  codes: Codes,
  laneLength: number,
  output: number,
  memory: Memory,
): Callable<'none'> {
  const rowSize = 4 * rows[0].length;
  const table = memory.words(
    rows.flat().map(({ next, ends }) => ((next * rowSize) << CODE_BITS) | codes.of(ends)),
  );
  const column = byteTable(
    columnOf.map((index) => 4 * index),
    memory,
  );

  return define('stepLanes', 'none', (input) => {
    const [index] = locals();
    const entries = Array.from({ length: LANE_COUNT }, local);
    const step = (ahead: number): Statement =>
      entries.map((entry, lane) => {
        const offset = lane * laneLength + ahead;
        const byte = loadByte(input, offset);
        return [
          entry.set(loadWord(add(shr(entry, CODE_BITS), column(byte)), table)),
          storeByte(index, output + offset, entry),
        ];
      });
    return doWhile(
      [
        Array.from({ length: UNROLL }, (_, ahead) => step(ahead)),
        increase(input, UNROLL),
        increase(index, UNROLL),
      ],
      lt(index, laneLength),
    );
  });
}
