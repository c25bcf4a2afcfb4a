import { tokenize, TokenType } from '@csstools/css-tokenizer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PUBLISHED } from '../../bench/inputs/published.js';
import css from '../../examples/css.js';
import { fuzz } from '../support/fuzz.js';
import { expectSpans, lexerOf, mixtures, type Span, textOf } from './support.js';

const lexer = await lexerOf(css);

/** The types that the example does not name as the standard does. */
const NAMES: Record<string, string> = {
  space: TokenType.Whitespace,
  comment: TokenType.Comment,
  atKeyword: TokenType.AtKeyword,
  badString: TokenType.BadString,
  badUrl: TokenType.BadURL,
  ':': TokenType.Colon,
  ';': TokenType.Semicolon,
  ',': TokenType.Comma,
  '<!--': TokenType.CDO,
  '-->': TokenType.CDC,
};

/** Returns the number of tokens. */
function expectCsstoolsTokens(source: string): number {
  // The standard replaces each NUL before it tokenizes, and csstools leaves that to its caller.
  const expected = tokenize({ css: source.replaceAll('\0', '\ufffd') })
    .filter(([type]) => type !== TokenType.EOF)
    .map(([type, text, start]): Span => [type, start, start + text.length]);
  const found = Array.from(
    lexer.tokenize(source, { keepSkipped: true }),
    ({ type, start, end }): Span => [NAMES[type] ?? `${type}-token`, start, end],
  );
  expectSpans(source, found, expected);
  return found.length;
}

test.each([
  `"a\nb 'c\\\r\nd\\41\ne'`,
  'url(a b) url(a"b\\)c) url(a\\\nb) url(\x01) url( "a" ) url()',
  'u\\72 l(a) \\55\\r\\00006C(a b)',
  '\\\n a\\\n #\\\n @\\\n 1\\\n \0',
  ...['/* a *', '"a', "'a\\", 'url(', 'url(a ', 'url(a\\', 'url(a b\\', 'a\\', '\\', '1\\'],
])('it recovers from %j as the tokenizer of csstools does', (source) => {
  expectCsstoolsTokens(source);
});

test('it cuts any text as the tokenizer of csstools does', () => {
  const pieces = [
    ...'"\'\\\\() \t\n\r\f\0\x7f-+.%#@e1aé🦊{}[]:;,<>!/*',
    ...['url(', 'URL(', 'u\\72', 'l(', '\\41', '\\00000a', '\r\n', '/*', '*/', '<!--', '-->'],
  ];
  const property = fc.property(mixtures(pieces), (source) => void expectCsstoolsTokens(source));
  fc.assert(property, fuzz(5000));
});

test('it cuts bulma.css as the tokenizer of csstools does', (context) => {
  expect(expectCsstoolsTokens(textOf(PUBLISHED.bulma, context))).toBeGreaterThan(100_000);
});
