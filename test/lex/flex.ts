// Runs Lex files through flex itself. All the scanners go into one program, to call gcc once.

import { compile, parseLex } from 'wasmlex';
import { expect } from 'vitest';
import { succeed } from '../support/cli.js';
import { grammarOf } from '../support/grammar-of.js';
import { temporaryFolder } from '../support/project.js';
import { referenceScan, type Span } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadWarm } from '../support/tiny.js';

/** A token's type, and its text in Latin-1. */
type Pair = [type: string, text: string];

/** The names that a file may return. Those from END1 on are for `<<EOF>>` rules. */
const NAMES = ['error', 'ECHO', 'T0', 'T1', 'T2', 'T3', 'T4', 'T5', 'END1', 'END2'];
const FIRST_NAME = 1000;

// Where flex would echo, stop or abort, the macros make it do what wasmlex documents. `held` is
// the text that yymore has left pending, which flex does not show at the end of the input.
const PROLOGUE = `%option noyywrap stack 8bit nowarn
%{
enum { ${NAMES.map((name, index) => `${name.replace(/^(error|ECHO)$/, '$1_')} = ${FIRST_NAME + index}`)} };
enum { NO_END_RULE = 2000, ENDLESS };
static char held[256];
static int held_length, steps;
#define YY_USER_ACTION held_length = 0; if (++steps > 150) return ENDLESS;
#define ECHO return yy_act == YY_NUM_RULES ? error_ : ECHO_
#define HOLD() memcpy(held, yytext, held_length = yyleng)
#define POP() if (yy_start_stack_ptr > 0) yy_pop_state()
#define FIRST (yytext[0] & 0x80 ? error_ : yytext[0] ? yytext[0] : 256)
%}
`;

/** This goes after the file's first section, which may define the macro itself. */
const DEFAULTS = `%{
#ifndef yyterminate
#define yyterminate() return NO_END_RULE
#endif
%}
%%`;

const epilogue = (name: string) => `
void print(int value, const char *text, int length);
void ${name}(const char *input, int length) {
  steps = held_length = 0;
  yy_scan_bytes(input, length);
  int value;
  while ((value = yylex()) && value < END1) print(value, yytext, yyleng);
  if (value == NO_END_RULE) value = held_length ? error_ : 0;
  if (value) print(value, held, held_length);
  yylex_destroy();
}
`;

interface Options {
  compiler?: 'gcc' | 'g++';
  /**
   * How many of the files are compiled to modules, which is what takes time. The grammars of the
   * others are run by the reference scanner.
   */
  modules?: number;
}

/** Checks that files give the tokens of flex. Returns how many scans could be compared. */
export async function expectTokensOfFlex(
  files: string[],
  inputs: Buffer[],
  { compiler, modules = 0 }: Options = {},
): Promise<number> {
  const expected = scanWithFlex(files, inputs, compiler);
  let compared = 0;
  for (const [index, file] of files.entries()) {
    const tokenize = await tokenizerOf(file, index < modules);
    for (const [number, input] of inputs.entries()) {
      const tokens = expected[index][number];
      if (!tokens) continue;
      const actual = Array.from(tokenize(input), ({ type, start, end }) => [
        type,
        input.toString('latin1', start, end),
      ]);
      expectSameTokens(actual, tokens, `${file}on ${JSON.stringify(input.toString('latin1'))}`);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan((files.length * inputs.length) / 2);
  return compared;
}

async function tokenizerOf(
  file: string,
  asModule: boolean,
): Promise<(input: Buffer) => Iterable<Span>> {
  if (asModule) {
    const lexer = loadWarm((await compile(parseLex(file))).wasm);
    return (input) => lexer.tokenize(input);
  }
  const grammar = grammarOf(parseLex(file));
  return (input) => referenceScan(grammar, input).tokens;
}

/** The tokens by file and input. They are absent where the scanner would never end. */
export function scanWithFlex(
  files: string[],
  inputs: Buffer[],
  compiler = 'gcc',
): (Pair[] | undefined)[][] {
  const names = files.map((_, index) => `scanner${index}`);
  const cwd = temporaryFolder({
    'main.c': mainProgram(names, inputs),
    ...Object.fromEntries(names.map((name, index) => [`${name}.l`, adapt(files[index], name)])),
  });
  for (const name of names) {
    succeed('flex', [`--prefix=${name}_`, '-o', `${name}.c`, `${name}.l`], { cwd });
  }
  succeed(compiler, ['-w', '-o', 'scan', 'main.c', ...names.map((name) => `${name}.c`)], { cwd });
  const lines = succeed('./scan', [], { cwd }).split('\n');
  return files.map(() => lines.splice(0, inputs.length).map(parseLine));
}

function adapt(file: string, name: string): string {
  const adapted = file
    .replace(/^%%$/m, DEFAULTS)
    .replaceAll('yymore();', 'HOLD(); yymore();')
    .replaceAll('yy_pop_state()', 'POP()')
    .replaceAll('return yytext[0]', 'return FIRST');
  const hasUserCode = file.match(/^%%$/gm)!.length > 1;
  return PROLOGUE + adapted + (hasUserCode ? '' : '%%') + epilogue(name);
}

function mainProgram(names: string[], inputs: Buffer[]): string {
  const literals = inputs.map((input) => `"${input.toString('hex').replace(/../g, '\\x$&')}"`);
  return `#include <stdio.h>
typedef void Scanner(const char *, int);
Scanner ${names}, *scanners[] = { ${names} };
const char *inputs[] = { ${literals} };
int lengths[] = { ${inputs.map(({ length }) => length)} };

void print(int value, const char *text, int length) {
  printf(" %d:", value);
  for (int i = 0; i < length; i++) printf("%02x", text[i] & 0xff);
}

int main(void) {
  for (int s = 0; s < ${names.length}; s++)
    for (int i = 0; i < ${inputs.length}; i++) scanners[s](inputs[i], lengths[i]), puts("");
}
`;
}

function parseLine(line: string): Pair[] | undefined {
  if (line.includes(' 2001:')) return undefined;
  return [...line.matchAll(/(\d+):(\w*)/g)].map(([, value, hex]) => [
    NAMES[Number(value) - FIRST_NAME] ?? String.fromCharCode(Number(value) % 256),
    Buffer.from(hex, 'hex').toString('latin1'),
  ]);
}
