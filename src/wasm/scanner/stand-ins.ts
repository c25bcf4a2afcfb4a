// Overwrites the first byte of each multibyte character in the window with the stand-in for its class
// (see automata/bytes.ts), before the scan reads it. `aé\x80` might become `a\xfe\xa9\xff`.
//
// It goes 64 bytes at a time. ASCII costs one test. Otherwise bit masks show whether each first
// byte has as many continuation bytes as it should, and then each character takes two looks into
// tables, without a branch. Anything else, such as an emoji or an ill-formed byte, is left to the
// decoder.

import { FIRST_LEAD, FIRST_NON_ASCII, REPLACEMENT_STAND_IN } from '../../automata/bytes.js';
import { SURROGATES } from '../../pattern/code-set.js';
import { FIRST_ASTRAL, PREFIX_BITS } from '../../plan/stand-ins.js';
import {
  type Callable,
  define,
  give,
  type Int,
  localOf,
  locals,
  type Long,
  loop,
  repeatWhile,
  type Statement,
  type Variable,
  type Vector,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cells,
  countUp,
  ge,
  gt,
  increase,
  loadByte,
  loadWord,
  long,
  lookUp,
  lt,
  not,
  or,
  select,
  shl,
  shr,
  storeByte,
  storeWord,
  within,
} from '../dsl/operators.js';
import { bytes, CHUNK_SIZE, chunkAt, maskOfChunk, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { symbolOf, widthOf } from './decoder.js';
import type { Parts } from './parts.js';

const FIRST_OF_THREE_BYTES = 0x800;

/**
 * The lowest byte that begins a well-formed multibyte character, and the lowest that begins a long
 * one.
 */
const FIRST_VALID_LEAD = 0xc2;
const FIRST_LONG_LEAD = 0xe0;

/** A chunk's last two bytes may begin a character that ends outside it, so the next chunk has them. */
const WHOLE_PART = CHUNK_SIZE - 2;

/** The bits of a continuation byte that belong to the code point. */
const PAYLOAD_BITS = 0x3f;

export interface StandInWriter {
  /** The address up to which the window has its stand-ins. */
  readonly rewritten: Variable;
  /**
   * (end, isLast): rewrites the window from `rewritten` up to `end`, and moves that
   * there. Unless `isLast`, it stops short of a character that `end` cuts in two.
   */
  readonly rewrite: (end: Int, isLast: Int) => Statement;
  /** Has to run before `firstByteOf`. */
  readonly prepare: Statement;
  /** The byte that a character below U+10000 begins with in the window; 0 for a surrogate. */
  firstByteOf(code: Int): Int;
  /** The stand-in for a code point past ASCII, or 0 if its class has none. */
  standInOf(code: Int): Int;
}

/** Gives nothing if the spec needs no stand-ins. */
export function buildStandInWriter(parts: Parts): StandInWriter | undefined {
  const { dfa, view, plan, tables, registers, decoder } = parts;
  if (!plan.standIns) return undefined;
  const { firstBytes, prefixes } = plan.standIns;
  const { rewritten, isFilled } = cells(plan.standIns.registers);
  const standIns = Array<number>(dfa.alphabet.size).fill(0);
  view.standIns.forEach(([[code]], index) => {
    standIns[dfa.alphabet.symbolOf(code)] = REPLACEMENT_STAND_IN - index;
  });
  const standInOfSymbol = tables.lookup(standIns);
  const standInOf = (code: Int): Int => standInOfSymbol(decoder.symbolOfMultibyte(code));

  const fill = define('fillFirstBytes', 'none', () => [
    countUp(FIRST_ASTRAL, 1, (code) => {
      const own = select(
        lt(code, FIRST_OF_THREE_BYTES),
        or(shr(code, 6), FIRST_LEAD),
        or(shr(code, 12), FIRST_LONG_LEAD),
      );
      const multibyte = select(standInOf(code), standInOf(code), own);
      const first = select(lt(code, FIRST_NON_ASCII), code, multibyte);
      return when(not(within(code, ...SURROGATES[0])), storeByte(code, firstBytes, first));
    }),
    countUp(PREFIX_BITS + 1, 1, (prefix) =>
      storeWord(shl(prefix, 2), prefixes, describePrefix(prefix)),
    ),
    isFilled.set(1),
  ]);
  const prepare = when(not(isFilled), fill());
  const firstByteOf = (code: Int): Int => loadByte(code, firstBytes);

  const rewriteSingly = defineSingly(parts, standInOfSymbol);
  const rewriteInChunks = defineInChunks(parts, firstByteOf, prefixes, prepare, rewriteSingly);
  return {
    rewrite: (end, isLast) =>
      when(lt(rewritten, end), [
        when(not(rewritten), rewritten.set(registers.origin)),
        rewritten.set(rewriteInChunks(rewritten, end, isLast)),
      ]),
    rewritten,
    prepare,
    firstByteOf,
    standInOf,
  };
}

/**
 * (at, until, end, isLast): rewrites the characters that begin before `until`, one at a time.
 * Returns where it stopped, which is before `until` only at a character that `end` cuts in two.
 */
function defineSingly({ decoder }: Parts, standInOfSymbol: (symbol: Int) => Int): Callable<'i32'> {
  return define('rewriteSingly', 'i32', (at, until, end, isLast) => {
    const [character, standIn] = locals();
    const rewriteMultibyte = [
      character.set(decoder.ofUtf8(at, end, isLast)),
      when(not(character), give(at)),
      standIn.set(standInOfSymbol(symbolOf(character))),
      when(standIn, storeByte(at, 0, standIn)),
      increase(at, widthOf(character)),
    ];
    return [
      repeatWhile(
        lt(at, until),
        when(lt(loadByte(at), FIRST_NON_ASCII), increase(at), rewriteMultibyte),
      ),
      give(at),
    ];
  });
}

/** (at, end, isLast): rewrites all from `at` to `end`, and returns where it stopped. */
function defineInChunks(
  { plan, tables }: Parts,
  firstByteOf: (code: Int) => Int,
  prefixes: number,
  prepare: Statement,
  rewriteSingly: Callable<'i32'>,
): Callable<'i32'> {
  return define('rewrite', 'i32', (at, end, isLast) => {
    const [lead, word, prefix, first] = locals();
    const [multibyte, continuations, leads, longLeads] = Array.from({ length: 4 }, () =>
      localOf('i64'),
    );
    const chunk = chunkAt(at);
    const isAscii = not(bytes.mask(chunk.vectors.reduce((a, b) => vector.or(a, b))));
    // As signed numbers, the continuation bytes are the lowest bytes, and the first bytes come next.
    const below = (byte: number): Long =>
      maskOfChunk(chunk.vectors.map((it) => bytes.gt(tables.vector(byte), it)));
    const classify = [
      multibyte.set(maskOfChunk(chunk.vectors)),
      continuations.set(below(FIRST_LEAD)),
      leads.set(long.xor(multibyte, continuations)),
      longLeads.set(long.xor(multibyte, below(FIRST_LONG_LEAD))),
    ];
    const expectedContinuations = long.or(long.shl(leads, 1), long.shl(longLeads, 2));
    const { byLead } = plan.standIns!;
    const rewriteByLead = (standIns: readonly number[]): Statement => {
      const found = chunk.vectors.map(() => localOf('v128'));
      // A swizzle gives 0 for an index that is out of range, so each takes 16 of the first bytes.
      const firsts = [0, 1, 2]
        .map((it) => it * VECTOR_SIZE)
        .filter((it) => standIns.slice(it, it + VECTOR_SIZE).some(Boolean));
      const lookUpIn = (text: Vector): Vector =>
        firsts
          .map((it) =>
            bytes.swizzle(
              tables.vector(standIns.slice(it, it + VECTOR_SIZE)),
              bytes.add(text, tables.vector(256 - FIRST_LEAD - it)),
            ),
          )
          .reduce((a, b) => vector.or(a, b));
      const wholePart = Array.from({ length: VECTOR_SIZE }, (_, i) =>
        i < WHOLE_PART % VECTOR_SIZE ? 0xff : 0,
      );
      return [
        chunk.vectors.map((text, i) => found[i].set(lookUpIn(text))),
        found.at(-1)!.set(vector.and(found.at(-1)!, tables.vector(wholePart))),
        chunk.vectors.map((text, i) =>
          vector.store(at, i * VECTOR_SIZE, bytes.maxUnsigned(text, found[i])),
        ),
        leads.set(long.andNot(leads, maskOfChunk(found))),
      ];
    };
    const singlyFrom = (from: Int, again: Statement): Statement => [
      at.set(rewriteSingly(from, add(at, WHOLE_PART - 2), end, isLast)),
      again,
    ];

    const next = long.trailingZeros(
      long.xor(long.shr(continuations, WHOLE_PART), long.constant(-1n)),
    );
    return [
      loop((exit, again) => [
        chunk.load,
        when(isAscii, [increase(at, CHUNK_SIZE), when(ge(at, end), give(end)), again]),
        when(gt(add(at, CHUNK_SIZE), end), exit),
        classify,
        when(long.ne(continuations, expectedContinuations), singlyFrom(at, again)),
        prepare,
        leads.set(long.and(leads, long.constant(2n ** BigInt(WHOLE_PART) - 1n))),
        byLead && rewriteByLead(byLead),
        repeatWhile(long.isSet(leads), [
          lead.set(add(at, long.trailingZeros(leads))),
          leads.set(long.withoutLowest(leads)),
          word.set(loadWord(lead)),
          prefix.set(lookUp(prefixes, and(word, PREFIX_BITS))),
          first.set(
            firstByteOf(add(shr(prefix, 8), and(and(shr(word, 16), prefix), PAYLOAD_BITS))),
          ),
          when(lt(first, FIRST_VALID_LEAD), singlyFrom(lead, again)),
          storeByte(lead, 0, first),
        ]),
        increase(at, add(WHOLE_PART, next)),
      ]),
      give(rewriteSingly(at, end, end, isLast)),
    ];
  });
}

/**
 * What the first two bytes of a character tell. The low byte has the bits of the third byte that are
 * part of it, and above that is its code point without those. That is below 0x80 for an overlong
 * form, and for a first byte that wants three continuation bytes.
 */
function describePrefix(prefix: Int): Int {
  const two = or(shl(and(prefix, 0x1f), 6), shr(prefix, 8));
  const three = shl(two, 6);
  const isLong = and(prefix, FIRST_LONG_LEAD - FIRST_LEAD);
  const isValid = within(three, FIRST_OF_THREE_BYTES, FIRST_ASTRAL - 1);
  return select(isLong, select(isValid, or(shl(three, 8), PAYLOAD_BITS), 0), shl(two, 8));
}
