import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { inTime } from '../support/time-limit.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
import { lexInputs } from './random-lex.js';
import { macroFiles } from './random-macros.js';
import { findings, lines, scan } from './support.js';

/** The action is for `ab`. It is on the line after the prologue's and four more. */
const fileWith = (prologue: string, action: string, userCode = '') =>
  lines('%x X', '%{', prologue, '%}', '%%', `ab  ${action}`, 'b  return T1;', '<X>.  return T2;') +
  (userCode && lines('%%', userCode));

/** Each finding at the action, as its code. One that is elsewhere keeps its place. */
const atAction = (prologue: string, action: string, userCode = '', ruleTokens = false) =>
  findings(fileWith(prologue, action, userCode), { ruleTokens }).map((finding) =>
    finding.replace(new RegExp(`^${prologue.split('\n').length + 5}:\\d+ `), ''),
  );

const either = (first: string, second: string) =>
  `#ifdef FLAG\n#define ${first}\n#else\n#define ${second}\n#endif`;

const RETURNS = 'T0:ab T1:b';
const SKIPS = 'T1:b';
const CHANGES = 'T2:b';

const READ = [
  ['#define GIVE(t) return t', 'GIVE(T0);', RETURNS],
  ['#define HAND return', 'HAND T0;', RETURNS],
  ['# define GIVE(t) { \\\n  int n = yyleng; /* a\n */ return (t); }', 'GIVE(T0)', RETURNS],
  ['#define GO BEGIN', 'GO(X);', CHANGES],
  ['#define THERE X', 'BEGIN THERE;', CHANGES],
  ['#define ONE 1', '{ yyless(ONE); return T0; }', 'T0:a T1:b T1:b'],
  ['#define RESULT T0', 'return RESULT;', RETURNS],
  ['#define RESULT (T0)', 'return RESULT;', RETURNS],
  ['#define T0 T0', 'return T0;', RETURNS],
  ['#define FIRST_ *yytext', 'return FIRST_;', 'a:ab T1:b'],
  ["#define PLUS return '+'", 'PLUS;', '+:ab T1:b'],
  ['#define GIVE(n) return T ## n', 'GIVE(0);', RETURNS],
  ['#define J(a, b, c) a ## b ## c', 'return J(, T, 0);', RETURNS],
  ['#define J(a, b) a ## b\n#define K(a, b) J(a, b)\n#define N 0', 'return K(T, N);', RETURNS],
  ['#define NAME(x) (void) #x', 'NAME(return T0);', SKIPS],
  ['#define DROP(x)', 'DROP(return T0);', SKIPS],
  ['#define LAST(x, rest...) return (x, ## rest)', 'LAST(1, 2, T0);', RETURNS],
  ['#define MAY(...) __VA_OPT__(return (__VA_ARGS__))', '{ MAY(); MAY(T0); }', RETURNS],
  ['static int last;\n#define TOKEN(t) (last = t)', 'return TOKEN(T0);', RETURNS],
  ['#define GO(s, t) (BEGIN(s), t)', 'return GO(X, T0);', 'T0:ab T2:b'],
  ['#define LOG do { if (!yyleng) break; } while (0)', '{ LOG; return T0; }', RETURNS],
  ['#define QUIT do { break; } while (0)', '{ QUIT; return T0; }', RETURNS],
  ['#define A return T3\n#undef A\n#define A return T0', 'A;', RETURNS],
  ['#define A return T0', '{\nA;\n#undef A\n#define A return T3\n}', RETURNS],
  ['', '{\n#define A return T0\nA;\n#undef A\n}', RETURNS],
  ['/*\n#define T0 T3\n*/ // #define T0 T4', 'return T0;', RETURNS],
  ['#if 0\n#define A return T3\n#elif 1\n#define A return T0\n#endif', 'A;', RETURNS],
  ['#define B\n#if defined(B)\n#define A return T0\n#endif', 'A;', RETURNS],
  ['#ifndef A\n#define A return T0\n#endif', 'A;', RETURNS],
  ['', '{\n#if 0\nreturn T3;\n#endif\nreturn T0; }', RETURNS],
  [either('A(t) { yylineno++; return t; }', 'A(t) return (t);'), 'A(T0)', RETURNS],
  ['#define YY_BREAK yylineno++; break;', 'BEGIN(X);', CHANGES],
  ['#define YY_BREAK return T0;', ';', RETURNS],
  ['', '{ YY_BREAK return T0; }', SKIPS],
  [
    'static int column;\n#undef YY_USER_ACTION\n#define YY_USER_ACTION ' +
      "for (int i = 0; i < yyleng; i++) { if (yytext[i] == '\\n') break; column++; }",
    'return T0;',
    RETURNS,
  ],
];

describe('macros are expanded', () => {
  test.each(READ)('after %j, in %j', (prologue, action, tokens) => {
    expect(scan(fileWith(prologue, action), 'abb').join(' ')).toBe(tokens);
    expect(atAction(prologue, action)).toEqual([]);
  });

  test.runIf(needs('flex', 'gcc'))('as flex and a C compiler do', async () => {
    const files = READ.map(([prologue, action]) => fileWith(prologue, action));
    await expectTokensOfFlex(files, [Buffer.from('abb'), Buffer.from('bababa')]);
  });

  test.each([
    ['%top{\n#define A return T0\n}', '', ''],
    ['  #define A \\\n    return T0', '', ''],
    ['%{ #define A return T0\n%}', '', ''],
    ['%{\n#if 0\n%}\n%{\n#else\n#define A return T0\n#endif\n%}', '', ''],
    ['', '  #define A return T0', ''],
    ['', '%{\n#define A return T0\n%}', ''],
    ['', '', '%{\n#define A return T0\n%}'],
  ])('wherever flex copies code: %j %j %j', (first, entry, between) => {
    const file = lines(first, '%%', entry, 'b ;', between, 'a  A;', '%%', '#define A return T3');
    expect(scan(file, 'a')).toEqual(['T0:a']);
  });

  test.each([
    ['#define NUM 257', 'return NUM;', 'NUM'],
    ["#define PLUS '+'", 'return PLUS;', 'PLUS'],
    ['#define NULL 0', 'return NULL;', 'EOF'],
    ['#define END 0', 'return END;', 'END'],
    ['#define BASE 256\n#define NUM (BASE + 1)', 'return NUM;', 'NUM'],
    ['#define NTH(n) (256 + n)\n#define NUM NTH(1)', 'return NUM;', 'NUM'],
    ['#define NUM 257\n#define GIVE(t) return t', 'GIVE(NUM);', 'NUM'],
    ['#define NUM 257\n#define GIVE return NUM', 'GIVE;', 'NUM'],
    ['#define NUM 257\n#define ALIAS NUM', 'return ALIAS;', 'NUM'],
    ['#define GIVE return 257', 'GIVE;', '257'],
    [either('NUM 257', 'NUM 300'), 'return NUM;', 'NUM'],
    ['#define A B\n#define B A', 'return A;', 'A'],
    ['#define exit(n) return QUIT', 'exit(1);', 'QUIT'],
    ['#define ECHO write_out(yytext)', 'ECHO;', 'ECHO'],
    ['#define yyerror(m) complain(m, yyscanner)', 'yyerror("?");', 'error'],
  ])('but after %j, %j gives the type %s', (prologue, action, type) => {
    expect(scan(fileWith(prologue, action), 'ab')).toEqual([`${type}:ab`]);
  });
});

describe('what a macro hides is refused at the action', () => {
  test.each([
    ['#define MAYBE(t) if (on) return t', 'MAYBE(T0);'],
    ['#define WHEN_ON if (on)', 'WHEN_ON return T0;'],
    ['#define NEXT if (on) break', '{ NEXT; return T0; }'],
    ['#define KIND lookup(yytext)', 'return KIND;'],
    ['int base;\n#define KIND (base + 1)', 'return KIND;'],
    ['#define EAT input()', 'EAT;'],
    ['#define input() next_char()', 'input();'],
    [either('A return T0', 'A return T3'), 'A;'],
    [either('A BEGIN(X)', 'A'), 'A;'],
    [either('A if (on)', 'A'), 'A return T0;'],
    ['#ifdef FLAG\n#define A return T0\n#endif', 'A;'],
    ['#define A return T0\n#ifdef FLAG\n#undef A\n#endif', 'A;'],
    [`#if X > 1\n${either('A return T0', 'A return T0')}\n#else\n#define A\n#endif`, 'A;'],
    [`${either('A', 'A return')}\n${either('B', 'B T0')}`, 'A B;'],
    ['', '{ yyless(\n#ifdef FLAG\nyyleng -\n#endif\n1); }'],
    ['#define YY_USER_ACTION if (on) return T3;', 'return T0;'],
    ['#define YY_USER_ACTION return T3;', 'return T0;'],
    ['#define YY_USER_ACTION BEGIN(X);', ''],
    ['#define YY_USER_ACTION if (on) break;', 'return T0;'],
    ['#define YY_USER_ACTION track();\nvoid track() { BEGIN(X); }', 'return T0;'],
    ['#ifdef FLAG\n#define YY_USER_ACTION yyless(1);\n#endif', 'return T0;'],
    ['#define YY_BREAK', ';'],
  ])('after %j, in %j', (prologue, action) => {
    expect(atAction(prologue, action)).toContain('lex-action!');
  });

  test.each([false, true])('REJECT, with ruleTokens %s', (ruleTokens) => {
    expect(atAction('#define NO REJECT', 'NO;', '', ruleTokens)).toEqual(['lex-reject!']);
    expect(atAction(either('NO', 'NO REJECT'), 'NO;', '', ruleTokens)).toEqual(['lex-reject!']);
  });

  test('with the name of the macro', () => {
    const file = fileWith('#define GIVE(t) return t\n#define MAYBE if (on) GIVE(T0)', 'MAYBE;');
    expect(readingOf(parseLex(file)).diagnostics).toMatchObject([
      { message: expect.stringMatching(/^The return in MAYBE /), location: { line: 7, column: 5 } },
    ]);
  });

  test('YY_USER_ACTION is no part of an <<EOF>> rule, and YY_USER_INIT of none', () => {
    const file = (macro: string) =>
      lines(`  #define ${macro} BEGIN(0);`, '%%', '<<EOF>> return E;');
    expect(findings(file('YY_USER_ACTION'))).toEqual([]);
    expect(findings(file('YY_USER_INIT'))).toEqual(['3:1 lex-action!']);
  });

  test.each(['HAND WORD;', 'HAND word;', "hand '+';", 'if (on) NEXT;', 'GIVE(T0);'])(
    'a macro from a header gets a warning: %s',
    (action) => expect(atAction('#include "macros.h"', action)).toEqual(['lex-calls']),
  );
});

describe('a variable is no token type', () => {
  test.each([
    ['int kind;', ''],
    ['extern enum token other, kind;', ''],
    ['namespace { Token kind{}; }', ''],
    ['#define YY_DECL int yylex(Token kind)', ''],
    ['void choose() { kind = 3; }', ''],
    ['#define SET(v) ((v) = 1)', 'void f() { SET(kind); }'],
    ['', 'int main() { read(&kind); }'],
    ['#define SET(k) kind |= k', 'choose(k) int k; { SET(k); }'],
    ['', 'void Scanner::choose() const { this->kind++; }'],
  ])('with %j before and %j after the rules', (prologue, userCode) => {
    expect(atAction(prologue, 'return kind;', userCode)).toEqual(['lex-action!']);
  });

  test.each(['enum { NUM = 258 };', 'static const int NUM = 258;'])(
    'though %s in the entry code is',
    (entry) => expect(scan(lines('%%', `  ${entry}`, 'a  return NUM;'), 'a')).toEqual(['NUM:a']),
  );

  test('if another action assigns it, or the entry code declares it', () => {
    expect(findings(lines('%%', 'a  return kind;', 'b  kind = B;'))).toEqual(['2:4 lex-action!']);
    expect(findings(lines('%%', '  Token kind;', 'a  return kind;'))).toEqual(['3:4 lex-action!']);
  });

  test.each([
    ['enum { other = 257, kind = 258 };', ''],
    ['typedef enum token { kind = 258 } token;', ''],
    ['static const int kind = 258;', ''],
    ['FROM_HEADER(x)\nenum { kind = 258 };', 'void f() { if (kind) ++n; g(kind) = 1; }'],
    ['struct s { int kind; };\nint first = kind, f(int kind);', ''],
    ['', 'int f(int a) { s.kind = 1; return a & kind; }'],
    ['', 'void f(int kind) { kind = 1; }\nvoid g() { Token kind = 1; kind++; }'],
  ])('but a constant is, with %j and %j', (prologue, userCode) => {
    expect(scan(fileWith(prologue, 'return kind;', userCode), 'ab')).toEqual(['kind:ab']);
  });
});

describe("the file's functions", () => {
  test.each([
    'void f(void) { if (on) BEGIN(X); }',
    'FROM_HEADER(x)\nenum e f() noexcept(true) { BEGIN(on); }',
    "f() { while (input() != '*'); }",
    'static void __attribute__((cold)) f() { if (on) g(); }\nvoid g() { f(); yyless(1); }',
    '#define GO yyless(1)\nextern "C" { void f() { GO; } }',
  ])('are refused if they steer the scanner: %j', (userCode) => {
    expect(atAction('', 'f();', userCode)).toEqual(['lex-action!']);
    expect(atAction('', 'other.f();', userCode)).toEqual(['lex-calls']);
  });

  test('are only calls if they return or echo', () => {
    expect(atAction('', 'f();', 'int f() { ECHO; if (on) return T3; }')).toEqual(['lex-calls']);
  });

  test('give an error token if they always fail', () => {
    expect(scan(fileWith('void die() { puts("?"); exit(1); }', 'die();'), 'ab')).toEqual([
      'error:ab',
    ]);
    expect(scan(lines(' void done() { exit(0); }', '%%', '<<EOF>>  done();'), '')).toEqual([]);
    expect(scan(fileWith('void test() { if (on) exit(1); }', 'test();'), 'ab')).toEqual([]);
  });
});

describe('macros meet a limit', () => {
  const chain = (count: number, link: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => link(n)).join('\n');
  const nested = (name: string, depth: number) =>
    `${`${name}(`.repeat(depth)}x${')'.repeat(depth)}`;

  test.each([
    ['that double', chain(60, (n) => `#define M${n} M${n + 1} M${n + 1}`), 'M0;'],
    [
      'that double to nothing',
      `${chain(60, (n) => `#define M${n} M${n + 1} M${n + 1}`)}\n#define M60`,
      'M0;',
    ],
    ['that double an argument', '#define D(x) x x', nested('D', 60)],
    ['that double a word', '#define J(x) x ## x\n#define D(x) J(x)', nested('D', 60)],
    ['in a long chain', chain(20_000, (n) => `#define M${n} M${n + 1}`), 'M0;'],
    ['in deep arguments', '#define I(x) x', nested('I', 5000)],
    ['with calls left open', '#define I(x) x', 'I('.repeat(50_000)],
    [
      'with many meanings',
      chain(40, (n) => either(`M${n} a`, `M${n} b`)),
      chain(40, (n) => `M${n}++;`).replaceAll('\n', ' '),
    ],
  ])('%s', (_, prologue, action) => {
    expect(inTime(() => atAction(prologue, action))).toContain('lex-action!');
  });

  test('in the whole file too', () => {
    const macros = chain(60, (n) => ` #define M${n} M${n + 1} M${n + 1}`);
    const file = lines(macros, '%%', 'a  M0;\n'.repeat(5000));
    expect(inTime(() => findings(file)).filter((it) => it.endsWith('!'))).toHaveLength(5000);
  });

  test('and so does #if', () => {
    expect(inTime(() => findings(fileWith('#if A\n'.repeat(20_000), ';')))[0]).toBe(
      '203:1 lex-syntax!',
    );
  });
});

describe('random actions behind random macros', () => {
  test('mean what they do without them', () => {
    const meaning = (file: string) => {
      const { types, rules } = grammarOf(parseLex(file));
      return { types, actions: rules.map(({ action }) => action) };
    };
    const property = fc.property(macroFiles, ({ plain, hidden }) => {
      expect(meaning(hidden)).toEqual(meaning(plain));
    });
    fc.assert(property, { ...fuzz(200), unbiased: true, endOnFailure: true });
  }, 0);

  test.runIf(needs('flex', 'gcc'))('give the tokens that flex gives', async () => {
    const files = fc.sample(macroFiles, { ...fuzz(20), unbiased: true });
    const inputs = fc.sample(lexInputs, { seed: 1, numRuns: 50, unbiased: true });
    await expectTokensOfFlex(
      files.map(({ hidden }) => hidden),
      inputs,
    );
  });
});
