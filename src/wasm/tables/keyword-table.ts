// Keywords are left out of the DFA, so `while` first matches as a name. This then looks the match up
// among the keywords. Most names have a first letter and a length that no keyword has, and one test
// lets them pass. For the others it hashes to the one entry that the match could be, compares 16
// bytes at once, and selects the keyword's values or the name's.

import { type Extraction, HASHED_END } from '../../automata/keywords.js';
import { CASE_BIT, codesOf, type Letter } from '../../automata/words.js';
import {
  type Int,
  localOf,
  locals,
  type Long,
  type Statement,
  type Variable,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  gt,
  loadByte,
  loadWord,
  long,
  lookUp,
  mul,
  not,
  or,
  select,
  shl,
  shr,
  sub,
  xor,
} from '../dsl/operators.js';
import { vector, VECTOR_SIZE } from '../dsl/vectors.js';
import { findPerfectHash, GROUP_SHIFT, HALF_BITS } from './perfect-hash.js';
import { joinIntoWords, Tables } from './tables.js';

export interface KeywordLookup {
  /** Sets the variables to the values of the keyword from `begin` to `end`, if there is one. */
  refine(variables: readonly Variable[], begin: Int, end: Int, condition: Int): Statement;
}

// An entry has 16 bytes of text, a mask of the bits in them that matter, and then these words.
// A longer keyword's `tail` is the address of another text and mask.
const ENTRY = { length: 32, group: 36, tail: 40, values: 44 };

/** Above the length of any keyword. A longer match may hash to anything. */
const MASKED_LENGTHS = 64;

/** `values` has equally many numbers for each keyword. */
export function keywordLookup(
  { keywords, groupOf }: Extraction,
  values: readonly (readonly number[])[],
  tables: Tables,
): KeywordLookup {
  const { multipliers, bucketBits, slotBits, displacements, slots } = findPerfectHash(keywords);
  const entrySize = ENTRY.values + 4 * values[0].length;
  const hasGroups = groupOf.some((group) => group);
  const entries = tables.table((entrySize / 4) << slotBits, (words) => {
    keywords.forEach(({ letters, group }, index) => {
      const rest = letters.slice(VECTOR_SIZE);
      const tail = rest.length > 0 ? tables.words(textAndMask(rest)) : 0;
      const head = textAndMask(letters.slice(0, VECTOR_SIZE));
      words.set(
        [...head, letters.length, group, tail, ...values[index]],
        (entrySize / 4) * slots[index],
      );
    });
  });
  const displacementTable = tables.words(displacements);
  const groupTable = hasGroups && tables.lookup(groupOf.map((group) => group ?? 0));
  const hasLongWords = keywords.some(({ letters }) => letters.length > VECTOR_SIZE);

  // A shift counts modulo 32, so a bit here stands for several lengths.
  const lengthsByInitial = tables.table(256, (bits) => {
    for (const { letters } of keywords)
      for (const code of codesOf(letters[0])) bits[code] |= 1 << letters.length;
  });

  const differs = (text: Int, offset: number, entry: Int, base: number): Int =>
    vector.any(
      vector.and(
        vector.xor(vector.load(text, offset), vector.load(entry, base)),
        vector.load(entry, base + VECTOR_SIZE),
      ),
    );
  const byLength = (count: (length: number) => number): ((length: Int) => Long) => {
    const masks = Array.from({ length: MASKED_LENGTHS * HASHED_END }, (_, i) =>
      i % HASHED_END < count(Math.floor(i / HASHED_END)) ? ~CASE_BIT : 0,
    );
    return (length) =>
      long.load(and(shl(length, 3), (MASKED_LENGTHS - 1) << 3), tables.bytes(masks));
  };
  const headMask = byLength((length) => length);
  const tailMask = byLength((length) => (length > HASHED_END ? HASHED_END : 0));

  const refine: KeywordLookup['refine'] = (variables, begin, end, condition) => {
    const [length, entry, mismatch] = locals();
    const group = groupTable && groupTable(condition);
    const hash = localOf('i64');
    const head = (): Long => long.and(long.load(begin), headMask(length));
    const tail = (): Long => long.and(long.load(sub(end, HASHED_END)), tailMask(length));
    // These mirror `inputsOf` in perfect-hash.ts. They are functions so that one that is not hashed
    // adds no table to the module.
    const inputs = [
      head,
      tail,
      () => long.from(group ? add(length, shl(group, GROUP_SHIFT)) : length),
      () => long.shr(head(), Number(HALF_BITS)),
      () => long.shr(tail(), Number(HALF_BITS)),
    ];
    const topBits = (count: number): Int => long.low(long.shr(hash, 64 - count));
    const slot = and(topBits(bucketBits + slotBits), 2 ** slotBits - 1);
    const field = (offset: number): Int => loadWord(entry, entries + offset);
    const lookUpInTable = [
      hash.set(
        multipliers
          .map((multiplier, i) => long.mul(inputs[i](), long.constant(multiplier)))
          .reduce((a, b) => long.add(a, b)),
      ),
      entry.set(mul(xor(slot, lookUp(displacementTable, topBits(bucketBits))), entrySize)),
      mismatch.set(or(xor(field(ENTRY.length), length), differs(begin, 0, entry, entries))),
      group !== false && mismatch.set(or(mismatch, xor(field(ENTRY.group), group))),
      hasLongWords &&
        when(
          and(not(mismatch), gt(length, VECTOR_SIZE)),
          mismatch.set(differs(begin, VECTOR_SIZE, field(ENTRY.tail), 0)),
        ),
      variables.map((it, index) => it.set(select(mismatch, it, field(ENTRY.values + 4 * index)))),
    ];
    const mayBeKeyword = and(shr(lookUp(lengthsByInitial, loadByte(begin)), length), 1);
    return [length.set(sub(end, begin)), when(mayBeKeyword, lookUpInTable)];
  };
  return { refine };
}

function textAndMask(letters: readonly Letter[]): Int32Array {
  const padding = Array<number>(VECTOR_SIZE - letters.length).fill(0);
  const mask = letters.map(({ anyCase }) => (anyCase ? ~CASE_BIT : ~0));
  return joinIntoWords([...letters.map(({ code }) => code), ...padding, ...mask, ...padding]);
}
