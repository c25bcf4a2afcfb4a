import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { analyse } from '../../src/pipeline.js';
import { fuzz } from '../support/fuzz.js';
import { joined } from '../support/random-regexps.js';
import { inTime } from '../support/time-limit.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
import { lexInputs } from './random-lex.js';
import { findings, lines, scan } from './support.js';

const of = fc.constantFrom;

test('an empty head counts characters under %option unicode', () => {
  const file = lines('%option unicode', '%x S', '%%', 'a*/é+  BEGIN(S);', '<S>.+  return REST;');
  expect(scan(file, 'éé')).toEqual(['REST:éé']);
});

test('an empty head is no match in the mode that it changes to', () => {
  const file = lines('%s S', '%%', 'a*/b  BEGIN(S);', '<S>b  return B;');
  expect(scan(file, 'bb')).toEqual(['B:b', 'B:b']);
});

test('an empty head gives an empty token under rule tokens', () => {
  const file = lines('%x S', '%%', 'a*/b  BEGIN(S);', '<S>b  ;');
  expect(scan(file, 'b', { ruleTokens: true })).toEqual(['rule1:', 'rule2:b']);
});

test('empty heads that go round are refused', () => {
  const file = lines('%x S', '%%', 'a*/b  BEGIN(S);', '<S>c*/b  BEGIN(INITIAL);');
  expect(findings(file)).toEqual(['3:1 lex-loop!']);
});

test('an empty head has no first character to return', () => {
  const file = lines('%x S', '%%', 'a*/b  { BEGIN(S); return *yytext; }');
  expect(findings(file)).toEqual(['3:19 lex-action!']);
});

test('a context that doubles with each definition is not written out', () => {
  const definitions = Array.from({ length: 50 }, (_, n) => `D${n + 1}  {D${n}}?{D${n}}?`);
  const file = lines('%x S', 'D0  a|b', ...definitions, '%%', 'c*/{D50}d  BEGIN(S);');
  expect(inTime(() => findings(file))).toEqual([]);
});

test.each([
  ['[ \\t]*  ;', []],
  ['[0-9]*  return NUM;', []],
  ['a*/b  BEGIN(S);', []],
  ['a*/b  return A;', ['empty-match']],
  ['" "*$  ;', ['empty-match']],
  ['""  ;', ['empty-match']],
  ['a+  ;\na*  ;', ['shadowed']],
])('the warnings of %j are %j', async (rule, codes) => {
  const { diagnostics } = await analyse(parseLex(lines('%x S', '%%', rule, 'x  BEGIN(S);')));
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

describe.runIf(needs('flex', 'gcc'))('random rules with an empty head', () => {
  // No head overlaps its context, where flex is known to differ.
  const piece = joined(of('a', 'b', '[ab]', '\\n', '(a|bA)', '(a?b)'), of('', '', '?', '*', '{2}'));
  const context = fc.oneof(joined(of('/'), piece, piece), joined(of('/'), piece), of('$'));
  const rule = joined(
    of('', '', '^'),
    of('c*', 'c?', '(c|" ")*', '(cc)*'),
    context,
    of('  { BEGIN(S); ', '  { yy_push_state(S); '),
    of('}', '}', 'return T0; }', 'yymore(); }'),
  );
  const files = fc
    .tuple(rule, rule, of('a  return T1;', 'ab  return T1;', '[ab]+  return T1;'))
    .map(([first, second, rival]) =>
      lines(
        '%x S',
        '%%',
        first,
        rival,
        second,
        '[0-9B]  yymore();',
        '<S>.|\\n  { BEGIN(0); return T2; }',
      ),
    );

  test('give the tokens that flex gives', async () => {
    const inputs = fc.sample(lexInputs, { seed: 1, numRuns: 100, unbiased: true });
    await expectTokensOfFlex(fc.sample(files, { ...fuzz(15), unbiased: true }), inputs, {
      modules: 6,
    });
  });
});
