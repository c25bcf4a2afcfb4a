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
  /** How often lookahead of any length appears. By default, as often as the other assertions. */
  lookaheadWeight?: number;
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

/** Groups with few texts, the one named g among them. Some leave it out, or set it in a lookaround. */
const FEW_TEXTS = words(
  String.raw`(?<g>a|b) (?<g>[ab]) (?<g>a|ab) (?<g>a{0,3}) (?<g>[ab]{1,2}) (?<g>|a) (?<g>a|b)? (?<g>|ab|a)? (?:c|(?<g>a|b)) (?:(?<g>[ab])c*)? (?<g>a|b(?!a)) (?<g>(?<h>a|b)c?)\k<h>? (?<h>a|b)(?<g>\k<h>|c) (?=(?<g>a|ab)) (?=.(?<g>ab|a|b)c*) (?!(?<g>c)) (?<=(?<g>[ab])) \k<g>(?<g>a|b)`,
);
const FEW_TEXTS_LAZILY = words('(?<g>a{1,3}?) (?<g>a|b)?? (?<g>a??b??)?');

export function regExps(features: RegExpFeatures): fc.Arbitrary<RegExp> {
  const { flags, lazy, assertions } = features;
  const group = fc.constantFrom(...FEW_TEXTS, ...(lazy ? FEW_TEXTS_LAZILY : []));
  const referring = joined(
    fc.oneof(fc.constant(''), sources(features, 0)),
    group,
    sources(features, 1, true),
    fc.constantFrom('', '\\k<g>'),
  );
  const source = fc.oneof(
    { weight: 4, arbitrary: sources(features, 2) },
    { weight: assertions ? 1 : 0, arbitrary: referring },
  );
  return fc
    .tuple(source, fc.constantFrom(...flags))
    .map(([source, flag]) => new RegExp(source, flag));
}

/** With `refers`, they may hold backreferences to a group named g. */
export function sources(
  features: RegExpFeatures,
  nesting: number,
  refers = false,
): fc.Arbitrary<string> {
  const { atoms, lazy, assertions, lookaheadWeight = 2 } = features;
  const atom = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...atoms) },
    { weight: refers ? 1 : 0, arbitrary: fc.constant('\\k<g>') },
  );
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
      { weight: assertions ? lookaheadWeight : 0, arbitrary: far },
    );
    const filled = fc.array(element, { minLength: 1, maxLength: 3 }).map((items) => items.join(''));
    const alternative = fc.oneof({ weight: 12, arbitrary: filled }, fc.constant(''));
    return fc.oneof(alternative, alternative, joined(alternative, fc.constant('|'), alternative));
  }

  return disjunction(nesting);
}

export function joined(...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return fc.tuple(...parts).map((texts) => texts.join(''));
}
