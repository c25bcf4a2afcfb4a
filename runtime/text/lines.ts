// Turns offsets into lines and columns. Scanning counts neither, so they cost nothing until they
// are asked for. The counter then reads on from the last offset that it was asked about, and notes
// a milestone every 1024 units, so that no later question has to start from the beginning. For
// example, after offset 5000, offset 3100 is counted from the milestone at 3072.
//
// A unit is a UTF-16 unit of a string, or a byte of a Uint8Array.

import type { Input } from '../contract/types.js';

/** A line and a column, with what is needed to go on counting from there. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /**
   * The unit before this place, which tells whether a line feed completes a CR LF. Inside a UTF-8
   * character it is that character's first byte, plus FURTHER_BYTE for each byte read since.
   */
  readonly recent: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

const FIRST_NON_ASCII = 0x80;

/** What each byte of a UTF-8 character after the first adds to `Place.recent`. */
const FURTHER_BYTE = 0x100;

/** The place of every offset that is a multiple of MILESTONE_SPACING is kept, once it is passed. */
const MILESTONE_BITS = 10;
const MILESTONE_SPACING = 2 ** MILESTONE_BITS;

export const FIRST_PLACE: Place = { line: 1, column: 1, recent: 0 };

/** A counter that holds the place of one offset. It moves on from there, or from a milestone. */
export class Lines implements Place {
  line = 1;
  column = 1;
  recent = 0;
  /** The offset whose place this holds. It begins past all, so the first move loads a milestone. */
  #offset = Infinity;
  readonly #input: Input;
  readonly #milestones: Place[];

  constructor(input: Input, first: Place) {
    this.#input = input;
    this.#milestones = [first];
  }

  moveTo(offset: number): this {
    const milestones = this.#milestones;
    const nearest = Math.min(offset >>> MILESTONE_BITS, milestones.length - 1);
    if (offset < this.#offset || nearest > this.#offset >>> MILESTONE_BITS) {
      Object.assign(this, milestones[nearest]);
      this.#offset = nearest * MILESTONE_SPACING;
    }
    while (milestones.length * MILESTONE_SPACING <= offset) {
      this.#count(milestones.length * MILESTONE_SPACING);
      milestones.push({ ...this });
    }
    this.#count(offset);
    return this;
  }

  #count(end: number): void {
    const input = this.#input;
    const isText = typeof input === 'string';
    let { line, column, recent } = this;
    // The shifts tell the engine that these are integers.
    for (let offset = this.#offset >>> 0; offset < end >>> 0; offset++) {
      let unit = isText ? input.charCodeAt(offset) : input[offset];
      if (unit > CARRIAGE_RETURN && unit < FIRST_NON_ASCII) {
        // The commonest case comes first, for speed.
        column++;
      } else if (unit === LINE_FEED || unit === CARRIAGE_RETURN) {
        if (unit === CARRIAGE_RETURN || recent !== CARRIAGE_RETURN) line++;
        column = 1;
      } else if (unit < FIRST_NON_ASCII || isText || !continues(recent, unit)) {
        column++;
      } else {
        // The byte continues a character, so it is recorded in the form that `Place.recent` gives.
        unit = recent + FURTHER_BYTE;
        // A character of four bytes is two UTF-16 units, and its last byte counts the second.
        if (unit >= 3 * FURTHER_BYTE) column++;
      }
      recent = unit;
    }
    this.line = line;
    this.column = column;
    this.recent = recent;
    this.#offset = end;
  }
}

/**
 * Whether `byte` belongs to the UTF-8 character that `recent` is inside. The rules are those of
 * TextDecoder, so that even in ill-formed input a column is the decoded length before it, plus 1.
 */
function continues(recent: number, byte: number): boolean {
  const first = recent & 0xff;
  const canLead = first >= 0xc2 && first <= 0xf4;
  const bytesWanted = !canLead ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
  const bytesRead = recent >> 8;
  // Narrower bounds on a second byte rule out overlong forms, surrogates and all past U+10FFFF.
  const lowest = recent === 0xe0 ? 0xa0 : recent === 0xf0 ? 0x90 : 0x80;
  const highest = recent === 0xed ? 0x9f : recent === 0xf4 ? 0x8f : 0xbf;
  // With early returns in place of this one expression, counting lines is a tenth slower in V8.
  return bytesRead < bytesWanted && byte >= lowest && byte <= highest;
}
