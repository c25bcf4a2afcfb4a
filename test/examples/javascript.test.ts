import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse, tokTypes } from 'acorn';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { PUBLISHED } from '../../bench/inputs/published.js';
import { eachToken } from '../../examples/javascript-tokens.js';
import javascript from '../../examples/javascript.js';

const { wasm, diagnostics } = await compile(javascript);
const lexer = loadSync(wasm);

/** Returns the number of tokens. acorn's parser, not a guess, says where its RegExps are. */
function expectAcornsBoundaries(source: string): number {
  const expected: number[] = [];
  parse(source, {
    ecmaVersion: 'latest',
    sourceType: 'module',
    // acorn has a token for the end, and for empty text in a template.
    onToken({ type, start, end }) {
      if (start < end) expected.push(start, end, Number(type === tokTypes.regexp));
    },
  });
  const found: number[] = [];
  eachToken(lexer.cursor(source, { strict: true }), ({ type, start, end }) =>
    found.push(start, end, Number(type === 'regex')),
  );
  const wrong = expected.findIndex((number, i) => number !== found[i]);
  const place = expected[wrong - (wrong % 3)];
  expect(wrong < 0 ? undefined : source.slice(place, place + 60)).toBeUndefined();
  expect(found.length).toBe(expected.length);
  return found.length / 3;
}

test('the JavaScript example gives no warning', () => {
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

test.each([
  'a = b / c / d; a /= /=/.x / 2; a = /[/]\\//gu',
  'if (a) /b/.test(c); f(a) / b / c; a++ / b / c; ++/b/.c',
  '{} /a/.b; a = {} / b / c; function f() {} /a/.b; a = () => {}; typeof /a/',
  'a.return / b / c; a?.if(b) / c / d; a?.(b) / c / d; a?.5:1',
  '`a${`b${{ c: `}` }.c / 2}$`}$${/`/}\\${`; `${a}` / b / c',
  '#!/bin/node\nclass π { #\\u0061 = 0x1Fn + 1_0.e-3 + .5 + 0b1 + 1..x + 𐐀 } /* / */ // /',
  `'a\\\r\nb' + "\\"\u2028"`,
])('it cuts %j as acorn does', (source) => {
  expectAcornsBoundaries(source);
});

test('it goes on after a regular expression that is never closed', () => {
  const types: string[] = [];
  eachToken(lexer.cursor('(/a\n)'), ({ type }) => types.push(type));
  expect(types).toEqual(['(', 'error', 'name', ')']);
});

test('it cuts typescript.js as acorn does', () => {
  const path = createRequire(import.meta.url).resolve('typescript/lib/typescript.js');
  expect(expectAcornsBoundaries(readFileSync(path, 'utf8'))).toBeGreaterThan(1_000_000);
});

test('it cuts three.webgpu.min.js as acorn does', ({ skip }) => {
  let bytes: Uint8Array;
  try {
    bytes = PUBLISHED.three.read();
  } catch (error) {
    if (process.env.CI) throw error;
    return skip(`npm could not fetch it: ${error}`);
  }
  expect(expectAcornsBoundaries(new TextDecoder().decode(bytes))).toBeGreaterThan(100_000);
});
