// Puts a string's UTF-16 units into the window, for a host whose own encoder is slow past ASCII.
//
// A character past ASCII is written as a single byte, the stand-in for its class (see
// automata/bytes.ts). So `aé` might become 61 FE, and offsets need no counting. Most specs treat all
// such characters alike, and then the stand-in is FF, which is ill-formed and so matches as they do.
// Continuation bytes are written only for an astral character, which is two units, and for one whose
// class has no stand-in.

import { FIRST_NON_ASCII, REPLACEMENT_STAND_IN } from '../../automata/bytes.js';
import { repeatsMultibyte } from '../../grammar/delimiters.js';
import {
  type CodeSet,
  fromRanges,
  REPLACEMENT_CHARACTER,
  sizeOf,
  subtract,
  union,
} from '../../pattern/code-set.js';
import type { ScannerPlan } from '../../plan/scanner.js';
import {
  define,
  type Definition,
  doWhile,
  give,
  type Int,
  invariant,
  type Local,
  localOf,
  locals,
  loop,
  type Statement,
  type Vector,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  eq,
  ge,
  increase,
  loadShort,
  lt,
  ne,
  or,
  select,
  shl,
  shr,
  storeByte,
  storeShort,
  sub,
  trailingZeros,
} from '../dsl/operators.js';
import { bytes, shorts, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import type { Parts } from './parts.js';
import type { StandInWriter } from './stand-ins.js';

const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;
const SURROGATE_BITS = 10;
const FIRST_ASTRAL = 0x10000;

/** Each range of units to look out for costs six instructions a step. */
const MAX_RANGES = 4;

/**
 * (count, target): encodes `count` units from the address `units`, and returns the bytes written.
 * The target is in the window, unless it is `lineText`.
 */
export function defineEncode(
  parts: Parts,
  standIns: StandInWriter | undefined,
  { units, lineText }: ScannerPlan['text'],
): Definition {
  return define('encode', 'i32', (count, target) => {
    const [source, end, out, stops] = locals();
    const [first, second] = [localOf('v128'), localOf('v128')];
    const unit = (value: number): Vector => invariant(`unit ${value}`, shorts.splat(value));

    // Each range moves to the top of the signed numbers, where one comparison finds it.
    const tests = widened(unitsToKeep(parts)).map(([low, high]) => {
      const shift = 0x7fff - high;
      const [moved, below] = [shift, low + shift - 1].map((it) => unit(it));
      return (chunk: Vector): Vector => shorts.gt(shorts.add(chunk, moved), below);
    });
    const toKeep = (chunk: Vector): Vector =>
      tests.map((test) => test(chunk)).reduce((a, b) => vector.or(a, b));
    const [nonAscii, standIn] = [unit(FIRST_NON_ASCII), parts.tables.vector(REPLACEMENT_STAND_IN)];
    const narrowed = bytes.narrowUnsigned(
      shorts.minUnsigned(first, nonAscii),
      shorts.minUnsigned(second, nonAscii),
    );
    const advance = (by: Int): Statement => [increase(source, shl(by, 1)), increase(out, by)];
    const lookUpEach =
      standIns &&
      parts.view.standIns.length > 1 &&
      when(bytes.mask(narrowed), [
        standIns.prepare,
        Array.from({ length: VECTOR_SIZE }, (_, i) =>
          storeByte(out, i, standIns.firstByteOf(loadShort(source, 2 * i))),
        ),
      ]);
    const finish = [
      standIns &&
        when(ne(target, lineText), [standIns.rewrite(target, 1), standIns.rewritten.set(out)]),
      give(sub(out, target)),
    ];

    return [
      source.set(units),
      end.set(add(source, shl(count, 1))),
      out.set(target),
      // A surrogate ends the narrowing, and this one completes no pair.
      storeShort(end, 0, HIGH_SURROGATE),
      loop(() => [
        loop((exit) => [
          first.set(vector.load(source)),
          second.set(vector.load(source, VECTOR_SIZE)),
          vector.store(out, 0, bytes.max(narrowed, standIn)),
          lookUpEach,
          stops.set(bytes.mask(bytes.narrow(toKeep(first), toKeep(second)))),
          when(stops, exit),
          advance(VECTOR_SIZE),
        ]),
        advance(trailingZeros(stops)),
        doWhile(
          [when(ge(source, end), finish), encodeOne(source, out, standIns)],
          ge(loadShort(source), FIRST_NON_ASCII),
        ),
      ]),
    ];
  }).definition;
}

/** Writes the character past ASCII at `source`, a lone surrogate as U+FFFD, and moves both on. */
function encodeOne(source: Local, out: Local, standIns: StandInWriter | undefined): Statement {
  const [code, low, standIn] = locals();
  const write = (width: number): Statement => [
    Array.from({ length: width }, (_, i) => {
      const bits = shr(code, 6 * (width - 1 - i));
      return storeByte(out, i, i === 0 ? or(bits, 0xff00 >> width) : or(and(bits, 0x3f), 0x80));
    }),
    increase(out, width),
  ];
  const isPair = and(
    lt(code, LOW_SURROGATE),
    eq(shr(low, SURROGATE_BITS), LOW_SURROGATE >> SURROGATE_BITS),
  );
  const joined = add(shl(sub(code, HIGH_SURROGATE), SURROGATE_BITS), sub(low, LOW_SURROGATE));
  const asUtf8 = when(lt(code, 0x800), write(2), when(lt(code, FIRST_ASTRAL), write(3), write(4)));
  const withStandIn = when(
    lt(code, FIRST_ASTRAL),
    [storeByte(out, 0, standIn), increase(out)],
    [write(4), storeByte(sub(out, 4), 0, standIn)],
  );
  return [
    code.set(loadShort(source)),
    increase(source, 2),
    when(eq(shr(code, SURROGATE_BITS + 1), HIGH_SURROGATE >> (SURROGATE_BITS + 1)), [
      low.set(loadShort(source)),
      code.set(select(isPair, add(joined, FIRST_ASTRAL), REPLACEMENT_CHARACTER)),
      when(ge(code, FIRST_ASTRAL), increase(source, 2)),
    ]),
    standIns ? [standIn.set(standIns.standInOf(code)), when(standIn, withStandIn, asUtf8)] : asUtf8,
  ];
}

/** The units that have no stand-in. Surrogates are among them, being in no class. */
function unitsToKeep({ grammar, dfa: { alphabet }, view }: Parts): CodeSet {
  const nonAscii: CodeSet = [[FIRST_NON_ASCII, FIRST_ASTRAL - 1]];
  if (grammar.encoding === 'bytes' || repeatsMultibyte(grammar)) return nonAscii;
  const likeIllFormed = alphabet.classes[alphabet.symbolOf(REPLACEMENT_CHARACTER)];
  return subtract(nonAscii, union(likeIllFormed, ...view.standIns));
}

/** Closes the narrowest gaps, until few ranges are left. */
function widened(set: CodeSet): CodeSet {
  const hull: CodeSet = [[set[0][0], set.at(-1)![1]]];
  const gaps = [...subtract(hull, set)].sort((a, b) => sizeOf([b]) - sizeOf([a]));
  return subtract(hull, fromRanges(gaps.slice(0, MAX_RANGES - 1)));
}
