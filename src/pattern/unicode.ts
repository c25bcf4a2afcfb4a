// Unicode properties and case folding: `\p{Lu}` as a set, or `k` to `k`, `K` and the Kelvin sign.
// The tables are those of one fixed version of Unicode, never the JavaScript engine's, so that a
// spec compiles to the same bytes everywhere. Each is unpacked when it is first needed.

import { contains, fromCodes, fromRanges, union, type CodeSet } from './code-set.js';
import * as data from './unicode-data.js';

/** Which letters count as cases of each other: as under the flags `iu`, `i` alone, or in ASCII. */
export type Folding = 'unicode' | 'legacy' | 'ascii';

/**
 * The code points of `\p{name}`, where `name` is as in JavaScript: `L`, `ID_Start`, `sc=Greek`.
 * Surrogates are included where Unicode includes them.
 */
export function unicodeProperty(name: string): CodeSet | undefined {
  const [key, ...value] = name.split('=');
  const named = data.CHARACTER_PROPERTIES.get(unalias([unalias(key), ...value].join('=')));
  const packed = named ?? data.CHARACTER_PROPERTIES.get(unalias(`General_Category=${name}`));
  return packed === undefined ? undefined : fromRanges(unpackPairs(packed));
}

/** What ends a line in JavaScript: line feed, carriage return, and the line and paragraph separators. */
export const LINE_ENDS = fromCodes([0x0a, 0x0d, 0x2028, 0x2029]);

/** What `\s` matches in JavaScript. */
export function whiteSpace(): CodeSet {
  const others = fromCodes(Array.from('\t\v\f\ufeff', (character) => character.charCodeAt(0)));
  return union(unicodeProperty('Zs')!, LINE_ENDS, others);
}

/** The members of a property of strings, such as `RGI_Emoji`. */
export function stringProperty(name: string): string[] | undefined {
  return data.STRING_PROPERTIES.get(name)?.split(' ');
}

/** The set, with every character that differs from a member only in case. */
export function foldCase(set: CodeSet, folding: Folding): CodeSet {
  const variants = caseVariants(folding);
  if (set.length === 1 && set[0][0] === set[0][1]) return variants.get(set[0][0]) ?? set;
  return union(
    set,
    [...variants].flatMap(([code, alike]) => (contains(set, code) ? alike : [])),
  );
}

const variantsByFolding = new Map<Folding, Map<number, CodeSet>>();

/** For each character that has other cases, all of them and itself. */
export function caseVariants(folding: Folding): ReadonlyMap<number, CodeSet> {
  let variants = variantsByFolding.get(folding);
  if (variants) return variants;
  const groups = new Map<number, number[]>();
  for (const [code, canonical] of canonicalForms(folding)) {
    groups.set(canonical, [...(groups.get(canonical) ?? [canonical]), code]);
  }
  variants = new Map();
  for (const group of groups.values()) {
    const alike = fromCodes(group);
    for (const code of group) variants.set(code, alike);
  }
  variantsByFolding.set(folding, variants);
  return variants;
}

/** Pairs each letter with the one case of it that stands for all its cases. */
function canonicalForms(folding: Folding): [code: number, canonical: number][] {
  const forms = unpackPairs(folding === 'unicode' ? data.UNICODE_FOLDING : data.LEGACY_FOLDING);
  return folding === 'ascii' ? forms.filter(([code]) => code < 0x80) : forms;
}

function unalias(name: string): string {
  return data.ALIASES.get(name) ?? name;
}

/** Reads a packed table, in which each number is its distance from the one before, in base 36. */
function unpackPairs(packed: string): [number, number][] {
  let sum = 0;
  const numbers = packed.split(' ').map((distance) => (sum += parseInt(distance, 36)));
  return Array.from({ length: numbers.length >> 1 }, (_, i) => [
    numbers[2 * i],
    numbers[2 * i + 1],
  ]);
}
