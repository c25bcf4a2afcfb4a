// A byte of UTF-8 is silent if it adds nothing to the length of the decoded string: it is the second
// or third byte of a character. The fourth is not, since such a character is two UTF-16 units. So of
// the bytes of `é🦊`, those at 1, 3 and 4 are silent. These tests find them, 16 at a time.

import { FIRST_LEAD } from '../../automata/bytes.js';
import type { Vector } from '../dsl/language.js';
import { bytes, vector } from '../dsl/vectors.js';
import { Tables } from '../tables/tables.js';
import { inRange } from './byte-sets.js';

/** Gives the 16 bytes that lie so many places before those to be tested. */
export type Back = (distance: number) => Vector;

/** Flags the continuation bytes, 80 to BF, which are the lowest bytes as signed numbers. */
export function isContinuation(values: Vector, tables: Tables): Vector {
  return bytes.gt(tables.vector(FIRST_LEAD), values);
}

/**
 * For text in which each continuation byte belongs to a character. Its first bytes may be
 * stand-ins.
 */
export function silentInWellFormed(back: Back, tables: Tables): Vector {
  const continues = (distance: number): Vector => isContinuation(back(distance), tables);
  return vector.andNot(continues(0), vector.and(continues(1), continues(2)));
}

/** For any bytes, as TextDecoder reads them: a character that is cut short is one U+FFFD. */
export function silentInUtf8(back: Back, tables: Tables): Vector {
  const is = (byte: number, values: Vector): Vector => bytes.eq(values, tables.vector(byte));
  const isSecond = (distance: number): Vector => {
    const [first, second] = [back(distance + 1), back(distance)];
    const below = (byte: number): Vector => bytes.gt(tables.vector(byte), second);
    // Narrower bounds after four first bytes rule out overlong forms, surrogates and all past U+10FFFF.
    const outOfBounds = [
      vector.and(is(0xe0, first), below(0xa0)),
      vector.andNot(is(0xed, first), below(0xa0)),
      vector.and(is(0xf0, first), below(0x90)),
      vector.andNot(is(0xf4, first), below(0x90)),
    ].reduce((a, b) => vector.or(a, b));
    const fits = vector.and(inRange([0xc2, 0xf4], first, tables), isContinuation(second, tables));
    return vector.andNot(fits, outOfBounds);
  };
  const wantsThird = vector.and(isSecond(1), inRange([0xe0, 0xf4], back(2), tables));
  return vector.or(isSecond(0), vector.and(wantsThird, isContinuation(back(0), tables)));
}
