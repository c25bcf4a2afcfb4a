// Finds a hash that gives each keyword a slot of its own, by the method "hash and displace". A word
// is hashed by multiplication. The top bits choose a bucket, and the next bits, XORed with that
// bucket's displacement, are the slot. For example, if `if` and `do` both have the slot bits 5 but
// lie in different buckets, the displacements 0 and 1 put them in the slots 5 and 4.

import { HASHED_END, type Keyword } from '../../automata/keywords.js';
import { CASE_BIT } from '../../automata/words.js';

export interface PerfectHash {
  /** One factor for each input that is hashed: as many of `inputsOf` as tell all words apart. */
  readonly multipliers: readonly bigint[];
  readonly bucketBits: number;
  readonly slotBits: number;
  readonly displacements: readonly number[];
  /** The slot of each keyword. */
  readonly slots: readonly number[];
}

export const GROUP_SHIFT = 8;
export const HALF_BITS = 32n;
const TRIES_PER_COUNT = 16;

/** How many inputs are hashed: the first bytes alone, all that tells words apart, and all. */
const INPUT_COUNTS = [1, 3, 5];

export function findPerfectHash(keywords: readonly Keyword[]): PerfectHash {
  const inputs = keywords.map(inputsOf);
  const headsDiffer = new Set(inputs.map(([head]) => head)).size === keywords.length;
  const counts = INPUT_COUNTS.slice(headsDiffer ? 0 : 1);
  const random = multiplierSource();
  for (let slotBits = Math.ceil(Math.log2(keywords.length * 1.1 + 2)); ; slotBits++) {
    const bucketBits = slotBits - 1;
    for (let tries = 0; tries < counts.length * TRIES_PER_COUNT; tries++) {
      const multipliers = Array.from(
        { length: counts[Math.floor(tries / TRIES_PER_COUNT)] },
        random,
      );
      const hashes = inputs.map((input) => {
        const sum = multipliers.reduce((total, factor, i) => total + factor * input[i], 0n);
        return Number(BigInt.asUintN(64, sum) >> BigInt(64 - bucketBits - slotBits));
      });
      const placement = displace(hashes, bucketBits, slotBits);
      if (placement) return { multipliers, bucketBits, slotBits, ...placement };
    }
  }
}

/**
 * The first bytes, the last bytes of a word that has more, and the length and group. Then the upper
 * halves of the first two again: a product carries a top byte into only 8 bits of the hash, too
 * few for many words that differ nowhere else.
 */
function inputsOf({ letters, group }: Keyword): bigint[] {
  const toLong = (part: typeof letters): bigint =>
    part.reduceRight((long, { code }) => (long << 8n) | BigInt(code & ~CASE_BIT), 0n);
  const head = toLong(letters.slice(0, HASHED_END));
  const tail = toLong(letters.length > HASHED_END ? letters.slice(-HASHED_END) : []);
  const lengthAndGroup = BigInt(letters.length + (group << GROUP_SHIFT));
  return [head, tail, lengthAndGroup, head >> HALF_BITS, tail >> HALF_BITS];
}

/** Finds each bucket's displacement, if it can. The fullest go first, while there is most room. */
function displace(
  hashes: readonly number[],
  bucketBits: number,
  slotBits: number,
): Pick<PerfectHash, 'displacements' | 'slots'> | undefined {
  const slotCount = 2 ** slotBits;
  const bucketOf = (hash: number): number => Math.floor(hash / slotCount);
  const buckets = Array.from({ length: 2 ** bucketBits }, (): number[] => []);
  for (const hash of hashes) buckets[bucketOf(hash)].push(hash % slotCount);

  const taken = new Uint8Array(slotCount);
  const displacements = buckets.map(() => 0);
  for (const [index, bucket] of [...buckets.entries()].sort((a, b) => b[1].length - a[1].length)) {
    if (new Set(bucket).size < bucket.length) return undefined;
    let displacement = 0;
    while (displacement < slotCount && bucket.some((slot) => taken[slot ^ displacement]))
      displacement++;
    if (displacement === slotCount) return undefined;
    for (const slot of bucket) taken[slot ^ displacement] = 1;
    displacements[index] = displacement;
  }
  const slots = hashes.map((hash) => (hash % slotCount) ^ displacements[bucketOf(hash)]);
  return { displacements, slots };
}

/** Odd, well mixed, and the same in every build. */
function multiplierSource(): () => bigint {
  let state = 1n;
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return (state ^ (state >> 29n)) | 1n;
  };
}
