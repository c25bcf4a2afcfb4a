// A scanner works with addresses in the module's memory, and the caller wants offsets in its input.
// Mostly the two differ by a constant, the register `bias`, which is added as each token is written.
//
// For a string with characters of several bytes, UTF-16 units have to be counted: after `é`, which
// takes two bytes, the offset has grown by one. Then the bias is 0, and a pass converts the addresses
// after the call. The same holds in a module that has another pass over its tokens.

import { UTF16_OFFSETS } from '../../../runtime/contract/abi.js';
import type { TokenArrays } from '../../plan/scanner.js';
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
  select,
  shl,
  storeWord,
  sub,
  trailingZeros,
} from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE, words } from '../dsl/vectors.js';
import type { Parts } from './parts.js';
import { isContinuation, silentInWellFormed } from './silent-bytes.js';

/** Emits a call's scanning, so that its tokens have offsets and the register OFFSET follows START. */
export function withOffsets(parts: Parts, scanning: Statement): Statement {
  // The pass for indentation reads the tokens' addresses, and has arrays of its own for the result.
  const { indentation } = parts.plan;
  const needsAddresses = indentation !== undefined;
  const arrays = indentation?.arrays ?? parts.arrays;
  const { start, offset, bias, has } = parts.registers;
  const [from] = locals();
  const constantBias = sub(offset, from);
  return [
    from.set(start),
    bias.set(needsAddresses ? 0 : select(has(UTF16_OFFSETS), 0, constantBias)),
    scanning,
    when(has(UTF16_OFFSETS), defineInUnits(parts, arrays)(from), [
      needsAddresses && defineMoving(parts, arrays)(constantBias),
      increase(offset, sub(start, from)),
    ]),
  ];
}

/** Defines a function that adds its argument to the start and end of every token. */
function defineMoving({ registers }: Parts, arrays: TokenArrays): Callable<'none'> {
  return define('moveTokens', 'none', (distance) => {
    const [at, end] = locals();
    const move = (array: number): Statement =>
      vector.store(at, array, words.add(vector.load(at, array), words.splat(distance)));
    return [
      end.set(shl(registers.slot, 1)),
      repeatWhile(lt(at, end), [move(arrays.starts), move(arrays.ends), increase(at, VECTOR_SIZE)]),
    ];
  });
}

/**
 * Counts UTF-16 units. Across characters of one byte, which include most that encode.ts has written,
 * offsets differ from addresses by a constant, and nothing is counted. `from` is the address that
 * OFFSET stands for.
 */
function defineInUnits(
  { grammar, registers, tables }: Parts,
  arrays: TokenArrays,
): Callable<'none'> {
  return define('toUnitOffsets', 'none', (from) => {
    // `from` moves on to the end of such a stretch. Up to there, an offset is its address plus
    // `bias`.
    const [bias, at, end, address, length, inRange, wide] = locals();
    const chunk = localOf('v128');
    const count = (mask: Int): Int => countOnes(and(mask, inRange));
    const tails = bytes.mask(isContinuation(chunk, tables));
    const back = (distance: number): Vector =>
      distance ? vector.load(sub(from, distance)) : chunk;
    // Under the encoding `bytes` a token may end inside a character, which counts from its first byte.
    const astralLeads = bytes.mask(vector.and(bytes.gt(chunk, tables.vector(0xef)), chunk));
    const [surplus, uneven] =
      grammar.encoding === 'bytes'
        ? [sub(count(tails), count(astralLeads)), bytes.mask(chunk)]
        : [count(bytes.mask(silentInWellFormed(back, tables))), tails];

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
    const convert = (array: number): Statement => [
      address.set(loadWord(at, array)),
      catchUp,
      storeWord(at, array, add(address, bias)),
    ];

    return [
      bias.set(sub(registers.offset, from)),
      end.set(shl(registers.slot, 1)),
      repeatWhile(lt(at, end), [
        convert(arrays.starts),
        convert(arrays.ends),
        storeWord(at, arrays.endAddresses, address),
        increase(at, 4),
      ]),
      address.set(registers.start),
      catchUp,
      registers.offset.set(add(address, bias)),
    ];
  });
}
