// Looks a match up among the keywords without a branch: hash to the one entry that it could be,
// compare 16 bytes at once, and select the kind.

import { CASE_BIT, type Extraction, HASHED_END, type Letter } from '../automata/keywords.js';
import {
  type Int,
  localOf,
  locals,
  type Long,
  type Statement,
  type Variable,
  when,
} from './language.js';
import { joinIntoWords, type Memory } from './memory.js';
import {
  add,
  and,
  eq,
  gt,
  loadWord,
  long,
  lookUp,
  max,
  mul,
  not,
  select,
  shl,
  sub,
  xor,
} from './operators.js';
import { findPerfectHash, MODE_SHIFT } from './perfect-hash.js';
import { vector, VECTOR_SIZE } from './vectors.js';

export interface KeywordLookup {
  readonly hosts: ReadonlySet<number>;
  /** Sets `kind` to that of the keyword from `begin` to `end`, if there is one. */
  refine(kind: Variable, begin: Int, end: Int, mode: Int): Statement;
}

// An entry has 16 bytes of text, a mask of the bits in them that matter, and then these words.
// A longer keyword's `tail` is the address of another text and mask.
const ENTRY = { length: 32, mode: 36, kind: 40, tail: 44, size: 48 };

export function keywordLookup(
  { keywords, hosts }: Extraction,
  modeCount: number,
  memory: Memory,
): KeywordLookup {
  const { multipliers, bucketBits, slotBits, displacements, slots } = findPerfectHash(keywords);
  const entries = memory.table((ENTRY.size / 4) << slotBits, (words) => {
    keywords.forEach(({ letters, mode, kind }, index) => {
      const rest = letters.slice(VECTOR_SIZE);
      const tail = rest.length > 0 ? memory.words(textAndMask(rest)) : 0;
      const head = textAndMask(letters.slice(0, VECTOR_SIZE));
      words.set([...head, letters.length, mode, kind, tail], (ENTRY.size / 4) * slots[index]);
    });
  });
  const displacementTable = memory.words(displacements);
  const hasTails = keywords.some(({ letters }) => letters.length > VECTOR_SIZE);

  const differs = (text: Int, offset: number, entry: Int, base: number): Int =>
    vector.any(
      vector.and(
        vector.xor(vector.load(text, offset), vector.load(entry, base)),
        vector.load(entry, base + VECTOR_SIZE),
      ),
    );
  const folded = (address: Int): Long =>
    long.or(long.load(address), long.constant(BigInt(CASE_BIT) * 0x0101010101010101n));

  const refine: KeywordLookup['refine'] = (kind, begin, end, mode) => {
    const [length, entry, found] = locals();
    const [missing, hash] = [localOf('i64'), localOf('i64')];
    const parts = [
      long.shl(folded(begin), missing),
      long.shr(folded(sub(end, HASHED_END)), missing),
      long.from(modeCount > 1 ? add(length, shl(mode, MODE_SHIFT)) : length),
    ];
    const topBits = (count: number): Int =>
      long.low(long.shr(hash, long.constant(BigInt(64 - count))));
    const slot = and(topBits(bucketBits + slotBits), 2 ** slotBits - 1);
    const field = (offset: number): Int => loadWord(entry, entries + offset);
    return [
      length.set(sub(end, begin)),
      missing.set(long.from(shl(max(sub(HASHED_END, length), 0), 3))),
      hash.set(
        parts
          .map((part, i) => long.mul(part, long.constant(multipliers[i])))
          .reduce((a, b) => long.add(a, b)),
      ),
      entry.set(mul(xor(slot, lookUp(displacementTable, topBits(bucketBits))), ENTRY.size)),
      found.set(and(eq(field(ENTRY.length), length), not(differs(begin, 0, entry, entries)))),
      modeCount > 1 && found.set(and(found, eq(field(ENTRY.mode), mode))),
      hasTails &&
        when(
          and(found, gt(length, VECTOR_SIZE)),
          found.set(not(differs(begin, VECTOR_SIZE, field(ENTRY.tail), 0))),
        ),
      kind.set(select(found, field(ENTRY.kind), kind)),
    ];
  };
  return { hosts, refine };
}

function textAndMask(letters: readonly Letter[]): Int32Array {
  const padding = Array<number>(VECTOR_SIZE - letters.length).fill(0);
  const mask = letters.map(({ anyCase }) => (anyCase ? ~CASE_BIT : ~0));
  return joinIntoWords([...letters.map(({ code }) => code), ...padding, ...mask, ...padding]);
}
