// Specs that can be made at any size, each growing in one direction: rules, modes, classes,
// keywords or repeats. They show whether compile time follows the size of the job.

import type { Spec } from '../../src/grammar/spec.js';
import { defineLexer, literals, type TokenRule } from '../../src/spec/define.js';

type Rules = Record<string, TokenRule>;

export interface GrowingSpec {
  /** What `size` counts. */
  readonly unit: string;
  /** The size that a large real spec has. */
  readonly usual: number;
  make(size: number): Spec;
}

const space = { match: /\s+/, skip: true };

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Different words, the same on every call, of letters from `first` to `first + letters - 1`. */
function words(count: number, first: number, letters: number, lengths: number[]): string[] {
  let seed = 1;
  const below = (bound: number): number => (seed = (seed * 48271) % 0x7fffffff) % bound;
  const found = new Set<string>();
  while (found.size < count) {
    const length = lengths[below(lengths.length)];
    found.add(String.fromCodePoint(...times(length, () => first + below(letters))));
  }
  return [...found];
}

export const latinWords = (count: number): string[] => words(count, 0x61, 26, [3, 5, 6, 7, 8, 10]);
export const cjkWords = (count: number): string[] => words(count, 0x4e00, 3000, [2]);

function numbered(rules: readonly TokenRule[]): Rules {
  return Object.fromEntries(rules.map((rule, index) => [`rule${index}`, rule]));
}

/** A ring of modes, each of which has the rules of `rulesOf` and a way into the next. */
function ring(count: number, rulesOf: (mode: number) => Rules): Spec {
  const name = (mode: number): string => (mode % count === 0 ? 'main' : `mode${mode}`);
  const [[, tokens], ...others] = times(count, (mode): [string, Rules] => [
    name(mode),
    { ...rulesOf(mode), next: { match: ';', mode: name(mode + 1) } },
  ]);
  return defineLexer<Rules, Record<string, Rules>>({ tokens, modes: Object.fromEntries(others) });
}

const flat = (tokens: Rules): Spec => defineLexer<Rules, Record<string, Rules>>({ tokens });

const SHARED = literals(latinWords(300));

export const GROWING: Record<string, GrowingSpec> = {
  keywords: {
    unit: 'keywords',
    usual: 500,
    make: (size) => flat({ space, ...literals(latinWords(size)), Name: /[a-z]+/ }),
  },
  'CJK keywords': {
    unit: 'keywords',
    usual: 500,
    make: (size) => flat({ space, ...literals(cjkWords(size)), Name: /\p{L}+/u }),
  },
  'modes that share 300 keywords': {
    unit: 'modes',
    usual: 64,
    make: (size) => ring(size, () => ({ space, ...SHARED, Name: /[a-z]+/ })),
  },
  'modes with their own names': {
    unit: 'modes',
    usual: 6,
    make: (size) => ring(size, (mode) => ({ space, ...SHARED, [`Name${mode}`]: /[a-z]+/ })),
  },
  'RegExp rules': {
    unit: 'rules',
    usual: 200,
    make: (size) =>
      flat({
        space,
        ...numbered(latinWords(size).map((word) => new RegExp(`${word}(?:_\\d+)?\\b`))),
        Name: /\w+/,
      }),
  },
  'rules with a lookahead': {
    unit: 'rules',
    usual: 20,
    make: (size) =>
      flat({
        space,
        ...numbered(latinWords(size).map((word) => new RegExp(`(?=${word}\\b)\\w+`))),
        Name: /\w+/,
      }),
  },
  classes: {
    unit: 'classes',
    usual: 100,
    make: (size) =>
      flat(
        numbered(
          times(size, (index) => {
            const [first, last] = [0, 11].map((it) => String.fromCharCode(0x4e00 + 8 * index + it));
            return new RegExp(`[${first}-${last}]+`);
          }),
        ),
      ),
  },
  'counted repeats': {
    unit: 'rounds',
    usual: 14,
    make: (size) => flat({ run: new RegExp(`[xy]{0,${size}}x[xy]{0,${size}}`) }),
  },
};

/** Specs whose minimal DFA is exponentially large, and that have to be refused. */
export const EXPLODING: Record<string, () => Spec> = {
  'a letter 30 from the end': () => flat({ run: /[ab]*a[ab]{30}/ }),
  'the same, beside 2,000 CJK keywords': () =>
    flat({ ...literals(cjkWords(2000)), run: /\p{L}*a\p{L}{30}/u }),
  '40 rules that each wait for a word': () =>
    flat(numbered(cjkWords(40).map((word) => new RegExp(`.*${word}.*;`)))),
  '40 lookaheads that each wait for a word': () =>
    flat(numbered(cjkWords(40).map((word) => new RegExp(`(?=.*${word})[^;]+;`)))),
};
