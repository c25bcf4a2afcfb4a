import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, defineLexer, type Spec } from 'wasmlex';
import c from '../../examples/c.js';
import css from '../../examples/css.js';
import json from '../../examples/json.js';
import sql, { keywords, rules } from '../../examples/sql.js';
import { LAYOUTS } from '../../src/plan/layout-names.js';
import { fuzz } from '../support/fuzz.js';
import { loadWarm } from '../support/tiny.js';

const raw = String.raw;

/** A token is `type=text`, or its text alone where that is its type. */
const SAMPLES: { name: string; spec: Spec; input: string; tokens: string[] }[] = [
  {
    name: 'JSON',
    spec: json,
    input: raw`{"a\"\u00e9": [-1.5e+3, true, 01, nul]}`,
    // prettier-ignore
    tokens: ['{', raw`string="a\"\u00e9"`, ':', '[', 'number=-1.5e+3', ',', 'true', ',', 'number=0', 'number=1', ',', 'error=n', 'error=u', 'error=l', ']', '}'],
  },
  {
    name: 'C',
    spec: c,
    input: `#define A \\\n 0x1p-3f /* * */ int integer>>=L'\\''..u8"a\\"b" // c`,
    // prettier-ignore
    tokens: ['#', 'identifier=define', 'identifier=A', 'number=0x1p-3f', 'int', 'identifier=integer', '>>=', raw`character=L'\''`, '.', '.', raw`string=u8"a\"b"`],
  },
  {
    name: 'CSS',
    spec: css,
    input: raw`@media .\31 0é>#f0f{--x:URL( a.png )url("b")/**/-1.5em,1e3,50%}`,
    // prettier-ignore
    tokens: ['atKeyword=@media', 'space= ', 'delim=.', raw`ident=\31 0é`, 'delim=>', 'hash=#f0f', '{', 'ident=--x', ':', 'url=URL( a.png )', 'function=url(', 'string="b"', ')', 'dimension=-1.5em', ',', 'number=1e3', ',', 'percentage=50%', '}'],
  },
  {
    name: 'SQL',
    spec: sql,
    input: `Select selected, "a""b" FROM t -- c\nwhere x<>'it''s'||x'0F' and .5e1=?1;`,
    // prettier-ignore
    tokens: ['SELECT=Select', 'identifier=selected', ',', 'quotedIdentifier="a""b"', 'FROM', 'identifier=t', 'WHERE=where', 'identifier=x', 'operator=<>', "string='it''s'", 'operator=||', "blob=x'0F'", 'AND=and', 'number=.5e1', 'operator==', 'parameter=?1', ';'],
  },
];

describe.each(SAMPLES)('the $name example', ({ spec, input, tokens }) => {
  test.each(LAYOUTS)('gives its tokens and no warning, in the layout %s', async (layout) => {
    const { wasm, diagnostics } = await compile(spec, { layout });
    expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
    const found = [...loadWarm(wasm).tokenize(input)];
    expect(found.map(({ type, text }) => (type === text ? text : `${type}=${text}`))).toEqual(
      tokens,
    );
  });
});

test('the JSON example takes all that JSON.stringify writes', async () => {
  const lexer = loadWarm((await compile(json)).wasm);
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
    const tokens = lexer.tokenize(JSON.stringify(value, null, 2), { strict: true });
    expect(Array.from(tokens, ({ text }) => text).join('')).toBe(JSON.stringify(value));
  });
  fc.assert(property, fuzz(100));
});

test('the SQL example knows over 400 keywords in any case, which are otherwise identifiers', async () => {
  const typesOf = async (spec: Spec, words: string[]) =>
    Array.from(loadWarm((await compile(spec)).wasm).tokenize(words.join(' ')), ({ type }) => type);
  const mixed = keywords.map((word) =>
    word.replace(/.(?=(..)*$)/g, (letter) => letter.toLowerCase()),
  );
  const longer = mixed.map((word) => `${word}_`);
  const identifiers = keywords.map(() => 'identifier');
  expect(new Set(keywords).size).toBeGreaterThan(400);
  expect(await typesOf(sql, [...mixed, ...longer])).toEqual([...keywords, ...identifiers]);
  expect(await typesOf(defineLexer({ tokens: rules }), mixed)).toEqual(identifiers);
});
