// The constant tables of a module, such as the rows of the DFA. Emitters add tables as they need
// them, and get their addresses. They lie one after another, from where the plan's regions end.

import { type Int, invariant, type Vector } from '../dsl/language.js';
import { loadByte, lookUp } from '../dsl/operators.js';
import { vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { pack } from './packing.js';

export class Tables {
  private readonly tables: { address: number; words: Int32Array }[] = [];
  private readonly shared = new Map<string, number>();

  /** `end` is the address after the last table. */
  constructor(public end: number) {}

  /** The address of a constant table. `fill` may use the address, for tables that point inward. */
  table(length: number, fill: (words: Int32Array, address: number) => void): number {
    const address = Math.ceil(this.end / VECTOR_SIZE) * VECTOR_SIZE;
    this.end = address + 4 * length;
    const words = new Int32Array(length);
    this.tables.push({ address, words });
    fill(words, address);
    return address;
  }

  words(values: ArrayLike<number>): number {
    return this.table(values.length, (words) => words.set(values));
  }

  /** Equal tables of bytes are stored once. */
  bytes(values: readonly number[]): number {
    const key = values.join();
    if (!this.shared.has(key)) this.shared.set(key, this.words(joinIntoWords(values)));
    return this.shared.get(key)!;
  }

  /** A table of numbers, as a function of the index. Where they fit a byte, that needs no scaling. */
  lookup(values: readonly number[]): (index: Int) => Int {
    const fitsBytes = values.every((value) => value >= 0 && value < 256);
    const table = fitsBytes ? this.bytes(values) : this.words(values);
    return (index) => (fitsBytes ? loadByte(index, table) : lookUp(table, index));
  }

  /** Engines build a `v128.const` anew at each use, so this is loaded, and only once in a function. */
  vector(values: readonly number[] | number): Vector {
    const lanes = typeof values === 'number' ? Array<number>(VECTOR_SIZE).fill(values) : values;
    const address = this.bytes(lanes);
    return invariant(address, vector.load(0, address));
  }

  /** All the tables, in the packed form of packing.ts. */
  packed(): Uint8Array {
    return pack(this.tables);
  }
}

/** Little-endian, as wasm is, whatever the host. */
export function joinIntoWords(bytes: readonly number[]): Int32Array {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  bytes.forEach((byte, index) => (words[index >> 2] |= (byte & 0xff) << (8 * (index & 3))));
  return words;
}
