// The export `lines`, which describes a block of text as stretches (see runtime/contract/abi.ts).
// It has nothing to do with the rules, and runs only when a caller asks for a line or a column.
//
// For each 64 bytes it makes two bit masks: of the line breaks, and of the silent bytes, which take
// no column. Those are the LF of a CR LF, and the second and third byte of a UTF-8 character. The
// fourth does take one, since such a character is two UTF-16 units. A stretch begins after each bit.
// So `é\r\nx` has silent bytes at 1 and 3, a break at 2, and stretches from 0, 2, 3 and 4.

import {
  LAST_ONLY,
  LINE_BLOCK,
  STRETCH_SIZE,
  UTF16_OFFSETS,
} from '../../../runtime/contract/abi.js';
import type { ScannerPlan } from '../../plan/scanner.js';
import {
  define,
  type Definition,
  give,
  type Int,
  localOf,
  locals,
  type Long,
  repeatWhile,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import { add, and, increase, long, lt, select, storeWord, sub } from '../dsl/operators.js';
import { bytes, CHUNK_SIZE, chunkAt, maskOfChunk, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { Tables } from '../tables/tables.js';
import { silentInUtf8, silentInWellFormed } from './silent-bytes.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export function defineLines(
  { lineText, stretches }: ScannerPlan['text'],
  tables: Tables,
): Definition {
  return define('lines', 'i32', (length, flags) => {
    // Offsets count bytes, less the `merged` ones: in a string, a character's bytes are one unit.
    const [at, count, out, breakCount, firstColumn, mergedCount, from] = locals();
    const [breaks, silent, merged, events, upTo] = Array.from({ length: 5 }, () => localOf('i64'));
    const chunk = chunkAt(at, lineText);
    const maskBy = (test: (back: (distance: number) => Vector) => Vector): Long =>
      maskOfChunk(
        chunk.vectors.map((it, i) =>
          test((distance) =>
            distance ? vector.load(at, lineText + i * VECTOR_SIZE - distance) : it,
          ),
        ),
      );
    const is = (byte: number, values: Vector): Vector => bytes.eq(values, tables.vector(byte));

    const findBits: Statement = [
      chunk.load,
      silent.set(
        maskBy((back) => vector.and(is(LINE_FEED, back(0)), is(CARRIAGE_RETURN, back(1)))),
      ),
      breaks.set(maskBy((back) => vector.or(is(LINE_FEED, back(0)), is(CARRIAGE_RETURN, back(0))))),
      breaks.set(long.xor(breaks, silent)),
      merged.set(long.constant(0n)),
      when(
        bytes.mask(chunk.vectors.reduce((a, b) => vector.or(a, b))),
        when(
          and(flags, UTF16_OFFSETS),
          merged.set(maskBy((back) => silentInWellFormed(back, tables))),
          silent.set(
            long.or(
              silent,
              maskBy((back) => silentInUtf8(back, tables)),
            ),
          ),
        ),
      ),
    ];

    const write = (start: Int): Statement => [
      [start, breakCount, firstColumn].map((word, i) => storeWord(out, stretches + 4 * i, word)),
      increase(out, 4 * STRETCH_SIZE),
      increase(count),
    ];
    /** Sets `from` to the offset after the highest bit of `upTo`, which has all bits up to there. */
    const findOffset = from.set(
      add(sub(at, mergedCount), long.countOnes(long.andNot(upTo, merged))),
    );
    const [isBreak] = locals();
    const listAll: Statement = [
      events.set(long.or(breaks, silent)),
      repeatWhile(long.isSet(events), [
        upTo.set(long.throughLowest(events)),
        isBreak.set(long.isSet(long.and(long.and(events, upTo), breaks))),
        events.set(long.withoutLowest(events)),
        findOffset,
        increase(breakCount, isBreak),
        firstColumn.set(select(isBreak, from, add(firstColumn, 1))),
        write(from),
      ]),
    ];
    const sumUp: Statement = [
      upTo.set(long.throughHighest(breaks)),
      findOffset,
      increase(breakCount, long.countOnes(breaks)),
      firstColumn.set(select(long.isSet(breaks), from, firstColumn)),
      increase(firstColumn, long.countOnes(long.andNot(silent, upTo))),
    ];

    const lastOnly = and(flags, LAST_ONLY);
    return [
      // Zeros after the text are neither breaks nor silent.
      chunk.vectors.map((_, i) => vector.store(length, lineText + i * VECTOR_SIZE, bytes.splat(0))),
      when(lastOnly, undefined, write(0)),
      repeatWhile(lt(at, length), [
        findBits,
        when(lastOnly, sumUp, listAll),
        increase(mergedCount, long.countOnes(merged)),
        increase(at, CHUNK_SIZE),
      ]),
      when(lastOnly, write(0)),
      storeWord(out, stretches, LINE_BLOCK + 1),
      give(count),
    ];
  }).definition;
}
