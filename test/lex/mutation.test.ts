import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { compile, CompileError, parseLex } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { expect, test } from 'vitest';
import { isError } from '../../src/grammar/diagnostic.js';
import { decodeLexFile } from '../../src/lex/file/decode.js';
import { fuzz } from '../support/fuzz.js';
import { readingOf } from '../support/grammar-of.js';
import { lexFiles, lexInputs } from './random-lex.js';
import { macroFiles } from './random-macros.js';
import { savingFiles } from './random-saving.js';
import { EVERY_CONSTRUCT } from './support.js';

const tiny = readFileSync(new URL('../../examples/tiny/tiny.l', import.meta.url), 'utf8');

const PIECES = [
  ...'\n\r\t\0\xe9\xff "\'\\()[]{}<>|/^$*+?,-;#%',
  ...String.raw`%% %{ %} %top{ /* */ // (?x: (?# {-} {+} {D} {9999} {0} <<EOF>> <*> <X>{ [: \p{ \u{ \x
    return BEGIN yyless(0); yyless(yyleng-2); yymore(); yy_pop_state(); if( do{ *yytext`.split(
    /\s+/,
  ),
  ...'M0 M1 M2( ## #x ... __VA_OPT__( [&]{ struct throw exit(0); YY_BREAK a::make_A( goto'.split(
    ' ',
  ),
  ...['if A', 'ifdef M0', 'elif 0', 'else', 'endif', 'undef M1'].map((line) => `\n#${line}\n`),
  ...['M0', 'M1(x)', 'YY_USER_ACTION', 'YY_BREAK', 'ECHO'].map((name) => `\n#define ${name} `),
  ...'YY_START back=YY_START; BEGIN(back); f(X); else switch( case try{ sizeof( yytext[ p=yytext;'.split(
    ' ',
  ),
  '\n%%\nint f(int a) {',
  '\n%option unicode\n',
  '\n%option lex-compat\n',
];

/** Replaces a stretch of the file with a piece of syntax, nothing, or another stretch. */
const mutation = fc
  .record({
    at: fc.nat(),
    removed: fc.constantFrom(0, 0, 0, 1, 1, 3, 20, 1000),
    inserted: fc.oneof(fc.constantFrom(...PIECES), fc.constant(''), fc.nat()),
  })
  .map(({ at, removed, inserted }) => (text: string) => {
    const place = (number: number) => number % (text.length + 1);
    const piece =
      typeof inserted === 'string' ? inserted : text.slice(place(inserted)).slice(0, 30);
    return text.slice(0, place(at)) + piece + text.slice(place(at) + removed);
  });

const mutants = fc
  .record({
    file: fc.oneof(
      fc.constantFrom(tiny, EVERY_CONSTRUCT),
      lexFiles,
      savingFiles,
      macroFiles.map(({ hidden }) => hidden),
    ),
    mutations: fc.array(mutation, { minLength: 1, maxLength: 4 }),
    ruleTokens: fc.constantFrom(false, true, 'if-needed' as const),
  })
  .map(({ file, mutations, ruleTokens }) => {
    const bytes = mutations.reduce(
      (text, mutate) => mutate(text),
      Buffer.from(file).toString('latin1'),
    );
    return { text: decodeLexFile(Buffer.from(bytes, 'latin1')), ruleTokens };
  });

test('the reader places every diagnostic inside a mutated file', () => {
  const property = fc.property(mutants, ({ text, ruleTokens }) => {
    const lines = text.split(text.includes('\n') ? '\n' : '\r');
    for (const { location } of readingOf(parseLex(text, { ruleTokens })).diagnostics) {
      expect(location!.column).toBeLessThanOrEqual(lines[location!.line - 1].length + 1);
    }
  });
  fc.assert(property, { ...fuzz(1000), unbiased: true });
}, 0);

test('a mutated file gives errors, or a module that loses no text', async () => {
  const property = fc.asyncProperty(mutants, lexInputs, async ({ text, ruleTokens }, input) => {
    const result = await compile(parseLex(text, { ruleTokens })).catch((error: unknown) => {
      if (error instanceof CompileError) return error;
      throw error;
    });
    expect(result.diagnostics.some(isError)).toBe(result instanceof CompileError);
    if (result instanceof CompileError) return;
    const tokens = [...loadSync(result.wasm).tokenize(input, { keepSkipped: true })];
    expect(Buffer.concat(tokens.map(({ start, end }) => input.subarray(start, end)))).toEqual(
      input,
    );
  });
  await fc.assert(property, { ...fuzz(40), unbiased: true });
}, 0);
