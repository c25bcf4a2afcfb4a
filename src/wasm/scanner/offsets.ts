// While scanning, a token's start and end are written as addresses in the module's memory. After
// each call they become offsets in the caller's input. For bytes that is one addition. For a
// string, UTF-16 units are counted: after `é`, which takes two bytes, the offset has grown by one.

import { UTF16_OFFSETS } from '../../../runtime/contract/abi.js';
import {
  type Callable,
  define,
  doWhile,
  type Int,
  localOf,
  locals,
  loop,
  repeatWhile,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  countOnes,
  decrease,
  ge,
  gt,
  increase,
  loadWord,
  lt,
  min,
  or,
  shl,
  storeWord,
  sub,
  trailingZeros,
} from '../dsl/operators.js';
import type { Parts } from './parts.js';
import { isTail, silentInWellFormed } from './silent-bytes.js';
import { bytes, vector, VECTOR_SIZE, words } from '../dsl/vectors.js';

/**
 * Defines `toOffsets(from)`. `from` is the address that the register OFFSET stands for as the call
 * begins; afterwards OFFSET stands for START.
 */
export function defineToOffsets(parts: Parts): Callable<'none'> {
  const [inBytes, inUnits] = [defineInBytes(parts), defineInUnits(parts)];
  return define('toOffsets', 'none', (from) =>
    when(parts.registers.has(UTF16_OFFSETS), inUnits(from), inBytes(from)),
  );
}

function defineInBytes({ registers, arrays }: Parts): Callable<'none'> {
  return define('toByteOffsets', 'none', (from) => {
    const [at, end] = locals();
    const bias = localOf('v128');
    const move = (source: number, target: number): Statement =>
      vector.store(at, target, words.add(vector.load(at, source), bias));
    return [
      bias.set(words.splat(sub(registers.offset, from))),
      end.set(shl(registers.slot, 1)),
      repeatWhile(lt(at, end), [
        move(arrays.starts, arrays.starts),
        move(arrays.endAddresses, arrays.ends),
        increase(at, VECTOR_SIZE),
      ]),
      increase(registers.offset, sub(registers.start, from)),
    ];
  });
}

/**
 * Counts UTF-16 units. Across characters of one byte, which include most that encode.ts has written,
 * offsets differ from addresses by a constant, and nothing is counted.
 */
function defineInUnits({ grammar, registers, arrays, memory }: Parts): Callable<'none'> {
  return define('toUnitOffsets', 'none', (from) => {
    // `from` moves on to the end of such a stretch. Up to there, an offset is its address plus
    // `bias`.
    const [bias, at, end, address, length, inRange, wide] = locals();
    const chunk = localOf('v128');
    const count = (mask: Int): Int => countOnes(and(mask, inRange));
    const tails = bytes.mask(isTail(chunk, memory));
    const back = (distance: number): Vector =>
      distance ? vector.load(sub(from, distance)) : chunk;
    // Under the encoding `bytes` a token may end inside a character, which counts from its first byte.
    const astralLeads = bytes.mask(vector.and(bytes.gt(chunk, memory.vector(0xef)), chunk));
    const [surplus, uneven] =
      grammar.encoding === 'bytes'
        ? [sub(count(tails), count(astralLeads)), bytes.mask(chunk)]
        : [count(bytes.mask(silentInWellFormed(back, memory))), tails];

    const catchUp = when(gt(address, from), [
      doWhile(
        [
          chunk.set(vector.load(from)),
          length.set(min(sub(address, from), VECTOR_SIZE)),
          inRange.set(sub(shl(1, length), 1)),
          decrease(bias, surplus),
          increase(from, length),
        ],
        lt(from, address),
      ),
      loop((exit) => [
        chunk.set(vector.load(from)),
        wide.set(uneven),
        when(or(wide, ge(from, registers.start)), exit),
        increase(from, VECTOR_SIZE),
      ]),
      increase(from, trailingZeros(or(wide, 1 << VECTOR_SIZE))),
    ]);
    const convert = (source: number, target: number): Statement => [
      address.set(loadWord(at, source)),
      catchUp,
      storeWord(at, target, add(address, bias)),
    ];

    return [
      bias.set(sub(registers.offset, from)),
      end.set(shl(registers.slot, 1)),
      repeatWhile(lt(at, end), [
        convert(arrays.starts, arrays.starts),
        convert(arrays.endAddresses, arrays.ends),
        increase(at, 4),
      ]),
      address.set(registers.start),
      catchUp,
      registers.offset.set(add(address, bias)),
    ];
  });
}
