// The SIMD instructions, by the width of their lanes.

import { type Int, localOf, type Long, type Statement, type Vector } from './language.js';
import { loader, long, operator, storer } from './operators.js';

export const VECTOR_SIZE = 16;

type Binary = [Vector, Vector];

export const vector = {
  load: loader('v128', (m) => m.v128.load),
  store: storer<'v128'>((m) => m.v128.store),
  and: operator<Binary, 'v128'>('v128', (m) => m.v128.and),
  andNot: operator<[Vector, removed: Vector], 'v128'>('v128', (m) => m.v128.andnot),
  or: operator<Binary, 'v128'>('v128', (m) => m.v128.or),
  xor: operator<Binary, 'v128'>('v128', (m) => m.v128.xor),
  any: operator<[Vector], 'i32'>('i32', (m) => m.v128.any_true),
};

export const bytes = {
  splat: operator<[Int], 'v128'>('v128', (m) => m.i8x16.splat),
  add: operator<Binary, 'v128'>('v128', (m) => m.i8x16.add),
  /** Stops at 255. */
  addSaturating: operator<Binary, 'v128'>('v128', (m) => m.i8x16.add_saturate_u),
  eq: operator<Binary, 'v128'>('v128', (m) => m.i8x16.eq),
  /** Signed. */
  gt: operator<Binary, 'v128'>('v128', (m) => m.i8x16.gt_s),
  /** Signed. */
  max: operator<Binary, 'v128'>('v128', (m) => m.i8x16.max_s),
  maxUnsigned: operator<Binary, 'v128'>('v128', (m) => m.i8x16.max_u),
  /**
   * Narrows the signed shorts of two vectors to bytes. Here and below, values out of range are
   * clamped.
   */
  narrow: operator<Binary, 'v128'>('v128', (m) => m.i8x16.narrow_i16x8_s),
  narrowUnsigned: operator<Binary, 'v128'>('v128', (m) => m.i8x16.narrow_i16x8_u),
  /** Looks each index up in a table of 16; a larger one gives 0. */
  swizzle: operator<[table: Vector, indices: Vector], 'v128'>('v128', (m) => m.i8x16.swizzle),
  /** The top bit of each byte. */
  mask: operator<[Vector], 'i32'>('i32', (m) => m.i8x16.bitmask),
};

export const shorts = {
  splat: operator<[Int], 'v128'>('v128', (m) => m.i16x8.splat),
  add: operator<Binary, 'v128'>('v128', (m) => m.i16x8.add),
  eq: operator<Binary, 'v128'>('v128', (m) => m.i16x8.eq),
  /** Signed. */
  gt: operator<Binary, 'v128'>('v128', (m) => m.i16x8.gt_s),
  minUnsigned: operator<Binary, 'v128'>('v128', (m) => m.i16x8.min_u),
  mask: operator<[Vector], 'i32'>('i32', (m) => m.i16x8.bitmask),
  /** Narrows the signed words of two vectors to shorts. Values out of range are clamped. */
  narrow: operator<Binary, 'v128'>('v128', (m) => m.i16x8.narrow_i32x4_s),
  shr: operator<[Vector, Int], 'v128'>('v128', (m) => m.i16x8.shr_u),
};

export const words = {
  splat: operator<[Int], 'v128'>('v128', (m) => m.i32x4.splat),
  add: operator<Binary, 'v128'>('v128', (m) => m.i32x4.add),
  sub: operator<Binary, 'v128'>('v128', (m) => m.i32x4.sub),
  eq: operator<Binary, 'v128'>('v128', (m) => m.i32x4.eq),
  fromLowShorts: operator<[Vector], 'v128'>('v128', (m) => m.i32x4.extend_low_i16x8_u),
  fromHighShorts: operator<[Vector], 'v128'>('v128', (m) => m.i32x4.extend_high_i16x8_u),
};

/** A chunk is four vectors, so that a mask with a bit for each of its bytes fills 64 bits. */
export const CHUNK_SIZE = 4 * VECTOR_SIZE;

/** Locals for the chunk at `address + offset`, and the statement that fills them. */
export function chunkAt(address: Int, offset = 0): { vectors: Vector[]; load: Statement } {
  const vectors = Array.from({ length: CHUNK_SIZE / VECTOR_SIZE }, () => localOf('v128'));
  const load = vectors.map((it, i) => it.set(vector.load(address, offset + i * VECTOR_SIZE)));
  return { vectors, load };
}

/** The top bit of each byte of a chunk. */
export function maskOfChunk(vectors: readonly Vector[]): Long {
  return vectors
    .map((it, i) => long.shl(long.from(bytes.mask(it)), i * VECTOR_SIZE))
    .reduce((a, b) => long.or(a, b));
}
