// Compares the text of an opener's group with the text at another place, a character at a time. A
// character is known by its key: its bytes of UTF-8 in one word. An ill-formed byte has the key of
// U+FFFD, as which it matches.
//
// Stand-ins (see automata/bytes.ts) would hide which character was where. So a module has none if a
// group can hold a multibyte character, and otherwise it is enough that no multibyte key equals one
// of ASCII.

import { FINAL } from '../../../runtime/contract/abi.js';
import { FIRST_LEAD, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { CASE_BIT } from '../../automata/words.js';
import type { Repetition } from '../../grammar/delimiters.js';
import { contains, REPLACEMENT_CHARACTER } from '../../pattern/code-set.js';
import { caseVariants } from '../../pattern/unicode.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  loop,
  repeatWhile,
  type Vector,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  decrease,
  eq,
  ge,
  gt,
  increase,
  loadByte,
  loadWord,
  lt,
  min,
  ne,
  not,
  or,
  select,
  shl,
  shr,
  sub,
  trailingZeros,
  within,
  xor,
} from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { inRange } from '../scanner/byte-sets.js';
import { widthOf } from '../scanner/decoder.js';
import { oncePerModule } from '../scanner/parts.js';
import { joinIntoWords, Tables } from '../tables/tables.js';

/** The results of a comparison, other than the address where the repetition ends. */
export const DIFFERS = 0;
export const NEEDS_INPUT = -1;

/**
 * Defines `compare(from, to, at, cases)`: whether the text between `from` and `to` stands again at
 * `at`. `cases` is the address of a table from `tableOfCases`.
 */
export const defineCompare = oncePerModule(
  ({ grammar, registers, decoder, view, tables }): Callable<'i32'> => {
    const keyAt = (address: Int, width: Int): Int => {
      const key = and(loadWord(address), shr(-1, sub(32, shl(width, 3))));
      const isIllFormed = and(eq(width, 1), ge(key, view.singleByteSymbols.length));
      return select(isIllFormed, keyOf(REPLACEMENT_CHARACTER), key);
    };
    const isContinuation = (address: Int): Int =>
      grammar.encoding === 'bytes' ? 0 : within(loadByte(address), FIRST_NON_ASCII, FIRST_LEAD - 1);
    const isAscii = (byte: Int): Int => lt(byte, FIRST_NON_ASCII);
    const folds = [...grammar.closers, ...(grammar.recalls ?? [])].some(
      ({ group }) => group?.folding,
    );

    return define('compare', 'i32', (from, to, at, cases) => {
      const [ourWidth, theirWidth, ours, theirs, most, equal, differing] = locals();
      const differ = folds ? ne(firstCase(ours, cases), firstCase(theirs, cases)) : 1;
      // Most of a long delimiter is passed 16 bytes at a time. That ends at the first byte of a
      // character which both texts are known to have, so that the two decode alike up to there.
      const skipEqual = [
        most.set(min(sub(to, from), sub(registers.limit, at))),
        equal.set(0),
        // A step adds a constant, so that the next one need not wait for its result.
        loop((exit) => [
          differing.set(
            differingBytes(add(from, equal), add(at, equal), folds && loadWord(cases), tables),
          ),
          when(differing, [increase(equal, trailingZeros(differing)), exit]),
          increase(equal, VECTOR_SIZE),
          when(ge(equal, most), exit),
        ]),
        // Where the texts end or differ in ASCII, nothing has to be decoded.
        when(
          lt(equal, most),
          when(isAscii(or(loadByte(add(from, equal)), loadByte(add(at, equal)))), give(DIFFERS)),
          when(and(eq(most, sub(to, from)), isAscii(loadByte(sub(to, 1)))), give(add(at, most))),
        ),
        equal.set(sub(min(equal, most), 1)),
        repeatWhile(and(gt(equal, 0), isContinuation(add(from, equal))), decrease(equal)),
        when(gt(equal, 0), [increase(from, equal), increase(at, equal)]),
      ];
      return [
        skipEqual,
        repeatWhile(lt(from, to), [
          when(ge(at, registers.limit), give(select(registers.has(FINAL), DIFFERS, NEEDS_INPUT))),
          ourWidth.set(widthOf(decoder.at(from))),
          theirWidth.set(widthOf(decoder.at(at))),
          when(not(theirWidth), give(NEEDS_INPUT)),
          ours.set(keyAt(from, ourWidth)),
          theirs.set(keyAt(at, theirWidth)),
          when(ne(ours, theirs), when(differ, give(DIFFERS))),
          increase(from, ourWidth),
          increase(at, theirWidth),
        ]),
        give(at),
      ];
    });
  },
);

/** A bit for each of 16 bytes in which the texts at two addresses differ. */
export function differingBytes(
  left: Int,
  right: Int,
  ignoresCase: Int | false,
  tables: Tables,
): Int {
  const mask = (ours: Vector, theirs: Vector): Int =>
    xor(bytes.mask(bytes.eq(ours, theirs)), 0xffff);
  const texts = [vector.load(left), vector.load(right)] as const;
  if (ignoresCase === false) return mask(...texts);
  const caseless = mask(lowerCase(texts[0], tables), lowerCase(texts[1], tables));
  return typeof ignoresCase === 'number' ? caseless : select(ignoresCase, caseless, mask(...texts));
}

/** Changes the letters of ASCII only. */
export function lowerCase(text: Vector, tables: Tables): Vector {
  const capitals = inRange([0x41, 0x5a], text, tables);
  return vector.or(text, vector.and(capitals, tables.vector(CASE_BIT)));
}

/**
 * Stores a count, and then that many pairs in order: the key of a character, and that of the first
 * of its cases. There are none unless the group ignores case.
 */
export function tableOfCases({ folding, characters }: Repetition, tables: Tables): number {
  const pairs = [...(folding ? caseVariants(folding) : [])]
    .filter(([code, [[first]]]) => code !== first && contains(characters, code))
    .map(([code, [[first]]]) => [keyOf(code), keyOf(first)])
    .sort(([a], [b]) => a - b);
  return tables.words([pairs.length, ...pairs.flat()]);
}

/** (key, cases): searches the table by halves. A key that is not in it stands for itself. */
const firstCase = define('firstCase', 'i32', (key, cases) => {
  const [low, high, middle] = locals();
  const pair = add(cases, shl(middle, 3));
  return [
    high.set(loadWord(cases)),
    repeatWhile(lt(low, high), [
      middle.set(shr(add(low, high), 1)),
      when(eq(loadWord(pair, 4), key), give(loadWord(pair, 8))),
      when(lt(loadWord(pair, 4), key), low.set(add(middle, 1)), high.set(middle)),
    ]),
    give(key),
  ];
});

function keyOf(code: number): number {
  return joinIntoWords([...new TextEncoder().encode(String.fromCodePoint(code))])[0];
}
