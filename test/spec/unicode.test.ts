// The pinned tables against the host's. Their versions differ, so only what is settled is compared.

import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { contains } from '../../src/pattern/code-set.js';
import { ALIASES, CHARACTER_PROPERTIES } from '../../src/pattern/unicode-data.js';
import { foldCase, stringProperty, unicodeProperty } from '../../src/pattern/unicode.js';
import { readRegExp } from '../../src/spec/regexp.js';
import { Derivatives } from '../support/derivatives.js';

const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);
const textOf = (code: number) => String.fromCodePoint(code);
const read = (source: string, flags: string) =>
  readRegExp({ source, flags }, { encoding: 'utf8', ignoreCase: false, limits: DEFAULT_LIMITS });

/** Those of `texts` that the RegExp matches whole. */
function matched(source: string, flags: string, texts: string[]): string[] {
  const reading = read(source, flags);
  if ('faults' in reading) throw new Error(reading.faults[0].problem);
  return texts.filter((text) => {
    const codes = Array.from(text, (character) => character.codePointAt(0)!);
    return [...new Derivatives(codes).ends(reading.pattern, 0)].includes(codes.length);
  });
}

function hostAccepts(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode;
  } catch {
    return false;
  }
}

describe('classes', () => {
  const sample = [
    ...range(0, 0x17f),
    ...[...'ΐΣςσϴẞ\u1680\u180e\u2003\u2028\u2029\u212a\u212b\u3000漢\ufeff'].map((c) =>
      c.charCodeAt(0),
    ),
  ].map(textOf);
  const plain =
    String.raw`. \s \S \w \W \d \D [\b] \cJ \0 [^\W] [^\w] [^k] [j-t] [^\sa] [À-þ] ß σ`.split(' ');
  const legacy = String.raw`\101 \8 [\w-a] \p ] { \c`.split(' ');
  const properties =
    String.raw`\p{Lu} \P{Lu} [^\p{Lu}] [^\P{Lu}] \p{sc=Grek} \p{Script_Extensions=Han} \p{gc=Nd} \p{IDS} \p{space} \p{Any}`.split(
      ' ',
    );
  const operations = String.raw`[\p{L}--\p{ASCII}] [\w&&\p{Lu}&&[^A]] [^[a-z]--[aeiou]]`.split(' ');

  test.each([
    ...['', 'i', 's'].map((flags) => ({ flags, sources: [...plain, ...legacy] })),
    ...['u', 'iu'].map((flags) => ({ flags, sources: [...plain, ...properties] })),
    { flags: 'v', sources: [...plain, ...properties, ...operations] },
  ])('hold what they hold in JavaScript, with the flags "$flags"', ({ flags, sources }) => {
    for (const source of sources) {
      const host = new RegExp(`^${source}$`, flags);
      expect(matched(source, flags, sample), source).toEqual(
        sample.filter((text) => host.test(text)),
      );
    }
  });

  // These follow from MaybeSimpleCaseFolding in ECMAScript 2024. Not every Node can be the judge.
  test.each([
    ['\\P{Lu}', '1'],
    ['[^\\P{Lu}]', 'a A b B ſ'],
    ['[\\p{Lu}--a]', 'b B ſ'],
    ['[[a-z]&&[AS]]', 'a A ſ'],
    ['[\\q{ab|AA}--\\q{aa}]', 'aB'],
    ['[\\q{A}]', 'a A'],
  ])('under iv, %s folds before it combines', (source, expected) => {
    expect(matched(source, 'iv', 'a A b B ſ 1 aB aa'.split(' ')).join(' ')).toBe(expected);
  });

  test('a group may change the flags', () => {
    expect(matched('a(?i:b(?-i:c))', '', ['abc', 'aBc', 'Abc', 'abC'])).toEqual(['abc', 'aBc']);
    expect(matched('(?s:.).', '', ['\na', 'a\n'])).toEqual(['\na']);
  });

  test('any number of operands may be subtracted', () => {
    expect(matched(`[\\w${'--a'.repeat(20_000)}]`, 'v', ['a', 'b'])).toEqual(['b']);
  });
});

describe('properties', () => {
  test('every name that the host knows is read, and agrees with it on ASCII', () => {
    const names = [...CHARACTER_PROPERTIES.keys(), ...ALIASES.keys()];
    // regexpp takes White_Space and space, but not this third name of theirs.
    const known = names.filter((name) => name !== 'WSpace' && hostAccepts(`\\p{${name}}`));
    expect(known.length).toBeGreaterThan(700);
    expect(known.filter((name) => 'faults' in read(`\\p{${name}}`, 'u'))).toEqual([]);
    for (const name of known) {
      const [set, host] = [unicodeProperty(name)!, new RegExp(`\\p{${name}}`, 'u')];
      const differs = (code: number) => contains(set, code) !== host.test(textOf(code));
      expect(range(0, 0x7f).filter(differs), name).toEqual([]);
    }
  });

  test.each(['', 'Greek', 'lu', 'sc=', 'L=L', 'constructor', 'Script'])('"%s" is none', (name) => {
    expect(unicodeProperty(name)).toBeUndefined();
  });

  test('RGI_Emoji holds single characters and sequences', () => {
    expect(stringProperty('RGI_Emoji')).toEqual(expect.arrayContaining(['🦊', '🇫🇷', '👍🏽', '#️⃣']));
  });
});

describe.each([
  ['legacy', 'gi', 0xffff],
  ['unicode', 'giu', 0x1ffff],
] as const)('%s case folding', (folding, flags, last) => {
  // Unicode 15.1 joined these to characters that already existed.
  const unsettled = [0x390, 0x3b0, 0x1fd3, 0x1fe3, 0xfb05, 0xfb06];
  const isCased = (code: number) =>
    /[\p{Cased}\p{CWCM}]/u.test(textOf(code)) && !unsettled.includes(code);

  test('joins exactly the characters that the host joins', () => {
    const cased = range(0, last).filter(isCased);
    const all = cased.map(textOf).join('');
    const ours = (code: number) =>
      foldCase([[code, code]], folding).flatMap((ends) => range(...ends));
    const differs = (code: number) =>
      all.match(new RegExp(textOf(code), flags))!.join('') !==
      ours(code).filter(isCased).map(textOf).join('');
    expect(cased.length).toBeGreaterThan(2000);
    expect(cased.filter(differs)).toEqual([]);
  });
});
