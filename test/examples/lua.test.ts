import fc from 'fast-check';
import luaparse from 'luaparse';
import { expect, test } from 'vitest';
import lua from '../../examples/lua.js';
import { fuzz } from '../support/fuzz.js';
import { expectSpans, lexerOf, mixtures, type Span } from './support.js';

const lexer = await lexerOf(lua);

// The package's declarations leave out its token types.
const { tokenTypes } = luaparse as unknown as { tokenTypes: Record<string, number> };

/** The types that are compared. luaparse and the example group the others differently. */
const TYPES = new Map([
  [tokenTypes.Identifier, 'name'],
  [tokenTypes.NumericLiteral, 'number'],
  [tokenTypes.StringLiteral, 'string'],
]);
const COMPARED = new Set([...TYPES.values(), 'error']);

function spansByLuaparse(source: string): Span[] {
  const spans: Span[] = [];
  const parser = luaparse.parse(source, { wait: true, luaVersion: '5.3' });
  for (let token = parser.lex(); token.type !== tokenTypes.EOF; token = parser.lex()) {
    spans.push([TYPES.get(token.type) ?? 'other', ...token.range]);
  }
  return spans;
}

function spansByExample(source: string): Span[] {
  return Array.from(lexer.tokenize(source), ({ type, start, end }) => [
    COMPARED.has(type) ? type : 'other',
    start,
    end,
  ]);
}

test.each([
  'a = [==[ ]] ]=] ]===] ]==] .. [[\n]] .. b[c[1]]',
  '--[=[ a ]]\n b ]=] c --[= d\n e --[[]] f -- [[ g\n h',
  '"a\\z \n  b\\\r\nc\\"" .. \'\\\'\' goto d ::d:: ... // ~= >> #e',
  '3 + 3. + .5e-3 + 0xA.8p1 + 0Xff + 1E5',
])('it cuts %j as luaparse does', (source) => {
  expectSpans(source, spansByExample(source), spansByLuaparse(source));
});

test('a long bracket that is never closed is one error', () => {
  expect(spansByExample('a [=[ b ]] c')).toEqual([
    ['name', 0, 1],
    ['error', 2, 12],
  ]);
});

test('it cuts any text that luaparse accepts as luaparse does', () => {
  const pieces = [
    ...'[]=-"\' \n.:<~/a',
    ...['[[', ']]', '[=[', ']=]', '[==[', ']==]', '--', '"\\z\n"', '\\"', ' 1.e1 ', 'end'],
  ];
  const property = fc.property(mixtures(pieces), (source) => {
    let expected: Span[] = [];
    try {
      expected = spansByLuaparse(source);
    } catch {
      fc.pre(false);
    }
    expectSpans(source, spansByExample(source), expected);
  });
  fc.assert(property, fuzz(3000));
});
