import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import go from '../../examples/go.js';
import { fuzz } from '../support/fuzz.js';
import { temporaryFolder } from '../support/project.js';
import { needs } from '../support/tools.js';
import { expectSpansOfProgram, lexerOf, mixtures, sampleOfFiles, type Span } from './support.js';

const lexer = await lexerOf(go);

/** The types for which go/scanner has another name. It calls any other token by its text. */
const TYPES = {
  name: 'IDENT',
  int: 'INT',
  float: 'FLOAT',
  imaginary: 'IMAG',
  rune: 'CHAR',
  string: 'STRING',
  error: 'ILLEGAL',
};

function spansByExample(source: Buffer): Span[] {
  let previousEnd = 0;
  return Array.from(lexer.tokenize(source), ({ type, text, start, end }) => {
    // The judge puts an automatic semicolon at the end of the token before it.
    if (type === ';' && text !== ';') return [type, previousEnd, previousEnd];
    previousEnd = end;
    return [TYPES[type] ?? text, start, end];
  });
}

describe.runIf(needs('go'))('the Go example gives the tokens of go/scanner', () => {
  let judge: string;
  beforeAll(() => {
    judge = join(temporaryFolder(), 'judge');
    const source = fileURLToPath(new URL('go-tokens.go', import.meta.url));
    execFileSync('go', ['build', '-o', judge, source]);
  });

  const compare = (sources: string[]) => expectSpansOfProgram(judge, sources, spansByExample);

  test('on the corners of the language', () => {
    const sources = [
      'a\n\nb++\nc +\nd;\nreturn\nif\n(e)\n[f]\n{g}\nbreak\ncontinue\nfallthrough\ngoto\nh--',
      'a // b\nc /* d */ e /* f */\ng /* h\n */ i /**/ /*\n*/ + /*\n*/ j // k',
      "a \r\n\tb `c\r\n\\` \"d\\\"\" '\\'' '\\u00e9' 'é' '\\000'\n",
      '0 0_7 0o17 0B1_0 0x_fF 0xe+1 09.5 09i 1. .5e-3 1_0E+1_0i 0x1.8p-2 0X.8P1i 0b1i 1..a 1x',
      'π, 𐐀٣ := <-a &^= b...; ~c != !d',
      '\ufeffpackage a',
    ];
    expect(compare(sources)).toBe(sources.length);
  });

  test('on any text in which it finds no error', () => {
    const pieces = [
      ...' \n\n\r;.+-*/<=&^)}"`\\_019aeipx',
      ...['//', '/*', '*/', '/**/', '/*\n*/', "'a'", '0x', '0b', '1.', 'return', 'if', 'é'],
    ];
    const sources = fc.sample(mixtures(pieces), fuzz(3000));
    expect(compare(sources)).toBeGreaterThan(sources.length / 5);
  });

  test('on a sample of the standard library', () => {
    const root = execFileSync('go', ['env', 'GOROOT']).toString().trim();
    const sources = sampleOfFiles(realpathSync(join(root, 'src')), '.go');
    expect(compare(sources)).toBeGreaterThan(100);
  });
});

test('an automatic semicolon is the line break, or the comment with one, or empty at the end', () => {
  const semicolons = [...lexer.tokenize('a // b\nc /* d */ /*\n*/ e')].filter(
    ({ type }) => type === ';',
  );
  expect(semicolons.map(({ text }) => text)).toEqual(['\n', '/*\n*/', '']);
});
