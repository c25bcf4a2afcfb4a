// Random RegExps that the compiler must accept. They draw on few letters, so that rules overlap and
// random inputs match them.

import fc from 'fast-check';

export interface RegExpFeatures {
  /** The flags to choose from. */
  flags: string[];
  /** Single characters and classes. */
  atoms: string[];
  lazy: boolean;
  assertions: boolean;
}

const words = (text: string): string[] => text.split(' ');

const STRING_CLASSES = words(String.raw`[\q{ab|abc}a] [\q{ba|}c] [\q{ab|bc}--\q{ab}]`);
const BYTE_PAIRS = ['\\u00e9', '[aé]'];

/** Atoms that may take more than one character, and so can't stand in every lookaround. */
const LONGER = [...STRING_CLASSES, ...BYTE_PAIRS];

export const ASCII_ATOMS = words(
  String.raw`a a a b b c A \n \x20 . [ab] [^a] [^b\n] [a-c] \w \W \s \S \d [^]`,
);
export const BYTE_ATOMS = [
  ...ASCII_ATOMS,
  ...BYTE_PAIRS,
  ...words(String.raw`\xc3 \xa9 \xff [\x80-\xbf] \0`),
];
export const BMP_ATOMS = [
  ...ASCII_ATOMS,
  ...words(String.raw`é k s € [é-ü] [^é] \ufffd \0 (?:🦊)`),
];
export const UNICODE_ATOMS = [
  ...BMP_ATOMS,
  ...words(String.raw`🦊 \p{L} \P{Ll} \p{Lu} [^\p{Lu}b] [\u{1F300}-\u{1FAFF}]`),
];
export const SET_ATOMS = [
  ...UNICODE_ATOMS,
  ...STRING_CLASSES,
  ...words(String.raw`[\p{L}--[a-b]] [\w&&[^a]] [[^a]--\s]`),
];

const QUANTIFIERS = words('* + + ? {2} {0,2} {1,3} {2,}');

export function regExps({ flags, atoms, lazy, assertions }: RegExpFeatures): fc.Arbitrary<RegExp> {
  const atom = fc.constantFrom(...atoms);
  const single = fc.constantFrom(...atoms.filter((text) => !LONGER.includes(text)));
  const quantifier = fc.constantFrom(
    ...QUANTIFIERS,
    ...(lazy ? QUANTIFIERS.map((q) => `${q}?`) : []),
  );
  const edge = fc.constantFrom('^', '$', '\\b', '\\B');
  const near = fc.oneof(
    edge,
    joined(
      fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'),
      fc.oneof(single, joined(single, fc.constant('|'), fc.oneof(single, edge))),
      fc.constant(')'),
    ),
  );

  function disjunction(depth: number): fc.Arbitrary<string> {
    const inner = depth === 0 ? undefined : disjunction(depth - 1);
    const group = inner ? joined(fc.constantFrom('(', '(?:'), inner, fc.constant(')')) : atom;
    const ahead = inner ?? joined(atom, fc.oneof(atom, joined(atom, quantifier, atom)));
    const far = joined(fc.constantFrom('(?=', '(?!'), ahead, fc.constant(')'));
    const element = fc.oneof(
      { weight: 6, arbitrary: atom },
      { weight: 3, arbitrary: joined(atom, quantifier) },
      { weight: 1, arbitrary: group },
      { weight: 2, arbitrary: joined(group, quantifier) },
      { weight: assertions ? 2 : 0, arbitrary: near },
      { weight: assertions ? 2 : 0, arbitrary: far },
    );
    const filled = fc.array(element, { minLength: 1, maxLength: 3 }).map((items) => items.join(''));
    const alternative = fc.oneof({ weight: 12, arbitrary: filled }, fc.constant(''));
    return fc.oneof(alternative, alternative, joined(alternative, fc.constant('|'), alternative));
  }

  return fc
    .tuple(disjunction(2), fc.constantFrom(...flags))
    .map(([source, flag]) => new RegExp(source, flag));
}

export function joined(...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return fc.tuple(...parts).map((texts) => texts.join(''));
}
