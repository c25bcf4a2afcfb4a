// Lines and columns, counted when they are asked for.

import type { Input } from '../contract/types.js';

export interface Place {
  readonly line: number;
  readonly column: number;
  /** The last unit read; inside a UTF-8 character, its first byte plus 256 for each further one. */
  readonly recent: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** The place is kept at every 1024th offset passed, so that any other is quickly found. */
const MILESTONE_BITS = 10;

export const FIRST_PLACE: Place = { line: 1, column: 1, recent: 0 };

/** Stands at one offset, and moves from there or from the nearest milestone. */
export class Lines implements Place {
  declare line: number;
  declare column: number;
  declare recent: number;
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
      this.#offset = nearest * 2 ** MILESTONE_BITS;
    }
    for (let next; (next = milestones.length * 2 ** MILESTONE_BITS) <= offset;) {
      this.#count(next);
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
      if (unit > CARRIAGE_RETURN && unit < 0x80) column++;
      else if (unit === LINE_FEED || unit === CARRIAGE_RETURN) {
        if (unit === CARRIAGE_RETURN || recent !== CARRIAGE_RETURN) line++;
        column = 1;
      } else if (unit < 0x80 || isText || !continues(recent, unit)) column++;
      // The last byte of an astral character adds its second unit.
      else if ((unit = recent + 0x100) > 0x300) column++;
      recent = unit;
    }
    this.line = line;
    this.column = column;
    this.recent = recent;
    this.#offset = end;
  }
}

/** As TextDecoder would have it, so a column is the length of the decoded text before it, plus 1. */
function continues(recent: number, byte: number): boolean {
  const first = recent & 0xff;
  const further = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
  const lowest = recent === 0xe0 ? 0xa0 : recent === 0xf0 ? 0x90 : 0x80;
  const highest = recent === 0xed ? 0x9f : recent === 0xf4 ? 0x8f : 0xbf;
  return recent >> 8 < further && byte >= lowest && byte <= highest;
}
