import { describe, expect, test } from 'vitest';
import { parseLex } from '../../src/lex/parse-lex.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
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
  ['yybegin(X);', 'IN_X:b'],
  ['this.yybegin(X); yybegin(YYINITIAL); return NAME;', 'NAME:ab B_:b'],
  ['yypushback(1); return NAME;', 'NAME:a B_:b B_:b'],
  ['return yy::parser::make_NAME(Text{yytext}, loc);', 'NAME:ab B_:b'],
  ['return Calc::make_NAME(a ? b : c);', 'NAME:ab B_:b'],
  ['return calc::Parser::make_name();', 'name:ab B_:b'],
  ['yyerror("bad");', 'error:ab B_:b'],
  ['yyerror("bad"); BEGIN(X);', 'error:ab IN_X:b'],
  ['yyerror("bad"); return NAME;', 'NAME:ab B_:b'],
  ['fputs("bad", stderr); exit(1);', 'error:ab B_:b'],
  ['std::abort(); return NAME;', 'error:ab B_:b'],
  ['YY_FATAL_ERROR("bad");', 'error:ab B_:b'],
  ['throw yy::parser::syntax_error(loc, a ? "b" : "c");', 'error:ab B_:b'],
  ['if (a) throw Bad(); return NAME;', 'NAME:ab B_:b'],
  ['door.exit(); Scope::exit();', 'B_:b'],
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
  'yy_push_state(INITIAL); yy_push_state(X);',
  'c = input();',
  "unput('a');",
  'return std::make_pair(A, 1);',
  'return make_A(yytext);',
  'return yy::parser::make_A(loc).kind();',
  'return a ? A : b = B;',
  'auto f = [&] { BEGIN(X); };',
  'return [] { return A; }();',
  'if (a) [[likely]] { return A; }',
  'if (a) s = S{1}, BEGIN(X);',
  'do { if (a) break; BEGIN(X); } while (0);',
  'yybegin(saved);',
])('the action %j', (action) => {
  test('is refused with an offer of rule tokens', () => {
    const { diagnostics } = readingOf(parseLex(fileWith(action)));
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      { code: 'lex-action', hint: expect.stringContaining('--rule-tokens-if-needed') },
    ]);
  });

  test('only gives a token under rule tokens', () => {
    expect(scan(fileWith(action), 'abb', { ruleTokens: true })).toEqual(['rule1:ab', 'rule2:b']);
  });

  test('alone gives a rule token if they are used where needed', () => {
    const tokens = scan(fileWith(action), 'abb', { ruleTokens: 'if-needed' });
    expect(tokens).toEqual(['rule1:ab', 'B_:b']);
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

describe.each([true, 'if-needed'] as const)('with ruleTokens: %j', (ruleTokens) => {
  const either = ' #ifdef A\n #define GO BEGIN(X)\n #else\n #define GO\n #endif';

  test.each([
    ['', 'if (on) BEGIN(X);'],
    ['', 'BEGIN(saved);'],
    ['', 'while (on) yy_pop_state();'],
    ['', 'if (on) return A; yy_push_state(X);'],
    ['', 'if (on) goto a; return A; a: BEGIN(X);'],
    ['', 'BEGIN(INITIAL); yy_push_state(X); return f();'],
    ['', 'yy_push_state(YY_START); return f();'],
    [' #define GO if (on) BEGIN(X)', 'GO;'],
    [' #define YY_USER_ACTION BEGIN(X);', ';'],
    [' void go() { BEGIN(X); }', 'go(); return f();'],
    [either, 'GO;'],
  ])('a change of mode that is not applied gets a warning: %j %j', (prologue, action) => {
    const file = lines('%x X', prologue, '%%', `a  ${action}`);
    const line = file.split('\n').length - 1;
    expect(readingOf(parseLex(file, { ruleTokens })).diagnostics).toMatchObject([
      { severity: 'warning', code: 'lex-action', location: { line } },
    ]);
    expect(scan(file, 'aa', { ruleTokens })).toEqual(['rule1:a', 'rule1:a']);
  });

  test('so does one before the first rule', () => {
    const file = lines('%x X', '%%', '  BEGIN(X);', 'a  ;');
    expect(findings(file, { ruleTokens })).toEqual(['3:3 lex-action']);
  });

  test('one that is applied gets none', () => {
    const file = lines('%x X', '%%', 'a  { BEGIN(X); return f(); }', '<X>a  return g();');
    expect(findings(file, { ruleTokens })).toEqual([]);
    expect(scan(file, 'aa', { ruleTokens })).toEqual(['rule1:a', 'rule2:a']);
  });
});

describe('rule tokens where needed', () => {
  const options = { ruleTokens: 'if-needed' } as const;

  test('leave the other rules their names, skips, cuts and modes', () => {
    const file = lines(
      '%x X',
      '%%',
      '" "  ;',
      '<X><<EOF>>  return last();',
      'a  |',
      'b  { yyless(0); return lookup(yytext); }',
      'cd  { yyless(1); BEGIN(X); return C; }',
      '<X>.  return *yytext;',
    );
    expect(scan(file, 'a bcd', options).join(' ')).toBe('rule2:a rule3:b C:c d:d EOF:');
  });

  test('stand in for a first character that yymore may have supplied', () => {
    const file = lines('%%', 'a  yymore();', '.  return *yytext;');
    expect(scan(file, 'ab', options)).toEqual(['rule2:ab']);
  });

  test('may not share a type with a name', () => {
    const file = lines('%%', 'a  return rule2;', 'b  return f();');
    expect(findings(file, options)).toEqual(['3:1 lex-name-clash!']);
  });

  test('are not taken for a misspelling', () => {
    expect(findings('%%', { ruleTokens: 'ifNeeded' as never })).toEqual(['1:1 lex-syntax!']);
  });
});

describe('a return in a lambda or a local class', () => {
  const files = [
    'auto f = [](int n) { return n; };',
    'auto f = [&]() mutable -> int { if (yyleng) return T1; throw 1; }; return T0;',
    'int n = [=] { return T1; }(); BEGIN(X); return T0;',
    'struct Less { int operator()() { return T1; } }; return T0;',
  ].map((action) => lines('%x X', '%%', `a  { ${action} }`, '<X>a  return T2;'));

  test('is passed over', () => {
    const tokens = files.map((file) => scan(file, 'aa').join(' '));
    expect(tokens).toEqual(['', 'T0:a T0:a', 'T0:a T2:a', 'T0:a T0:a']);
  });

  test.runIf(needs('flex', 'g++'))('as in flex', async () => {
    await expectTokensOfFlex(files, [Buffer.from('aa')], { compiler: 'g++' });
  });
});

test.each([
  ['return yy::parser::make_NUM(1);', []],
  ['if (big) return yy::parser::make_BIG(1); return yy::parser::make_NUM(1);', ['2:4 lex-action!']],
])("the file's own make_NUM is read: %s", (body, errors) => {
  const file = lines('%%', 'a  return make_NUM(yytext);', '%%', `auto make_NUM(S s) { ${body} }`);
  expect(findings(file).filter((finding) => finding.endsWith('!'))).toEqual(errors);
});

test.each([
  ['yyerror("open");', ['error:']],
  ['{ yyerror("open"); yyterminate(); }', ['error:']],
  ['exit(1);', ['error:']],
  ['exit(0);', []],
])('at the end of the input, %s gives %j', (action, tokens) => {
  expect(scan(lines('%%', `<<EOF>>  ${action}`), '')).toEqual(tokens);
});

test('an error under a condition gets a warning where the text is skipped', () => {
  expect(findings(fileWith('if (a) throw 1;'))).toEqual(['3:12 lex-action']);
  expect(findings(fileWith('if (a) throw 1; return A;'))).toEqual([]);
});

test("JFlex's YYINITIAL is a start condition", () => {
  expect(scan(lines('%xstate X', '%%', '<YYINITIAL>a  return A;'), 'a')).toEqual(['A:a']);
});

test('one warning lists the functions and macros that are called', () => {
  const file = lines('%%', 'a  { if (f(sizeof(x))) g(); }', 'b  { f(); MACRO; BEGIN(INITIAL); }');
  expect(readingOf(parseLex(file)).diagnostics).toMatchObject([
    { code: 'lex-calls', message: expect.stringMatching(/ call f, g, MACRO\.$/) },
  ]);
});

test.each([
  'return (int) NAME;',
  'return yy::parser::make_NAME(loc);',
  'YYSTYPE value; Token token; DWORD n = 1;',
  'yyerror("bad");',
])('%s is no call to warn of', (action) => expect(findings(fileWith(action))).toEqual([]));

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
