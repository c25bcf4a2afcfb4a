import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { findings, lines, scan } from './support.js';

const fileWith = (action: string) =>
  lines('%x X', '%%', `ab  ${action}`, 'b  return B_;', '<X>.  return IN_X;');

test.each([
  ['return NAME;', 'NAME:ab B_:b'],
  ['return (ns::inner::NAME);', 'NAME:ab B_:b'],
  ['return (int) NAME;', 'NAME:ab B_:b'],
  ['return yylval = f(1, 2), NAME;', 'NAME:ab B_:b'],
  ["return '+';", '+:ab B_:b'],
  [String.raw`return '\'';`, "':ab B_:b"],
  [String.raw`return '\n';`, '\n:ab B_:b'],
  ['return 0x101;', '257:ab B_:b'],
  ['return *yytext;', 'a:ab B_:b'],
  ['return (unsigned char) yytext[0];', 'a:ab B_:b'],
  ['return 0;', 'EOF:ab B_:b'],
  ['yyterminate();', 'EOF:ab B_:b'],
  ['', 'B_:b'],
  ['/* return A; */ // BEGIN(X); {', 'B_:b'],
  ['ECHO;', 'ECHO:ab B_:b'],
  ['if (verbose) ECHO; return NAME;', 'NAME:ab B_:b'],
  ['yymore();', 'B_:abb'],
  ['yyless(1); return NAME;', 'NAME:a B_:b B_:b'],
  ['yyless(yyleng - 1); return NAME;', 'NAME:a B_:b B_:b'],
  ['yyless(0); BEGIN(X);', 'IN_X:a IN_X:b IN_X:b'],
  ['BEGIN 1;', 'IN_X:b'],
  ['yy_push_state(X, yyscanner);', 'IN_X:b'],
  ['yy_push_state(X); yy_pop_state();', 'B_:b'],
  ['yy_pop_state(); yy_push_state(X);', 'IN_X:b'],
  ['do { BEGIN(X); } while (0); return NAME;', 'NAME:ab IN_X:b'],
  ['if (a) f(); else { g(); } return NAME;', 'NAME:ab B_:b'],
  ['for (;;) { if (a) break; } switch (b) { case 1: break; } return NAME;', 'NAME:ab B_:b'],
  ['x = a ? b : c; COUNT return NAME;', 'NAME:ab B_:b'],
  ['return NAME; BEGIN(X);', 'NAME:ab B_:b'],
  ['continue; return NAME;', 'B_:b'],
  ['s.input(); input = 1; return NAME;', 'NAME:ab B_:b'],
  [`{ f("}\\"", '}', '"'); /* } */\n  // }\n  return NAME;\n}`, 'NAME:ab B_:b'],
  ['%{ f();\n  return NAME; %}', 'NAME:ab B_:b'],
  ['|  /* as below */', 'B_:ab B_:b'],
])('the action %j', (action, tokens) => {
  expect(scan(fileWith(action), 'abb').join(' ')).toBe(tokens);
});

describe.each([
  'if (a) return A;',
  'if (a) f(); else BEGIN(X);',
  'if (a) { if (b) f(); else yy_pop_state(); }',
  'while (a) yy_push_state(X);',
  'switch (a) { case 1: return A; }',
  'a && yymore();',
  'if (a) ECHO;',
  'if (a) break; BEGIN(X);',
  'switch (a) { default: continue; } return A;',
  'EACH(x) { return A; }',
  '{\n#ifdef A\nBEGIN(X);\n#endif\n}',
  'goto other;',
  'return lookup(yytext);',
  'return a ? A : B;',
  'int t = lookup(yytext); return t;',
  'return yytext[1];',
  'BEGIN(saved);',
  'yyless(n);',
  'yyless(yyleng - 1 - n);',
  'yyless(1); yyless(1);',
  'yymore(); return A;',
  'BEGIN(INITIAL); yy_push_state(X);',
  'c = input();',
  "unput('a');",
])('the action %j', (action) => {
  test('is refused with an offer of rule tokens', () => {
    const { diagnostics } = readingOf(parseLex(fileWith(action)));
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      { code: 'lex-action', hint: expect.stringContaining('--rule-tokens') },
    ]);
  });

  test('only gives a token under rule tokens', () => {
    expect(scan(fileWith(action), 'abb', { ruleTokens: true })).toEqual(['rule1:ab', 'rule2:b']);
  });
});

test('REJECT is refused even under rule tokens', () => {
  expect(findings(fileWith('if (a) REJECT;'), { ruleTokens: true })).toEqual(['3:12 lex-reject!']);
});

test('rule tokens count rules as flex does, and keep unconditional changes of mode', () => {
  const file = lines(
    '%x X',
    '%%',
    'a  |',
    'b  { BEGIN(X); if (c) BEGIN(INITIAL); yymore(); }',
    '<X><<EOF>>  ;',
    '<X>.  yyless(0);',
  );
  expect(scan(file, 'bc', { ruleTokens: true })).toEqual(['rule2:b', 'rule3:c', 'EOF:']);
});

test('one warning lists the functions and macros that are called', () => {
  const file = lines('%%', 'a  { if (f(sizeof(x))) g(); }', 'b  { f(); MACRO; BEGIN(INITIAL); }');
  expect(readingOf(parseLex(file)).diagnostics).toMatchObject([
    { code: 'lex-calls', message: expect.stringMatching(/ call f, g, MACRO\.$/) },
  ]);
});

test('code before the first rule may not steer the scanner', () => {
  const file = lines('%x X', '%%', '%{', '#define R return A', 'BEGIN(X);', '%}', 'a  ;');
  expect(findings(file)).toEqual(['5:1 lex-action!']);
});

describe('names of tokens', () => {
  test.each([
    ['return A;', "return 'A';", true],
    ['return a::A;', 'return b::A;', true],
    ['return EOF;', 'yyterminate();', true],
    ['return 1;', "return '1';", true],
    ['return token::A;', 'return yy::token::A;', false],
    ["return 'A';", String.raw`return '\x41';`, false],
  ])('%s and %s clash: %s', (first, second, clash) => {
    const file = lines('%%', `a  ${first}`, `b  ${second}`);
    expect(findings(file)).toEqual(clash ? ['3:4 lex-name-clash!'] : []);
  });

  test('are numbered by first appearance, with skipped rules under a name of their own', () => {
    const file = lines('%%', 'a return skip;', 'b ;', '[+*] return *yytext;', 'c return error;');
    expect(grammarOf(parseLex(file)).types).toEqual(['error', 'skip', '(skip)', '*', '+']);
  });

  test('a first character outside ASCII is an error token', () => {
    const file = lines('%option unicode', '%%', '.x?  return yytext[0];');
    expect(scan(file, '+xéx')).toEqual(['+:+x', 'error:éx']);
  });

  test('a first character that may be a name is worth a warning', () => {
    expect(findings(lines('%%', 'a  return A;', '.  return *yytext;'))).toEqual([
      '3:4 lex-name-clash',
    ]);
  });

  test('a first character that yymore may have supplied is refused', () => {
    expect(findings(lines('%%', 'a  yymore();', '.  return *yytext;'))).toEqual([
      '3:4 lex-action!',
    ]);
    const elsewhere = ['a  { yymore(); BEGIN(X); }', '<X>b  BEGIN(0);', '.  return *yytext;'];
    expect(findings(lines('%x X', '%%', ...elsewhere))).toEqual([]);
  });
});

describe('giving text back', () => {
  const loops = (...rules: string[]) =>
    readingOf(parseLex(lines('%x X Y', '%%', ...rules)))
      .diagnostics.filter(({ code }) => code === 'lex-loop')
      .map(({ example }) => example);

  test.each(['a yyless(0);', 'a+ yyless(yyleng - 1);', 'ab|abc yyless(yyleng-2);'])(
    '%s loops without a change of mode',
    (rule) => expect(loops(rule)).toEqual([undefined]),
  );

  test.each([
    ['a', 'a { yyless(0); BEGIN(INITIAL); }'],
    ['if', '[a-z]+ { yyless(0); BEGIN(X); }', '<X>if { yyless(0); BEGIN(0); }'],
    ['c', '[a-c] { yyless(0); BEGIN(X); }', '<X>[!c] { yyless(0); BEGIN(0); }'],
    ['ab', 'a/b { yyless(0); yy_push_state(X); }', '<X>. { yyless(0); yy_pop_state(); }'],
    ['a', '<*>a { yyless(0); yy_push_state(X); }'],
  ])('a loop is shown by the input %s', (example, ...rules) => {
    expect(loops(...rules)).toEqual([example]);
  });

  test.each([
    ['(ab)* yyless(yyleng - 1);'],
    ['a { yyless(0); BEGIN(X); }', '<X>b { yyless(0); BEGIN(0); }'],
    ['[0-9] { yyless(0); BEGIN(X); }', '<X>[0-9]+ ;', '<X>. { yyless(0); BEGIN(0); }'],
    ['.|\\n ;', '<*>.|\\n { yyless(0); BEGIN(INITIAL); }'],
    ['<X,Y>. { yyless(0); yy_pop_state(); }'],
  ])('%s … does not loop', (...rules) => {
    expect(loops(...rules)).toEqual([]);
  });

  test('counts characters under %option unicode', () => {
    const file = lines('%option unicode', '%%', '... { yyless(2); return A; }', '. return B;');
    expect(scan(file, 'é😀ü')).toEqual(['A:é😀', 'B:ü']);
  });

  test('warns where flex would lose track of the start of a line', () => {
    const anchored = '<X>^a  return A;';
    expect(findings(lines('%x X', '%%', 'a  { yyless(0); BEGIN(X); }', anchored))).toEqual([
      '3:6 lex-flex-quirk',
    ]);
    expect(findings(lines('%x X', '%%', 'ab  { yyless(1); BEGIN(X); }', anchored))).toEqual([]);
  });
});
