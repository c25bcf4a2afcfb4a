import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse, type TokenType, tokTypes } from 'acorn';
import { expect, test } from 'vitest';
import { PUBLISHED } from '../../bench/inputs/published.js';
import javascript from '../../examples/javascript.js';
import { expectSpans, lexerOf, type Span, textOf } from './support.js';

const lexer = await lexerOf(javascript);

/** The types that are compared. acorn and the example group words and punctuation differently. */
const TYPES = new Map<TokenType, string>([
  [tokTypes.regexp, 'regex'],
  [tokTypes.num, 'number'],
  [tokTypes.string, 'string'],
  [tokTypes.privateId, 'privateName'],
  [tokTypes.template, 'characters'],
  [tokTypes.invalidTemplate, 'characters'],
]);
const COMPARED = new Set([...TYPES.values(), 'error']);

/** Returns the number of tokens. acorn's parser, not a guess, says where its RegExps are. */
function expectAcornsTokens(source: string, sourceType: 'script' | 'module' = 'script'): number {
  const expected: Span[] = [];
  parse(source, {
    ecmaVersion: 'latest',
    sourceType,
    // acorn has a token for the end, and for empty text in a template.
    onToken({ type, start, end }) {
      if (start < end) expected.push([TYPES.get(type) ?? 'other', start, end]);
    },
  });
  const found: Span[] = [];
  for (const cursor = lexer.cursor(source); cursor.next();) {
    found.push([COMPARED.has(cursor.type) ? cursor.type : 'other', cursor.start, cursor.end]);
  }
  expectSpans(source, found, expected);
  return found.length;
}

test.each([
  'a = b / c / d; a /= /=/.x / 2; a = /[/]\\//gu',
  'a.return / b / c; a?.if(b) / c / d; a?.(b) / c / d; a?.5:1',
  '`a${`b${{ c: `}` }.c / 2}$`}$${/`/}\\${`; `${a}` / b / c; a`\\u`',
  '#!/bin/node\nclass π { #\\u0061 = 0x1Fn + 1_0.e-3 + .5 + 0b1 + 1..x + 𐐀 } /* / */ // /',
  `'a\\\r\nb' + "\\"\u2028"`,
  '01.a; 08.5; 09e1; 0.e1; 00; 0n',
  'a <!-- b\n--> c\nd --> e',
  '/* a */ --> b\nc /*\n*/ /* d */ --> e\nf\n /* g */ --> h\ni /* j */ --> k',
  'for (const of of /a/g.b) of / c / d',
  'async function f() { for await (a of b) /c/g.d; await (a) / b / c; await /a/g }',
  'class A { static { {} /a/g } class = {} / b / c; function() { {} /a/g } }',
])('it cuts %j as acorn does', (source) => {
  expectAcornsTokens(source);
});

// prettier-ignore
const OPERANDS = [
  'a', '(a)', 'f(a)', 'a[0]', 'a++', '++/b/g.c', 'this', '`${{}}`', '{}', '{ a: {} / 1 }', 'a.class',
  '{ class: 1, if() {} }', 'function () {}', 'function* f(a = {}) { {} /b/g }', 'class {}',
  'class A extends (B) {}', 'a ? {} : {}', 'a ? b ? c : d : {}', '(() => { {} /b/g })',
];
// prettier-ignore
const BEFORE_STATEMENTS = [
  '', ';', '{}', 'a: {}', 'a: b: {}', 'a:', 'if (a)', 'if (f(a)) {} else {}', 'while (a)', 'with (a)',
  'for (;;)', 'do {} while (a)', 'function f() {}', 'async function f() {}', 'class A {}', 'a\n{}',
  'class A extends f(B) {}', 'try {} catch {} finally {}', 'a = () => {}\n', 'a ? b : c; d: {}',
  'switch (a) { case b ? c : d: {} /e/g; default: {} /e/g }',
];
/** Places for a statement, which stands for the `@`. */
const PLACES = ['@', '{ @ }', 'f(function () { @ })', 'a ? () => { @ } : b', '`${{ m() { @ } }}`'];

test.each(PLACES)('it tells a division from a regular expression in %s', (place) => {
  const statements = [
    ...OPERANDS.flatMap((it) => [`x = ${it} /y/g`, `f(${it} /y/g)`, `x ? ${it} /y/g : z`]),
    ...BEFORE_STATEMENTS.flatMap((it) => [`${it} /y/g`, `${it} ++/y/g.z`]),
  ];
  for (const statement of statements) expectAcornsTokens(place.replace('@', () => statement));
});

test('it reads a regular expression after the declarations of a module', () => {
  expectAcornsTokens('export default function () {} /a/g; export {}\n/a/g', 'module');
  expectAcornsTokens('export default {} /a/g', 'module');
});

test.each([
  ['a<!--b', 'module'],
  ['yield /a/g', 'script'],
  ['let a\n/b/', 'script'],
  ['function f() { return\n{}\n/b/ }', 'script'],
  ['a = async function () {} /b/g', 'script'],
] as const)('it misreads %j in a %s, as its header says', (source, sourceType) => {
  expect(() => expectAcornsTokens(source, sourceType)).toThrow(/^token \d+ differs/);
});

test('it goes on after a regular expression that is never closed', () => {
  const types = Array.from(lexer.tokenize('(/a\n)'), ({ type }) => type);
  expect(types).toEqual(['(', 'operator', 'name', ')']);
});

test.each(['typescript/lib/typescript.js', '@babel/parser', 'prettier/plugins/flow'])(
  'it cuts %s as acorn does',
  (name) => {
    const source = readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
    expect(expectAcornsTokens(source)).toBeGreaterThan(50_000);
  },
);

test('it cuts three.webgpu.min.js as acorn does', (context) => {
  expect(expectAcornsTokens(textOf(PUBLISHED.three, context), 'module')).toBeGreaterThan(100_000);
});
