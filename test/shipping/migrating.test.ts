// The ports in docs/migrating.md give the tokens of the lexers that they were made from, which are
// run here by moo, Chevrotain and jison themselves.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Lexer as ChevrotainLexer } from 'chevrotain';
import fc from 'fast-check';
import type { Lexer as MooLexer } from 'moo';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { ROOT } from '../support/cli.js';
import { fuzz } from '../support/fuzz.js';
import { project } from '../support/project.js';
import { type Span, spansOf } from '../support/reference.js';

const page = readFileSync(join(ROOT, 'docs/migrating.md'), 'utf8');
const samples = [...page.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```$/gm)];
const files = Object.fromEntries(samples.map(([, name, code]) => [name, code]));

/** Loads a sample and its port, and compares them on texts that are made of `pieces`. */
async function compare<Sample>(
  name: string,
  pieces: string[],
  tokensOf: (sample: Sample, text: string) => Span[],
): Promise<void> {
  const cwd = project(files, ['moo', 'chevrotain', 'jison-lex']);
  const sample = await import(join(cwd, `with-${name}.js`));
  const port = await import(join(cwd, `from-${name}.js`));
  const { wasm, diagnostics } = await compile(port.default);
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  const lexer = loadSync(wasm);

  const seen = new Set<string>();
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: 'max' });
  const property = fc.property(texts, (parts) => {
    const expected = tokensOf(sample, parts.join(''));
    expect(spansOf(lexer.tokenize(parts.join('')))).toEqual(expected);
    for (const { type } of expected) seen.add(type);
  });
  fc.assert(property, fuzz(1000));
  expect(seen.size).toBeGreaterThanOrEqual(6);

  // To the sample a leading U+FEFF is white space, which may be a token. The port drops it.
  const words = tokensOf(sample, '\ufeffx').filter(({ start }) => start > 0);
  expect(spansOf(lexer.tokenize('\ufeffx', { keepSkipped: true }))).toEqual(words);
}

test('from moo', () =>
  compare<{ default: MooLexer }>(
    'moo',
    ['if', 'else', 'x', ' ', '\n', '#', '=', '?', '🦊', '"a\\"b"', '"🦊\\\\"', '"\n#"'],
    ({ default: lexer }, text) =>
      Array.from(lexer.reset(text), ({ type, offset, text }) => ({
        type: type!,
        start: offset,
        end: offset + text.length,
      })),
  ));

test('from Chevrotain', () =>
  compare<{ default: ChevrotainLexer }>(
    'chevrotain',
    [
      'select',
      'SELECT',
      'x',
      '1',
      ' 2.5',
      ' ',
      '\n',
      '<=',
      '<',
      '-',
      '>',
      '.',
      '<!--',
      '<!--🦊--->',
    ],
    ({ default: lexer }, text) => {
      const { tokens, errors } = lexer.tokenize(text);
      const spans = tokens.map(({ tokenType, startOffset, image }) => ({
        type: tokenType.name,
        start: startOffset,
        end: startOffset + image.length,
      }));
      for (const { offset, length } of errors) {
        spans.push({ type: 'error', start: offset, end: offset + length });
      }
      return spans.sort((a, b) => a.start - b.start);
    },
  ));

interface JisonLexer {
  setInput(text: string): void;
  lex(): string | number;
  readonly matched: string;
  readonly yytext: string;
}

test('from jison', () =>
  compare<{ default: JisonLexer }>(
    'jison',
    ['let', 'x', ' ', '\n', '=', '1', ',', '_', '?'],
    ({ default: lexer }, text) => {
      const spans: Span[] = [];
      lexer.setInput(text);
      for (let type; typeof (type = lexer.lex()) === 'string';) {
        const end = lexer.matched.length;
        spans.push({ type, start: end - lexer.yytext.length, end });
      }
      return spans;
    },
  ));

test('from a loop of RegExps', () =>
  compare<{ tokenize(text: string): Iterable<Span> }>(
    'a-loop',
    ['/*', '*/', '"', "'", '\\', '1', 'a', '_', ' ', '\n', '🦊'],
    ({ tokenize }, text) => [...tokenize(text)],
  ));
