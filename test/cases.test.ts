import { describe, expect, test } from 'vitest';
import { compile, defineLexer, parseLex } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { LAYOUTS } from '../src/wasm/layouts.js';
import { cases } from './cases.js';
import { grammarOf } from './support/grammar-of.js';
import { referenceScan, type Span } from './support/reference.js';

describe.each(cases)('$name', (item) => {
  const { input, tokens } = item;
  const spec = 'lex' in item ? parseLex(item.lex) : defineLexer(item.spec);
  const bytes = Buffer.from(input);
  const cut = (spans: Iterable<Span>, from: string | Buffer) =>
    Array.from(spans, ({ type, start, end }) => [type, from.slice(start, end).toString()]);

  test('in the reference scanner', () => {
    expect(cut(referenceScan(grammarOf(spec), input).tokens, input)).toEqual(tokens);
    expect(cut(referenceScan(grammarOf(spec), bytes).tokens, bytes)).toEqual(tokens);
  });

  test.each(LAYOUTS)('in the layout %s', async (layout) => {
    const lexer = loadSync((await compile(spec, { layout })).wasm);
    expect(cut(lexer.tokenize(input), input)).toEqual(tokens);
    expect(cut(lexer.tokenize(bytes), bytes)).toEqual(tokens);
  });
});
