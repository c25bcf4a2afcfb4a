// What real files do in their actions, beyond a plain `return`, with flex as the judge.

import { describe, expect, test } from 'vitest';
import { inTime } from '../support/time-limit.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex, scanWithFlex } from './flex.js';
import { buffers, findings, lines, messages, scan } from './support.js';

const withFlex = test.runIf(needs('flex', 'gcc'));

/** The tokens of flex for each file, as `scan` writes them. */
const ofFlex = (files: string[], input: string) =>
  scanWithFlex(files, buffers(input)).map(([tokens]) => tokens!.map((token) => token.join(':')));

/** One file with a rule for each action, and an input for each rule, so that flex runs once. */
function together(actions: string[], prologue = '') {
  const heads = actions.map((_, index) => `${index + 10}`);
  const rules = actions.map((action, index) => `${heads[index]}[a-z]{4,}  ${action}`);
  const file = lines(
    '%x X',
    '%{',
    prologue,
    '%}',
    '%%',
    ...rules,
    '.  return T1;',
    '<X>.  return T2;',
  );
  return { file, inputs: buffers(...heads.flatMap((head) => [`${head}abcd.`, `${head}abcde.`])) };
}

const alone = (action: string, prologue = '') => together([action], prologue).file;
const codes = (file: string) => findings(file).map((finding) => finding.split(' ')[1]);

describe('small files', () => {
  const CASES = [
    [[' #define yyterminate() return END1', '%%', '[a-z]+  return T0;'], 'ab', 'T0:ab END1:'],
    [
      ['%option prefix="cfg_"', '%%', '[a-z]+  return T0;', '.  return cfg_text[0];'],
      'a=b',
      'T0:a =:= T0:b',
    ],
    [
      ['%%', 'key=[a-z]*  { yyless(yyleng - (yyleng - 4)); return T0; }', '[a-z]+  return T1;'],
      'key=ab',
      'T0:key= T1:ab',
    ],
    [
      [
        ...['%{', 'static int back;', '%}', '%x C S', '%%', '[a-z]+  return T0;', '"!"  BEGIN(S);'],
        ...['<S>[a-z]+  return T1;', '<INITIAL,S>"<"  { back = YY_START; BEGIN(C); }'],
        ...['<C>">"  BEGIN(back);', '<C>.  ;'],
      ],
      'a<x>b!c<y>d',
      'T0:a T0:b T1:c T1:d',
    ],
    [
      [
        ...[' static void enter(int s);', '%x S', '%%', '"<"  { enter(S); return T0; }'],
        ...['<S>[a-z]+  return T1;', '%%', 'static void enter(int s) { yy_push_state(s); }'],
      ],
      '<a',
      'T0:< T1:a',
    ],
    [
      ['%%', '"("  { yy_push_state(YY_START); return T0; }', '")"  { yy_pop_state(); return T1; }'],
      '()',
      'T0:( T1:)',
    ],
    [
      [
        '%option prefix="p"',
        '%%',
        'a+  { yyless(pleng - 1 + 1); return *ptext; }',
        'bc  { yyless(pget_leng() - 1); return pget_text()[0]; }',
      ],
      'aabc',
      'a:aa b:b error:c',
    ],
  ] as const;
  const files = CASES.map(([file]) => lines(...file));

  test.each(CASES)('%j on %j', (file, input, tokens) => {
    expect(findings(lines(...file))).toEqual([]);
    expect(scan(lines(...file), input).join(' ')).toBe(tokens);
  });

  withFlex('give the tokens of flex as modules', async () => {
    const inputs = buffers(...CASES.map(([, input]) => input));
    await expectTokensOfFlex(files, inputs, { modules: files.length });
  });
});

describe("the file's own yyterminate", () => {
  const fileWith = (definition: string, ...rules: string[]) =>
    lines('%x X', '%{', definition, '%}', '%%', 'a  return T0;', 'b  BEGIN(X);', ...rules);

  withFlex('runs at the end, in the modes that have no <<EOF>> rule', async () => {
    const files = [
      fileWith('#define yyterminate() return END1', '<X><<EOF>>  return END2;'),
      fileWith('#define yyterminate() return END1', '<X><<EOF>>  yyterminate();'),
      fileWith('#define yyterminate() return END1', '<<EOF>>  return END2;'),
      fileWith('#define yyterminate() do { BEGIN(0); GIVE(END2); } while (0)\n#define GIVE return'),
      fileWith('#define yyterminate() return YY_NULL'),
      fileWith('', '%%', '#undef yyterminate', '#define yyterminate() return END1'),
      fileWith('#define yyterminate() return END1\n#undef yyterminate'),
    ];
    await expectTokensOfFlex(files, buffers('', 'a', 'ab'));
  });

  withFlex('is that of flex with a YY_NULL of the file', () => {
    // The harness defines `yyterminate` in flex's place, so it is given flex's own definition.
    const definition = '#undef YY_NULL\n#define YY_NULL END1';
    const [expected] = ofFlex(
      [fileWith(`${definition}\n#define yyterminate() return YY_NULL`)],
      'a',
    );
    expect(scan(fileWith(definition), 'a')).toEqual(expected);
  });

  test.each([
    ['return yy::parser::make_END(loc)', 'END:'],
    ['{ yyerror("end"); return 0; }', 'error:'],
    ['exit(0)', ''],
  ])('as %s gives %j', (body, tokens) => {
    expect(scan(fileWith(`#define yyterminate() ${body}`), '').join(' ')).toBe(tokens);
  });

  test.each(['#define yyterminate() return END', '#undef YY_NULL\n#define YY_NULL END'])(
    'gives its token in an action too: %j',
    (definition) => {
      expect(scan(fileWith(definition, 'c  yyterminate();'), 'c')).toEqual(['END:c', 'END:']);
    },
  );

  test.each([
    ['BEGIN(0);', ['8:13 lex-flex-quirk']],
    ['{ yy_pop_state(); return OPEN; }', ['8:15 lex-flex-quirk']],
    ['{ BEGIN(0); return 0; }', []],
    ['{ BEGIN(X); return OPEN; }', []],
  ])('gets a warning if flex reaches it after another <<EOF>> rule: %s', (action, expected) => {
    const file = fileWith('#define yyterminate() return END', `<X><<EOF>>  ${action}`);
    expect(findings(file)).toEqual(expected);
  });

  test.each([
    ['#define yyterminate() return last()', '3:9'],
    ['#ifdef A\n#define yyterminate() return END\n#endif', '4:9'],
  ])('is refused at its definition if it has to be run: %j', (definition, place) => {
    expect(findings(fileWith(definition))).toContain(`${place} lex-action!`);
    expect(scan(fileWith(definition), 'a', { ruleTokens: 'if-needed' })).toEqual(['T0:a', 'EOF:']);
  });
});

describe("the file's own input", () => {
  const UPPER =
    '#define YY_INPUT(b, n, max) { int c = getc(yyin); n = c != EOF; b[0] = toupper(c); }';

  test.each([
    [lines('%{', UPPER, '%}', '%%'), '2:9'],
    [lines('%{', '#ifdef A', '#undef YY_INPUT', UPPER, '#endif', '%}', '%%'), '4:9'],
    [lines('%%', '%%', 'int Lexer::LexerInput(char *b, int max) { return 0; }'), '3:22'],
  ])('gets a warning: %j', (file, place) => expect(findings(file)).toEqual([`${place} lex-input`]));

  test('gets none once it is undefined', () => {
    expect(findings(lines('%{', UPPER, '#undef YY_INPUT', '%}', '%%'))).toEqual([]);
  });
});

describe('writing to the text', () => {
  const FUNCTIONS = `static char *p, copy[99];
    static void shout(int n, char *s) { while (n--) *s++ ^= 32; }
    static void pass(char *s) { shout(1, s); }
    static void direct(void) { *yytext = 'Z'; }
    static void indirect(void) { direct(); }
    static int count(const char *s) { int n = 0; while (*s++) n++; return n; }
    #define SET(c) ((c) = 'Z')`;
  const CHANGING = [
    "yytext[0] = 'Z';",
    '(*yytext)++;',
    '++yytext[0];',
    'SET(yytext[0]);',
    "*(yytext + 0) = 'Z';",
    "yytext[yyleng - 6] = 'Z';",
    "for (int i = 0; i < yyleng; i++) yytext[i] = 'Z';",
    "for (p = yytext; *p; p++) *p = 'Z';",
    "char *q = (char *) &yytext[0]; q[0] = 'Z';",
    "((unsigned char *) yytext)[0] = 'Z';",
    "p = yyleng ? yytext : copy; *p = 'Z';",
    "p = 0 + yytext; *p = 'Z';",
    "*strchr(yytext, *yytext) = 'Z';",
    "struct { char *s; } value; value.s = yytext; *value.s = 'Z';",
    'strcpy(yytext, "Z");',
    'shout(1, yytext);',
    'pass(yytext);',
    'indirect();',
    'yytext++;',
  ].map((code) => `{ ${code} return (*yytext); }`);
  const KEEPING = [
    'yytext[1] = yytext[1];',
    'yytext[yyleng - 1] += 0;',
    'strcpy(copy, yytext); copy[0] = 0;',
    'p = strdup(yytext); *p = 0;',
    'int n = copy - yytext; strcpy(copy + 0 * n, "");',
    'p = strchr(strdup(yytext), 0); *p = 0;',
    'p = yytext; count(p); p++;',
    'yytext[0] += 0; yyless(3); return T0;',
    'yytext[yyleng] = 0; yyless(yyleng - 1);',
  ].map((code) => `{ ${code} return *yytext; }`);

  test.each(CHANGING)('%s is refused', (action) => {
    expect(messages(alone(action, FUNCTIONS)).join()).toMatch(/lex-action: .* been overwritten/);
  });

  withFlex('where flex returns another character than it matched', () => {
    const { file, inputs } = together(CHANGING, FUNCTIONS);
    const shortest = inputs.filter((_, index) => index % 2 === 0);
    const types = scanWithFlex([file], shortest)[0].map((tokens) => tokens![0][0]);
    expect(types.filter((type, index) => type === String.fromCharCode(shortest[index][0]))).toEqual(
      [],
    );
  });

  withFlex('does no harm elsewhere', async () => {
    const { file, inputs } = together(KEEPING, FUNCTIONS);
    await expectTokensOfFlex([file], inputs);
  });

  test.each([
    "yytext[3] = 'Z'; yyless(3);",
    'yytext[yyleng - 1] = 0; yyless(yyleng - 1);',
    'shout(yyleng, yytext); yyless(1);',
    'yyleng--; yyless(yyleng);',
  ])('is refused if yyless depends on it: %s', (action) => {
    expect(codes(alone(action, FUNCTIONS))).toContain('lex-action!');
  });

  test('is seen in YY_USER_ACTION', () => {
    const file = alone('return *yytext;', '#define YY_USER_ACTION *yytext |= 32;');
    expect(codes(file)).toEqual(['lex-action!']);
  });
});

describe('arithmetic in yyless', () => {
  const MACROS = '#define KEY "abc"\n#define SIZE(x) sizeof #x\n#define N (1 << 1)';

  withFlex('is worked out', async () => {
    const lengths = [
      ...['1 + 2', '2 * 3 - 4', '7 / 2', '7 % 4', 'N | 1', '7 & 6 ^ 3', '9 >> 1', '-(-3)'],
      ...['yyleng - 1 - 1', '-1 + yyleng', 'yyleng - N * 2', '2 * yyleng - (yyleng + 3)'],
      ...['yyleng - yyleng + 1', '(int) strlen(yytext) - 2', '(size_t) yyleng - 1u'],
      ...['sizeof(KEY) - 1', 'sizeof KEY "d"', String.raw`strlen("a\n\"")`, 'SIZE(ab)'],
    ];
    const actions = lengths.map((length) => `{ yyless(${length}); return T0; }`);
    const { file, inputs } = together(actions, MACROS);
    expect(findings(file)).toEqual([]);
    await expectTokensOfFlex([file], inputs);
  });

  test.each([
    ...[
      'yyleng / 2',
      'yyleng + 1',
      '2 * yyleng',
      'yyleng * yyleng',
      '4 - yyleng',
      '1 - 2',
      '1 / 0',
    ],
    ...['sizeof(int)', 'SIZE(a b)', String.raw`strlen("a\0b")`, '(char) 257', '1 << 40', '1 +', ''],
  ])('%j is refused', (length) => {
    expect(codes(alone(`yyless(${length});`, MACROS))).toContain('lex-action!');
  });
});

describe('branches', () => {
  withFlex('that all do the same are read', async () => {
    const actions = [
      'if (ODD) return T0; else return T0;',
      '{ if (ODD) { n++; return T0; } n--; return (T0); }',
      'if (ODD) return T0; else if (n) return T0; else { return T0; }',
      'switch (yyleng) { case 6: n++; case 8: return T0; default: return T0; }',
      '{ switch (yyleng) { case 6: break; case 7: return T0; } return T0; }',
      '{ for (n = 0; n < 7; n++) if (!yytext[n]) return T0; return T0; }',
      'do { if (ODD) return T0; return T0; } while (n);',
      'if (yyleng > 99) exit(1); else return T0;',
      'if (ODD) { n = (int) { 1 }; return T0; } else return T0;',
      'return ODD ? T0 : n ? T0 : (T0);',
      '{ BEGIN(X); if (ODD) return *yytext; else return yytext[0]; }',
      'if (ODD) { BEGIN(X); return T0; } else { n++; BEGIN(X); return T0; }',
      'if (ODD) yyless(3); else yyless(1 + 2);',
      '{\n#ifdef A\nif (ODD) return T0;\n#endif\nreturn T0; }',
    ];
    const { file, inputs } = together(actions, 'static int n;\n#define ODD (yyleng & 1)');
    expect(codes(file).filter((code) => code !== 'lex-calls')).toEqual([]);
    await expectTokensOfFlex([file], inputs);
  });

  test('include those of try', () => {
    const action = 'try { return Parser::make_N(stoi(s)); } catch (...) { throw Bad(); }';
    expect(scan(alone(action), '10abcd')).toEqual(['N:10abcd']);
  });

  test.each([
    'if (a) return A; else return B;',
    'if (a) return A; else if (b) return A;',
    'if (a) { if (b) return A; } else return A;',
    'if (a) break; else if (b) return A; else return A;',
    'switch (a) { case 1: return A; case 2: return A; }',
    'switch (a) { case 1: break; default: return A; }',
    'while (a) return A;',
    'do { if (a) continue; return A; } while (0);',
    'if (a) goto out; return A; out: if (b) return A;',
    'if (a) return A; BEGIN(X); return A;',
    'if (a) yy_push_state(X); if (b) yy_push_state(X);',
    'do yy_push_state(X); while (a);',
    'switch (a) { case 1: yy_push_state(X); default: yy_push_state(X); }',
    'if (a) b && yymore(); else yymore();',
    'if (a) EACH(x) { return A; } else return A;',
    'try { return A; } catch (...) { }',
    '{ if (a) return A; else\n#ifdef B\nreturn A;\n#endif\n; }',
  ])('that differ are refused: %j', (action) => {
    expect(codes(alone(action))).toContain('lex-action!');
  });

  test('overflow no stack', () => {
    const action = `${'if (a) '.repeat(20_000)}return A;`;
    expect(inTime(() => codes(alone(action)))).toEqual(['lex-action!']);
  });
});

test.each(['yy_start = 3;', 'yyg->yy_start += 2;'])('%s is refused', (action) => {
  expect(codes(alone(action))).toEqual(['lex-action!']);
});

test('a no-break space that indents the first rule is named', () => {
  expect(messages(lines('%%', '\xa0a  ;')).join()).toMatch(/^lex-encoding: A no-break space/);
});

describe('calls', () => {
  test.each([
    'yylval.s = strdup(yytext); yylval.n = strtol(yytext, 0, 10) + atof(yytext);',
    'printf("%d", toupper(*yytext)); fprintf(stderr, "!"); free(malloc(1)); assert(1);',
    'yyset_lineno(yyget_lineno(scanner) + 1, scanner); yyget_extra(scanner)->count++;',
    'n = wcslen(w) + htonl(n) + powf(2, n) + time(0); p = alloca(n); qsort(p, n, 1, order);',
    's.append(std::string(yytext).substr(1)); n = std::stoi(s); std::cerr << s;',
  ])('of harmless functions get no warning: %s', (code) => {
    expect(findings(alone(`{ ${code} return A; }`))).toEqual([]);
  });

  test.each(['getc(yyin);', 'longjmp(top, 1);', 'yyrestart(file);', 'driver.next();'])(
    '%s gets one',
    (action) => expect(codes(alone(action))).toEqual(['lex-calls']),
  );

  test("the file's own function of such a name is read", () => {
    expect(codes(alone('free(1);', 'void free(int n) { unput(n); }'))).toEqual(['lex-action!']);
  });
});

describe('a catch-all rule that only reports', () => {
  const fileWith = (rule: string) =>
    lines(
      '%x C',
      ' static void complain(void) { fputs("?", stderr); }',
      '%%',
      'a  return T0;',
      rule,
    );
  const REPORTING = ['.  fprintf(stderr, "bad");', '.|\\n  complain();', '<*>[^a]+  perror("");'];

  test.each([
    ...REPORTING,
    '.  std::cout << yytext;',
    '<C>.  std::cerr << 1;',
    '.  LOG_BAD;',
    '.  assert(0);',
    '.  assert(!"bad");',
  ])('%s gets a warning of its own', (rule) =>
    expect(messages(fileWith(rule)).join()).toMatch(/lex-dropped: Rule .* drops the/),
  );

  withFlex('drops the characters, as in flex', () => {
    const files = REPORTING.map(fileWith);
    expect(files.map((file) => scan(file, 'a?a'))).toEqual(ofFlex(files, 'a?a'));
  });

  test.each([
    '.  ;',
    '.  yyerror("bad");',
    '.  { complain(); return BAD; }',
    '.  { complain(); exit(1); }',
    '[ \\t]  complain();',
    '"#".*  complain();',
    '<C>.  advance();',
    '<C>[^ ]+  { if (!open(yytext)) perror(yytext); BEGIN(0); }',
  ])('%s gets none', (rule) => expect(codes(fileWith(rule))).not.toContain('lex-dropped'));
});
