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
  give,
  type Int,
  type Local,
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
  cell,
  cells,
  countOnes,
  decrease,
  eq,
  ge,
  gt,
  increase,
  loadWord,
  lt,
  min,
  or,
  select,
  shl,
  shr,
  storeWord,
  sub,
  trailingZeros,
} from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE, words } from '../dsl/vectors.js';
import type { Parts } from './parts.js';
import { isContinuation, silentInWellFormed } from './silent-bytes.js';

/** The surplus of bytes is summed up for parts of the window of this size. See `defineSurplusUpTo`. */
const PART_BITS = 8;
const PART_SIZE = 1 << PART_BITS;

/** How far ahead of a token to look for the end of a run of one-byte characters. */
const MAX_STRETCH = 1024;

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
function defineInUnits(parts: Parts, arrays: TokenArrays): Callable<'none'> {
  const { grammar, registers, tables } = parts;
  const surplusUpTo = defineSurplusUpTo(parts);
  return define('toUnitOffsets', 'none', (from) => {
    // `from` moves on to the end of such a run. Up to there, an offset is its address plus
    // `bias`.
    const [bias, at, end, address, multibyte, bound] = locals();
    const chunk = localOf('v128');
    const uneven = bytes.mask(grammar.encoding === 'bytes' ? chunk : isContinuation(chunk, tables));
    const count = subtractSurplus(parts, bias, from, address);
    const isRescanned = and(gt(sub(address, from), PART_SIZE), lt(from, registers.memoEnd));

    const catchUp = when(gt(address, from), [
      surplusUpTo
        ? when(
            isRescanned,
            [decrease(bias, sub(surplusUpTo(address), surplusUpTo(from))), from.set(address)],
            count,
          )
        : count,
      bound.set(min(registers.start, add(from, MAX_STRETCH))),
      loop((exit) => [
        chunk.set(vector.load(from)),
        multibyte.set(uneven),
        when(or(multibyte, ge(from, bound)), exit),
        increase(from, VECTOR_SIZE),
      ]),
      increase(from, trailingZeros(or(multibyte, 1 << VECTOR_SIZE))),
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

/** Moves `from` up to `to`, and takes the surplus of bytes over units there from `total`. */
function subtractSurplus(
  { grammar, tables }: Parts,
  total: Local,
  from: Local,
  to: Int,
): Statement {
  const [length, inRange] = locals();
  const chunk = localOf('v128');
  const count = (found: Vector): Int => countOnes(and(bytes.mask(found), inRange));
  const back = (distance: number): Vector => (distance ? vector.load(sub(from, distance)) : chunk);
  // Under the encoding `bytes` a token may end inside a character, which counts from its first byte.
  const astralLeads = (): Vector => vector.and(bytes.gt(chunk, tables.vector(0xef)), chunk);
  const surplus =
    grammar.encoding === 'bytes'
      ? sub(count(isContinuation(chunk, tables)), count(astralLeads()))
      : count(silentInWellFormed(back, tables));
  return doWhile(
    [
      chunk.set(vector.load(from)),
      length.set(min(sub(to, from), VECTOR_SIZE)),
      inRange.set(sub(shl(1, length), 1)),
      decrease(total, surplus),
      increase(from, length),
    ],
    lt(from, to),
  );
}

/**
 * Defines a function that gives the surplus of bytes over units from the window's beginning to an
 * address. With the memo, a cursor can find the same long token again and again at no cost, and
 * counting it each time would be quadratic. So the sum up to each part of the window is kept.
 */
function defineSurplusUpTo(parts: Parts): Callable<'i32'> | undefined {
  const { plan, grammar, registers } = parts;
  if (!plan.generalRun.memo || grammar.modes.length === 1) return undefined;
  const { counted } = cells(plan.generalRun.memo);
  const { window, windowEnd } = registers;
  return define('surplusUpTo', 'i32', (address) => {
    const [part, from, to, total] = locals();
    // The sums follow the heads of the memo (memo.ts).
    const sum = cell(add(add(windowEnd, shr(sub(windowEnd, window), 3)), shl(part, 2)));
    return [
      part.set(min(counted, shr(sub(address, window), PART_BITS))),
      total.set(select(part, sum, 0)),
      from.set(add(window, shl(part, PART_BITS))),
      loop(() => [
        to.set(min(address, add(from, PART_SIZE))),
        subtractSurplus(parts, total, from, to),
        when(eq(to, address), give(sub(0, total))),
        increase(part),
        sum.set(total),
        counted.set(part),
      ]),
    ];
  });
}
