// The list of tokens that callers get, and the collector that copies tokens out of the module's
// memory for it. A batch is the tokens of one call to the module, which the next call overwrites.

import { COUNTS_BYTES } from './contract/hooks.js';
import { FEW_ENTRIES } from './engine/copy.js';
import type { Place } from './engine/place.js';
import type { Scan } from './engine/scan.js';
import type { Source } from './text/source.js';
import { stateOf } from './state.js';
import { TokenIterator } from './token.js';
import type { Input, State, Token, Tokens } from './contract/types.js';

const ARRAYS = ['kinds', 'starts', 'ends'] as const;
type Arrays = Pick<Tokens, (typeof ARRAYS)[number]>;

/** Arrays of tokens, of which the first `length` entries are in use. */
type Found = Pick<Collector, 'arrays' | 'length'>;

export class TokenList implements Tokens<string, string, unknown> {
  readonly length: number;
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly base: number;
  readonly #source: Source;
  readonly #end: Place;
  #errorCount?: number;
  #endState?: State;

  /** The collected tokens, which leave off at the place `end`. */
  constructor(source: Source, found: Found, end: Place) {
    const { kinds, starts, ends } = trimmed(found);
    this.length = found.length;
    this.kinds = kinds;
    this.starts = starts;
    this.ends = ends;
    this.base = source.base;
    this.#source = source;
    this.#end = end;
  }

  get errorCount(): number {
    this.#errorCount ??= countErrors(this.kinds);
    return this.#errorCount;
  }

  get endState(): State {
    const source = this.#source;
    this.#endState ??= stateOf(
      source.vocabulary,
      this.#end,
      source.lines.lineColumnAt(this.#end.offset),
    );
    return this.#endState;
  }

  get [COUNTS_BYTES](): boolean {
    return typeof this.#source.input !== 'string';
  }

  at(index: number): Required<Token<string, unknown>> | undefined {
    const i = this.#resolve(index);
    return i < 0 ? undefined : new TokenIterator(this, this.#source, i).next().value;
  }

  text(index: number): string {
    const i = this.#resolve(index);
    if (i < 0) throw new RangeError(`wasmlex: there is no token ${index}.`);
    return this.#source.text(this.starts[i], this.ends[i]);
  }

  [Symbol.iterator](): TokenIterator {
    return new TokenIterator(this, this.#source, 0);
  }

  /** Reads an index as an array's `at` does. The result is negative if there is no such token. */
  #resolve(index: number): number {
    const whole = Math.trunc(index) || 0;
    return whole < 0 ? whole + this.length : whole < this.length ? whole : -1;
  }
}

function countErrors(kinds: Uint16Array): number {
  let count = 0;
  for (const kind of kinds) if (kind === 0) count++;
  return count;
}

/** Gathers the tokens of one batch after another in arrays that grow as needed. */
export class Collector {
  arrays?: Arrays;
  length = 0;

  /** `expected` is an estimate of the final length, for when the arrays have to grow. */
  add({ batch, count }: Scan, expected: number): this {
    const { arrays, length } = this;
    if (!arrays || length + count > arrays.kinds.length) {
      this.arrays = allocate(Math.max(length + count, expected, length + (length >> 1)));
      if (arrays) copyTokens(arrays, this.arrays, 0, length);
    }
    copyTokens(batch, this.arrays!, length, count);
    this.length += count;
    return this;
  }

  /** Collects every token that the scan can give from `input`, which ends at the offset `size`. */
  drain(scan: Scan, input: Input, size: number): this {
    while (scan.advance(input)) {
      // Memory pages that are never written cost nothing, so it is better to estimate high.
      const rest = size - scan.offset;
      const expected = (this.length + scan.count) * (1 + (1.5 * rest) / (scan.offset + 1));
      this.add(scan, Math.min(expected, size) | 0);
    }
    return this;
  }
}

export function trimmed({ arrays = allocate(0), length }: Found): Arrays {
  const { kinds, starts, ends } = arrays;
  if (kinds.length === length) return arrays;
  return {
    kinds: kinds.subarray(0, length),
    starts: starts.subarray(0, length),
    ends: ends.subarray(0, length),
  };
}

function allocate(length: number): Arrays {
  return {
    kinds: new Uint16Array(length),
    starts: new Uint32Array(length),
    ends: new Uint32Array(length),
  };
}

function copyTokens(from: Arrays, to: Arrays, at: number, count: number): void {
  if (count < FEW_ENTRIES) {
    for (let index = 0; index < count; index++) {
      to.kinds[at + index] = from.kinds[index];
      to.starts[at + index] = from.starts[index];
      to.ends[at + index] = from.ends[index];
    }
  } else for (const name of ARRAYS) to[name].set(from[name].subarray(0, count), at);
}
