// Lists the words of a pattern that matches only a few, so that they can become keywords however
// the rule is written: as `'if'`, as `/if|else/`, or as `/u?int(?:8|16)\b/i`.

import {
  ASCII,
  type CodeSet,
  contains,
  fromCodes,
  intersect,
  MAX_CODE_POINT,
  sizeOf,
  subtract,
  union,
} from '../pattern/code-set.js';
import { choice, neighbour, oneOf, type Pattern, sequence } from '../pattern/pattern.js';

/** The bit in which the two cases of an ASCII letter differ. */
export const CASE_BIT = 0x20;

const MAX_LENGTH = 32;

/** A pattern that takes more steps than this to list is left as it is. */
const MAX_STEPS = 200_000;

/** A class of more characters than this is no part of a word. `[+-]` is, and `\d` is not. */
const MAX_CLASS = 4;

/** Stands for the end of the input, among the characters that may follow a word. */
const EDGE = MAX_CODE_POINT + 1;
const ANYTHING: CodeSet = [[0, EDGE]];

/** One ASCII character, or a letter in both its cases. */
export interface Letter {
  readonly code: number;
  readonly anyCase: boolean;
}

export interface Word {
  readonly letters: readonly Letter[];
  /** The word matches only if one of these follows it. */
  readonly before: CodeSet;
}

/** The words of a pattern. Undefined if it matches anything else, or looks at what precedes them. */
export function wordsOf(pattern: Pattern): Word[] | undefined {
  const words = new Map<string, Word>();
  const paths: Path[] = [{ letters: [], before: ANYTHING, rest: { item: pattern } }];
  let steps = 0;
  for (let path; (path = paths.pop());) {
    const { letters, before, rest } = path;
    if (rest) {
      const onward = follow({ letters, before, rest: rest.then }, rest.item);
      if (!onward || (steps += onward.length) > MAX_STEPS) return undefined;
      paths.push(...onward.reverse());
    } else if (before.length > 0) {
      if (letters.length === 0) return undefined;
      const key = JSON.stringify(letters);
      words.set(key, { letters, before: union(before, words.get(key)?.before ?? []) });
      // The 4096 words of `[ab]{12}` take less room as states than in a table.
      if (words.size > pattern.size) return undefined;
    }
  }
  return [...words.values()];
}

/** The characters that may not follow a word, or undefined if the input may not end there either. */
export function barredAfter({ before }: Word): CodeSet | undefined {
  return contains(before, EDGE) ? subtract(ANYTHING, before) : undefined;
}

/** The pattern that matches exactly these words. */
export function patternOf(words: readonly Word[]): Pattern {
  return choice(
    words.map((word) => {
      const barred = barredAfter(word);
      const items = word.letters.map((letter) => oneOf(fromCodes(codesOf(letter))));
      if (!barred)
        return sequence([...items, neighbour('ahead', subtract(word.before, [[EDGE, EDGE]]))]);
      return sequence(barred.length > 0 ? [...items, neighbour('ahead', barred, true)] : items);
    }),
  );
}

export function codesOf({ code, anyCase }: Letter): number[] {
  return anyCase ? [code, code ^ CASE_BIT] : [code];
}

/** A word so far, and the list of the parts of the pattern that are still to match. */
interface Path extends Word {
  readonly rest?: { readonly item: Pattern; readonly then?: Path['rest'] };
}

/** The ways on through one part of a pattern, or undefined if not all of them are words. */
function follow(path: Path, item: Pattern): Path[] | undefined {
  const { letters, before } = path;
  const through = (items: readonly Pattern[]): Path => ({
    ...path,
    rest: items.reduceRight((then: Path['rest'], item) => ({ item, then }), path.rest),
  });
  switch (item.type) {
    case 'set': {
      if (letters.length === MAX_LENGTH) return undefined;
      return lettersOf(intersect(item.set, before))?.map((letter) => ({
        letters: [...letters, letter],
        before: ANYTHING,
        rest: path.rest,
      }));
    }
    case 'sequence':
      return [through(item.items)];
    case 'choice':
      return item.items.map((it) => through([it]));
    case 'repeat': {
      if (item.max > MAX_LENGTH) return undefined;
      const counts = [...Array(item.max + 1).keys()].slice(item.min);
      return counts.map((count) => through(Array<Pattern>(count).fill(item.item)));
    }
    case 'neighbour': {
      const allowed = item.negated ? subtract(ANYTHING, item.set) : item.set;
      if (item.side === 'ahead') return [{ ...path, before: intersect(before, allowed) }];
      if (letters.length === 0) return undefined;
      const passing = codesOf(letters.at(-1)!).map((code) => contains(allowed, code));
      if (passing.every(Boolean)) return [path];
      return passing.some(Boolean) ? undefined : [];
    }
    case 'lookahead':
      return undefined;
  }
}

function lettersOf(set: CodeSet): Letter[] | undefined {
  if (sizeOf(set) > MAX_CLASS || subtract(set, ASCII).length > 0) return undefined;
  const codes = set.flatMap(([first, last]) => [...Array(last + 1).keys()].slice(first));
  return codes.flatMap((code) => {
    const anyCase = codes.includes(code ^ CASE_BIT);
    return anyCase && !(code & CASE_BIT) ? [] : [{ code, anyCase }];
  });
}
