// Agreement with flex on patterns is tested in flex.test.ts. These are the cases it leaves out.

import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { readingOf } from '../support/grammar-of.js';
import { inTime } from '../support/time-limit.js';
import { findings, lines, scan } from './support.js';

const matches = (head: string, pattern: string, input: string) =>
  scan(lines(head, '%%', `${pattern}  return T;`, '.|\\n  ;'), input).map((t) => t.slice(2));

test.each([
  ['the longest head that leaves a context', '', 'zx*/xy*', 'zxxy', ['zx']],
  ['an empty head is no match', '', 'a*/b', 'b ab', ['a']],
  ['a definition that ends in $ is bare', 'D a|b$', 'x{D}', 'xa xa\nb\n', ['xa', 'b']],
  ['a definition that ends a context is bare', 'D x|y', 'a/b{D}', 'ay abx aby', ['a', 'a']],
  ['lex-compat makes definitions bare', '%option lex-compat\nD ab', '{D}+', 'abab', ['ab', 'ab']],
  ['posix-compat counts the whole sequence', '%option posix-compat', 'ab{2}', 'abb abab', ['abab']],
  ['a definition takes the flags of each use', 'D a', '{D}(?i:{D}){D}', 'aAa AAA', ['aAa']],
  ['a definition may use a later one', 'A {B}{B}\nB b', '{A}', 'bbb', ['bb']],
  ['an unused definition is not read', 'D (((', 'a', 'a', ['a']],
  ['(?x: spans lines', '', '(?x: a\n  | b /* c */\n)+', 'ab c', ['ab']],
  ['{+} takes a negated class', '', '[^a-z]{+}[b]', 'ab1', ['b', '1']],
  ['no reverses an option', '%option caseless\n%option nocaseless', 'a', 'aA', ['a']],
  ['case-insensitive', '%option outfile="a b.c" case-insensitive', 'a', 'aA', ['a', 'A']],
  ['properties', '%option unicode', String.raw`\p{Lu}[\P{L}x]`, 'É😀Éx Éé', ['É😀', 'Éx']],
  ['code points', '%option unicode', String.raw`[\u{3b1}-γ]+\xe9`, 'αγé δé', ['αγé']],
  ['characters repeat whole', '%option unicode', 'é+.', 'éé😀', ['éé😀']],
  ['Unicode case', '%option unicode caseless', '[α-γ]"É"[^ж]', 'Βéx βéЖ', ['Βéx']],
])('%s', (_, head, pattern, input, expected) => {
  expect(matches(head, pattern, input)).toEqual(expected);
});

test.each([
  ['a(b', '2:2 lex-syntax!'],
  ['a)', '2:2 lex-syntax!'],
  ['*a', '2:1 lex-syntax!'],
  ['a||b', '2:3 lex-syntax!'],
  ['a()', '2:3 lex-syntax!'],
  ['^$', '2:2 lex-syntax!'],
  ['x"a', '2:2 lex-syntax!'],
  ['x[a', '2:2 lex-syntax!'],
  ['[b-a]', '2:2 lex-syntax!'],
  ['[a-[:digit:]]', '2:2 lex-syntax!'],
  ['[[:word:]]', '2:2 lex-syntax!'],
  ['a{3,2}', '2:2 lex-syntax!'],
  ['a{,2}', '2:2 lex-syntax!'],
  ['[a]{-}b', '2:4 lex-syntax!'],
  ['a(?=b)', '2:2 lex-syntax!'],
  ['(a/b)', '2:3 lex-syntax!'],
  ['a/b/c', '2:4 lex-syntax!'],
  ['a/b$', '2:4 lex-syntax!'],
  ['<=', '2:1 lex-syntax!'],
  ['a{D}', '2:2 lex-unknown-name!'],
  ['<INITIAL,A>a', '2:10 lex-unknown-mode!'],
  ['a\\d', '2:2 lex-escape'],
  ['[é]', '2:2 lex-encoding'],
  ['é+', '2:1 lex-encoding'],
])('%s is reported', (pattern, finding) => {
  expect(findings(lines('%%', `${pattern}  ;`))).toEqual([finding]);
});

test('faulty Unicode escapes are reported', () => {
  const file = lines('%option unicode', '%%', '\\p{Nope}|\\u{110000}|\\u{}  ;');
  expect(findings(file)).toEqual(['3:1 lex-syntax!', '3:10 lex-syntax!', '3:21 lex-syntax!']);
});

test('a fault in a definition is reported there, once, and its rules are left out', () => {
  const file = lines('A x{B}', 'B y{A}', 'C a b', '%%', '{A} ;', '{B} ;', '{C} ;', '{C}c ;', 'd ;');
  expect(findings(file)).toEqual(['2:4 lex-recursive-name!', '3:4 lex-syntax!']);
  expect(readingOf(parseLex(file)).grammar.rules.map(({ origin }) => origin.name)).toEqual(['d']);
});

describe('budgets', () => {
  const chain = (count: number, body: (previous: string) => string) =>
    lines(
      'D0 a',
      Array.from({ length: count }, (_, n) => `D${n + 1} ${body(`{D${n}}`)}`).join('\n'),
      '%%',
      `{D${count}}  return yytext[0];`,
    );
  const nested = (depth: number) => lines('%%', `${'('.repeat(depth)}a${')'.repeat(depth)}  ;`);

  test('definitions that double at each step are shared', () => {
    const { grammar } = inTime(() => readingOf(parseLex(chain(200, (name) => name + name))));
    expect(grammar.rules[0].pattern.size).toBeGreaterThan(2 ** 200);
  });

  test('those that are pasted in bare run out of budget', () => {
    const file = chain(200, (name) => `${name}${name}$`);
    expect(inTime(() => findings(file))).toEqual(['203:1 limit-states!']);
  });

  test('groups, definitions and repeats of repeats all count as nesting', () => {
    const { nesting } = DEFAULT_LIMITS;
    expect(findings(nested(nesting))).toEqual([]);
    expect(findings(nested(nesting + 1))).toEqual(['2:1 limit-nesting!']);
    expect(findings(chain(nesting, (name) => name))).toEqual([`${nesting + 3}:1 limit-nesting!`]);
    expect(findings(lines('%%', `a${'+'.repeat(nesting + 2)}  ;`))).toEqual(['2:1 limit-nesting!']);
  });

  test('no depth overflows the stack, whatever the budget', () => {
    expect(findings(nested(100_000))).toEqual(['2:1 limit-nesting!']);
    const deep = parseLex(chain(20_000, (name) => `${name}b`));
    expect(readingOf(deep, { ...DEFAULT_LIMITS, nesting: 1e6 }).diagnostics).toEqual([]);
  });
});
