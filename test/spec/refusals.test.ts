import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import type { Encoding } from '../../src/pattern/code-set.js';
import { readRegExp } from '../../src/spec/regexp.js';

function faultsOf(source: string, flags = '', encoding: Encoding = 'utf8', nesting = 250) {
  const limits = { ...DEFAULT_LIMITS, nesting };
  const reading = readRegExp({ source, flags }, { encoding, ignoreCase: false, limits });
  return 'faults' in reading ? reading.faults : [];
}

const raw = String.raw;

test.each<[code: string, source: string, offset: number, flags?: string, encoding?: Encoding]>([
  ['backreference', raw`(#*)a\1`, 5],
  ['backreference', raw`(?<q>\w\w)\k<q>`, 10],
  ['backreference', raw`(a{0,64})\1`, 9],
  ['backreference', raw`([0-8][0-7])\1`, 12],
  ['backreference', raw`(.)\1`, 3],
  ['backreference', raw`(a|b)+\1`, 6],
  ['backreference', raw`(?:(a|b)\1){2}`, 8],
  ['backreference', raw`(?:a*(b)?)?\1`, 11],
  ['backreference', raw`(?=a*([ab]))\1`, 12],
  ['backreference', raw`(?<=(a)\1)b`, 7],
  ['backreference', raw`(\w)(\w)(\w)(\w)\4\3\2\1`, 22],
  ['lookbehind', 'x(?<=ab)', 1],
  ['lookbehind', '(?<!^a)b', 0],
  ['lookbehind', '(?<=a|bc)d', 0],
  ['lookbehind', '(?<=é)a', 0, '', 'bytes'],
  ['surrogate', 'a[🦊]', 1],
  ['surrogate', raw`[^\ud800-\udbff]`, 0],
  ['surrogate', 'a🦊+', 1],
  ['surrogate', raw`a\ud83e[\udc00-\udfff]*`, 1],
  ['surrogate', raw`[\ud800-\udbff]a`, 0],
  ['surrogate', raw`\ud83e(?:\udd8a|a)`, 0],
  ['surrogate', raw`a\udd8a`, 1],
  ['surrogate', raw`a\ud83e`, 1],
  ['surrogate', raw`a\udd8a`, 1, 'u'],
  ['not-a-byte', 'a[^é]', 1, '', 'bytes'],
  ['not-a-byte', '[aà-ü]', 2, '', 'bytes'],
  ['not-a-byte', raw`a\p{L}`, 1, 'u', 'bytes'],
])('%s: /%s/ is refused at offset %i', (code, source, offset, flags, encoding) => {
  expect(faultsOf(source, flags, encoding)).toEqual([
    {
      code,
      offset,
      problem: expect.stringContaining(`at offset ${offset} of /${source}/`),
      hint: expect.any(String),
    },
  ]);
});

test.each([
  raw`a(?=\s|$)b`,
  raw`(?<=^|\s)a`,
  raw`(?:(?!["\\]).)+`,
  raw`(?<![a-z]+)a`,
  raw`(?=\ba)a`,
  raw`(?<=🦊)a`,
  raw`a(?=bc)(?!bcd)\b`,
  'a(?=bc)|d(?!ef)',
  'a(?:b(?=cd))?',
  'a(?=b(?!cd))',
  raw`[\0-\uffff]`,
  raw`(a)(?<name>b)`,
  raw`(a{0,63})\1`,
  raw`([0-7][0-7])\1`,
  raw`((?:a?){20})\1`,
  raw`(\w)\1(\w)\2(\w)\3(\w)\4`,
])('/%s/ is accepted', (source) => {
  expect(faultsOf(source)).toEqual([]);
});

test('the hint for a backreference names `until`, and the one for lookbehind `after`', () => {
  for (const source of [raw`(#*)\1`, raw`(#)*\1`])
    expect(faultsOf(source)[0].hint).toMatch('`until`');
  expect(faultsOf('(?<=->)a')[0].hint).toMatch('`after`');
});

test('a fault after a group is reported once, not for each of its texts', () => {
  expect(faultsOf(raw`(a|b)(?<=\1c)`)).toMatchObject([{ code: 'lookbehind' }]);
});

test('many groups never overflow the stack', () => {
  const references = Array.from({ length: 5000 }, (_, index) => `\\${index + 1}`).join('');
  expect(faultsOf('(a)'.repeat(5000) + references)).toMatchObject([{ code: 'backreference' }]);
});

test('all the faults of a RegExp are reported, from left to right', () => {
  const codes = faultsOf(raw`(?<=ab)(?=cd)(c+)\1`).map(({ code }) => code);
  expect(codes).toEqual(['lookbehind', 'backreference']);
});

test.each([
  ['a(', '', 'Unterminated group'],
  [raw`\p{Nonsense}`, 'u', 'Invalid property name'],
  ['a', 'x', 'in the flags "x"'],
  ['a', 'uv', 'Invalid regular expression flags'],
])('/%s/%s is a syntax error', (source, flags, cause) => {
  expect(faultsOf(source, flags)).toEqual([
    { code: 'regexp-syntax', problem: expect.stringContaining(cause) },
  ]);
});

describe.each([
  ['(', ')', ''],
  ['(?:a', ')*', ''],
  ['(?!', ')', ''],
  ['[', ']', 'v'],
  ['[^', '--b]', 'v'],
])('nested %s…%s', (open, close, flags) => {
  const codesAt = (depth: number, limit: number) =>
    faultsOf(`${open.repeat(depth)}a${close.repeat(depth)}`, flags, 'utf8', limit).map(
      ({ code }) => code,
    );

  test('are read up to the budget', () => {
    expect(codesAt(250, 250)).toEqual([]);
    expect(codesAt(252, 250)).toEqual(['limit-nesting']);
    expect(codesAt(500, 500)).toEqual([]);
  });

  test('never overflow the stack, whatever the budget', () => {
    expect(codesAt(100_000, Infinity)).toEqual(['limit-nesting']);
  });
});

test('brackets that are escaped or in a class do not nest', () => {
  expect(faultsOf(raw`(\(\([(([])`, '', 'utf8', 1)).toEqual([]);
  expect(faultsOf(raw`(\)[)](a))`, '', 'utf8', 1)).toMatchObject([{ code: 'limit-nesting' }]);
});

test('a message abridges a long RegExp', () => {
  expect(faultsOf(`${'a'.repeat(10_000)}(b+)\\1`)[0].problem.length).toBeLessThan(200);
});
