// Start conditions that an action does not name: in a variable, as YY_START, or through a function.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { analyse } from '../../src/pipeline.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { referenceScan } from '../support/reference.js';
import { inTime } from '../support/time-limit.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
import { savingFiles, savingInputs } from './random-saving.js';
import { findings, lines, messages, scan } from './support.js';

type Case = [prologue: string, ...rules: string[]];

/** `d` enters S, and any other character that `rules` leave gives a token that shows the mode. */
const fileOf = ([prologue, ...rules]: Case) =>
  lines(
    ...['%x S C D', '%{', prologue, '%}', '%%', ...rules, 'd  BEGIN(S);'],
    ...['INITIAL', 'S', 'C', 'D'].map((name, index) => `<${name}>.  return T${index};`),
  );
const errors = (file: string) => findings(file).filter((finding) => finding.endsWith('!'));
const inputs = fc.sample(savingInputs, { seed: 1, numRuns: 40, unbiased: true });

const BACK = 'static int back, outer;';
const SAVE = '<INITIAL,S>a  { back = YY_START; BEGIN(C); }';
const RESTORE = '<C>b  BEGIN(back);';

describe('a start condition in a variable', () => {
  const READ: Case[] = [
    [BACK, SAVE, RESTORE, '<C>c  BEGIN(INITIAL);', '<C>0  BEGIN(D);', '<D>b  BEGIN back;'],
    [BACK, SAVE, RESTORE, '<C,S>c  { outer = YYSTATE; BEGIN(D); }', '<D>b  BEGIN(outer);'],
    [BACK, SAVE, RESTORE, '<*>c  yy_push_state(D);', '<D>b  yy_pop_state();'],
    [BACK, 'a  { back = INITIAL; BEGIN(C); }', '<S>a  { BEGIN(C); back = D; }', RESTORE],
    [BACK, '<*>a  { back = YY_START; BEGIN(C); }', RESTORE, '<C>c  BEGIN(0);'],
    [BACK, SAVE, '<C>b  { BEGIN(back); back = 0; yyless(0); }', '<C><<EOF>>  return END1;'],
    [BACK, SAVE, RESTORE, '<INITIAL,S>c  if (yyleng) back = 7;'],
    [
      BACK,
      '<*>a  { int old = YY_START; BEGIN(C); BEGIN(old); }',
      '<S>b  { outer = C; BEGIN(outer); }',
    ],
    ['', '  static int back = INITIAL;', SAVE, RESTORE],
    [BACK, SAVE, RESTORE, '<C>c  { back = YY_START; BEGIN(D); }', '<D>b  BEGIN(back);'],
    [
      'static struct { int back; } state, *extra = &state;\n' +
        '#define ENTER(s) do { (extra->back) = YY_START; BEGIN(s); } while (0)',
      '<INITIAL,S>a  ENTER(C);',
      '<C>b  BEGIN(extra->back);',
    ],
  ];

  test.each(READ)('is read after %j, in %j, %j …', (...parts) => {
    expect(findings(fileOf(parts))).toEqual([]);
  });

  test.runIf(needs('flex', 'gcc'))('gives the tokens that flex gives', async () => {
    const local = fileOf(['', '  int back;', SAVE, RESTORE]).replace('return T2;', ';');
    await expectTokensOfFlex([...READ.map(fileOf), local], inputs, { modules: 3 });
  });

  test.each<[string, ...string[]]>([
    ['read where nothing was saved', '<INITIAL>c  BEGIN(back);'],
    ['read after another way in', 'c  BEGIN(C);'],
    ['read after a push', 'c  yy_push_state(C);'],
    ['read twice', '<S>c  BEGIN(back);'],
    [
      'saved again on the way',
      '<C>c  { back = YY_START; BEGIN(D); }',
      '<D>b  BEGIN(back);',
      '<C>0  BEGIN(D);',
    ],
    ['set under a condition', '<C>c  if (on) back = S;'],
    ['computed', '<C>c  back = choose();'],
    ['stepped', '<C>c  back++;'],
    ['passed by address', 'c  watch(&back);'],
    ['set by a function', '<C>c  forget();'],
    ['set by a recursive function', '<C>c  again();'],
    ['set by reference', '<C>c  change(back);'],
    ['set during a push', '<C>c  yy_push_state(D);', '<D>a  back = S;', '<D>b  yy_pop_state();'],
    ["above a pop of flex's stack", 'c  yy_push_state(S);', '<C>c  yy_pop_state();'],
    [
      'left behind',
      '<C>c  { outer = YY_START; BEGIN(D); }',
      '<D>b  BEGIN(outer);',
      '<D>c  BEGIN(0);',
    ],
  ])('is refused if it is %s', (_, ...rules) => {
    const functions = [
      'void forget() { back = rand(); }',
      'void again() { if (on) again(); else back = 1; }',
      'void change(int &it) { it = 1; }',
    ];
    const file = fileOf([[BACK, ...functions].join(' '), SAVE, RESTORE, ...rules]);
    expect(errors(file)).toContain('7:7 lex-action!');
  });

  test('is refused if it is a local of yylex, and a token is returned while it is needed', () => {
    expect(messages(fileOf(['', '  int back = 0;', SAVE, RESTORE]))).toEqual([
      expect.stringMatching(/no stack can stand for \(the rule on line 8 can read a value that/),
    ]);
  });

  test('may be a member of the extra data of a reentrant scanner', () => {
    const save = SAVE.replace('back', 'yyget_extra(yyscanner)->back');
    const file = fileOf(['', save, '<C>b  BEGIN(yyextra->back);']);
    expect(scan(file, 'daxbx')).toEqual(['T2:x', 'T1:x']);
  });

  test('is not the variable of that name which an action declares', () => {
    const file = fileOf([BACK, 'a  { int back = YY_START; BEGIN(C); }', RESTORE]);
    expect(errors(file)).toEqual(['7:7 lex-action!']);
  });

  test('leaves nothing on the stack when its mode is left another way', () => {
    const grammar = grammarOf(parseLex(fileOf(READ[0])));
    expect(referenceScan(grammar, 'acacdac').standing.modes).toEqual([0]);
  });

  test('is left to the program if that makes another change of mode', () => {
    const file = fileOf([BACK, SAVE, RESTORE, 'c  if (on) BEGIN(C);']);
    const options = { ruleTokens: 'if-needed' } as const;
    expect(messages(file, options)[0]).toMatch(/the change of mode on line 8 is not known/);
    const { tokens, standing } = referenceScan(grammarOf(parseLex(file, options)), 'ab');
    expect([tokens.map(({ type }) => type), standing.modes]).toEqual([['rule2'], [2]]);
  });

  test('is read beside a rule token that changes no mode', () => {
    const file = fileOf([BACK, SAVE, RESTORE, '<C>c  return lookup();']);
    expect(scan(file, 'dacbx', { ruleTokens: 'if-needed' })).toEqual(['rule3:c', 'T1:x']);
  });

  test('causes no warning of modes or rules', async () => {
    const { diagnostics } = await analyse(parseLex(fileOf(READ[1])));
    expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  });

  test('is given up if there are too many cases', () => {
    const names = Array.from({ length: 40 }, (_, n) => `M${n}`);
    const rules = names
      .slice(1)
      .flatMap((name, n) => [
        `<INITIAL,${names.slice(0, n + 1)}>a${n}  { v${n} = YY_START; BEGIN(${name}); }`,
        `<${name}>b  BEGIN(v${n});`,
      ]);
    const file = lines(`%x ${names.join(' ')}`, '%%', ...rules);
    expect(inTime(() => messages(file))[0]).toMatch(/too many cases/);
  });

  test.runIf(needs('flex', 'gcc'))('in random files is refused or as in flex', async () => {
    const files = fc.sample(savingFiles, { ...fuzz(80), unbiased: true });
    const accepted = files.filter((file) => errors(file).length === 0);
    expect(accepted.length).toBeGreaterThan(files.length / 8);
    await expectTokensOfFlex(accepted, inputs, { modules: 3 });
  });
});

describe('YY_START, and functions that change the start condition', () => {
  const PROTOTYPES = 'static void enter(), leave(), other(); static int back, depth;';
  const withFunctions = (rules: string, ...functions: string[]) =>
    fileOf([PROTOTYPES, ...rules.split('\n')]) + lines('%%', ...functions);
  const ENTER = 'static void enter(int s) { yy_push_state(s); }';
  const LEAVE = 'static void leave(void) { depth--; yy_pop_state(); }';

  const READ = [
    withFunctions('<*>a  yy_push_state(YY_START);\n<*>b  yy_pop_state();\n<*>c  BEGIN(C);'),
    withFunctions(
      '<*>a  { BEGIN(YYSTATE); return T5; }\n<*>b  { BEGIN(C); yy_push_state(D); }\n<D>c  yy_pop_state();',
    ),
    withFunctions(
      '<*>a  { enter(C); return T5; }\n<*>b  leave();\n<*>c  enter(YY_START);',
      ENTER,
      LEAVE,
    ),
    withFunctions(
      '<*>a  other(1, C);\n<*>b  leave();',
      'static void other(n, s) int n, s; { if (n) depth++; enter((int) s); return; }',
      ENTER,
      LEAVE,
    ),
    withFunctions(
      '<*>a  other(YY_START);\n<*>b  leave();',
      'static void other(int old) { BEGIN(C); yy_push_state(old); }',
      LEAVE,
    ),
    withFunctions(
      '<INITIAL,S>a  enter(C);\n<C>b  leave();',
      'static void enter(int s) { back = YY_START; BEGIN s; }',
      'static void leave(void) { BEGIN(back); }',
    ),
    withFunctions(
      'a  enter(C);',
      'static void enter(int s) { if (depth) BEGIN(s); else { BEGIN(s); } }',
    ),
  ];

  test.each(READ)('are read in file %#', (file) => expect(findings(file)).toEqual([]));

  test.runIf(needs('flex', 'gcc'))('give the tokens that flex gives', async () => {
    await expectTokensOfFlex(READ, inputs, { modules: 2 });
  });

  test.each([
    ['enter(depth);', ENTER],
    ['enter();', ENTER],
    ['if (depth) enter(C);', ENTER],
    ['enter(C); enter(D);', ENTER],
    ['enter(C);', 'void enter(int s) { if (depth) return; BEGIN(s); }'],
    ['enter(C);', 'void enter(int s) { s++; BEGIN(s); }'],
    ['enter(C);', 'void enter(int s) { if (depth) s = D; BEGIN(s); }'],
    ['enter(C);', 'void enter(int s) { BEGIN(s); unput(1); }'],
    ['enter(C);', 'void enter(int s) { BEGIN(s); other(); } void other() { enter(D); }'],
    ['enter(C);', 'void enter(int s) { BEGIN(s); } void enter(long s) { BEGIN(D); }'],
    ['enter(C);', 'void enter(int s) {\n#ifdef A\nBEGIN(s);\n#endif\n}'],
    ['BEGIN(YY_START + 1);', ''],
  ])('%s is refused with %j', (action, code) => {
    expect(errors(withFunctions(`a  ${action}`, code))).toEqual([
      expect.stringMatching(/^6:.*action/),
    ]);
  });

  test('a function is still warned of if it calls others', () => {
    const file = withFunctions('a  enter(C);', 'void enter(int s) { trace(s); BEGIN(s); }');
    expect(findings(file)).toEqual(['6:4 lex-calls']);
  });

  test.each([
    ['a long chain', (n: number) => `void f${n}() { f${n + 1}(); }`, 5000],
    ['calls that double', (n: number) => `void f${n}() { f${n + 1}(); f${n + 1}(); }`, 30],
  ])('%s meets a limit', (_, link, count) => {
    const chain = Array.from({ length: count }, (_, n) => link(n));
    const file = withFunctions('a  f0();', ...chain, `void f${count}() { BEGIN(C); }`);
    expect(inTime(() => errors(file))).toEqual(['6:4 lex-action!']);
  });
});
