// The decoder finds a character's class, which is the DFA's symbol for it, and its width in bytes.
// For example, the bytes C3 A9 give the class of `é` and the width 2. This is the module's only
// code that decodes UTF-8. Each byte that is no part of a well-formed character reads as U+FFFD.
// In a module with stand-ins (see automata/bytes.ts), a stand-in gives the class without decoding.

import { FINAL } from '../../../runtime/contract/abi.js';
import type { Alphabet } from '../../automata/alphabet.js';
import { type ByteView, FIRST_NON_ASCII, FIRST_STAND_IN, MAX_WIDTH } from '../../automata/bytes.js';
import { REPLACEMENT_CHARACTER } from '../../pattern/code-set.js';
import { define, doWhile, give, type Int, locals, repeatWhile, when } from '../dsl/language.js';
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
  lookUp,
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
import { Tables } from '../tables/tables.js';
import type { Registers } from './registers.js';

const WIDTH_BITS = 3;

/** A character is its class and its width in one word. */
export const symbolOf = (character: Int): Int => shr(character, WIDTH_BITS);
export const widthOf = (character: Int): Int => and(character, (1 << WIDTH_BITS) - 1);
const character = (symbol: Int, width: Int): Int => or(shl(symbol, WIDTH_BITS), width);

export interface Decoder {
  /** The character at an address below the limit; 0 if it takes bytes past the limit to tell. */
  readonly at: (address: Int) => Int;
  /**
   * The character that ends at an address. Where the input begins, the edge's class, with width 0.
   */
  readonly before: (address: Int) => Int;
  /**
   * The multibyte character at an address that has no stand-in yet. If it goes on past `end`, it is
   * ill-formed where `isLast`, and 0 otherwise.
   */
  readonly ofUtf8: (address: Int, end: Int, isLast: Int) => Int;
  /** The class of a code point past ASCII. */
  readonly symbolOfMultibyte: (code: Int) => Int;
}

/**
 * The width of a character in a window with stand-ins, where each continuation byte belongs to a
 * character.
 */
export function widthByContinuations(address: Int): Int {
  const notContinuations = xor(and(loadWord(address, 1), 0xc0c0c0c0), 0x80808080);
  return add(shr(trailingZeros(notContinuations), 3), 1);
}

export function buildDecoder(
  alphabet: Alphabet,
  view: ByteView,
  tables: Tables,
  registers: Registers,
): Decoder {
  const symbolOfByte = tables.lookup(view.symbolsOf.map(([symbol]) => symbol));
  const ofOneByte = (byte: Int): Int => character(symbolOfByte(byte), 1);
  const atOrigin = character(alphabet.edge, 0);
  if (view.singleByteSymbols.length > FIRST_NON_ASCII) {
    return {
      at: (address) => ofOneByte(loadByte(address)),
      ofUtf8: (address) => ofOneByte(loadByte(address)),
      symbolOfMultibyte: symbolOfByte,
      before: (address) =>
        select(eq(address, registers.origin), atOrigin, ofOneByte(loadByte(sub(address, 1)))),
    };
  }

  const illFormed = character(alphabet.symbolOf(REPLACEMENT_CHARACTER), 1);
  const multibyteSymbol = multibyteClassifier(alphabet, tables);

  const ofUtf8 = define('decodeUtf8', 'i32', (address, end, isLast) => {
    const [lead, width, code, index, byte, lowest, highest] = locals();
    return [
      lead.set(loadByte(address)),
      when(not(within(lead, 0xc2, 0xf4)), give(illFormed)),
      width.set(add(2, add(ge(lead, 0xe0), ge(lead, 0xf0)))),
      code.set(and(lead, shr(0x7f, width))),
      // Narrower bounds on the second byte rule out overlong forms, surrogates and all past U+10FFFF.
      lowest.set(select(eq(lead, 0xe0), 0xa0, select(eq(lead, 0xf0), 0x90, 0x80))),
      highest.set(select(eq(lead, 0xed), 0x9f, select(eq(lead, 0xf4), 0x8f, 0xbf))),
      index.set(1),
      doWhile(
        [
          when(ge(add(address, index), end), give(select(isLast, illFormed, 0))),
          byte.set(loadByte(add(address, index))),
          when(or(lt(byte, lowest), gt(byte, highest)), give(illFormed)),
          code.set(or(shl(code, 6), and(byte, 0x3f))),
          lowest.set(0x80),
          highest.set(0xbf),
          increase(index),
        ],
        lt(index, width),
      ),
      give(character(multibyteSymbol(code), width)),
    ];
  });

  const at = define('characterAt', 'i32', (address) => {
    const lead = loadByte(address);
    return [
      when(lt(lead, FIRST_NON_ASCII), give(ofOneByte(lead))),
      view.standIns.length > 0 &&
        when(
          ge(lead, FIRST_STAND_IN),
          give(character(symbolOfByte(lead), widthByContinuations(address))),
        ),
      give(ofUtf8(address, registers.limit, registers.has(FINAL))),
    ];
  });

  const before = define('characterBefore', 'i32', (address) => {
    const [lead, found] = locals();
    const mayGoBack = and(gt(lead, registers.origin), lt(sub(address, lead), MAX_WIDTH));
    return [
      when(eq(address, registers.origin), give(atOrigin)),
      lead.set(sub(address, 1)),
      repeatWhile(and(within(loadByte(lead), 0x80, 0xbf), mayGoBack), decrease(lead)),
      found.set(at(lead)),
      give(select(ne(add(lead, widthOf(found)), address), illFormed, found)),
    ];
  });

  return { at, before, ofUtf8, symbolOfMultibyte: multibyteSymbol };
}

const LEAF_BITS = 6;
const LEAF_SIZE = 1 << LEAF_BITS;

/**
 * Looks up the class of a code point past ASCII, in a trie of two levels that stores equal leaves
 * once. The trie ends at the code point from which all have the same class.
 */
function multibyteClassifier(alphabet: Alphabet, tables: Tables): (code: Int) => Int {
  const { spans } = alphabet;
  const last = spans.findLastIndex(({ symbol }) => symbol !== spans.at(-1)!.symbol);
  const settled = spans[last + 1].first;
  if (settled <= FIRST_NON_ASCII) return () => spans[last + 1].symbol;

  const leaves = new Map<string, number>();
  const symbols: number[] = [];
  const index = Array.from({ length: (settled >> LEAF_BITS) + 1 }, (_, block) => {
    const leaf: number[] = [];
    for (let i = 0; i < LEAF_SIZE; i++) leaf.push(alphabet.symbolOf((block << LEAF_BITS) + i));
    const key = leaf.join();
    if (!leaves.has(key)) leaves.set(key, symbols.push(...leaf) - LEAF_SIZE);
    return leaves.get(key)!;
  });
  const indexTable = tables.words(index);
  const leafTable = tables.words(symbols);
  return (code) => {
    const clamped = min(code, settled);
    const leaf = lookUp(indexTable, shr(clamped, LEAF_BITS));
    return lookUp(leafTable, add(leaf, and(clamped, LEAF_SIZE - 1)));
  };
}
