import { describe, expect, test } from 'vitest';
import { defineLexer, parseLex } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { cases } from './cases.js';
import { declaredCases } from './declared-cases.js';
import { ruleCases } from './rule-cases.js';
import { buildEach, BUILDS } from './support/builds.js';
import { isShortRun } from './support/fuzz.js';
import { grammarOf } from './support/grammar-of.js';
import { referenceScan, type Span } from './support/reference.js';

/** With a FUZZ_SCALE below 1, as in `npm run test:quick`, only the default layout is built. */
const WAYS = isShortRun ? (['code'] as const) : BUILDS;

describe.each([...cases, ...declaredCases, ...ruleCases])('$name', (item) => {
  const { input, tokens } = item;
  const spec = 'lex' in item ? parseLex(item.lex) : defineLexer(item.spec);
  const bytes = Buffer.from(input);
  const cut = (spans: Iterable<Span>, from: string | Buffer) =>
    Array.from(spans, ({ type, start, end }) => [type, from.slice(start, end).toString()]);

  test('in the reference scanner', () => {
    expect(cut(referenceScan(grammarOf(spec), input).tokens, input)).toEqual(tokens);
    expect(cut(referenceScan(grammarOf(spec), bytes).tokens, bytes)).toEqual(tokens);
  });

  test('in the layouts', async () => {
    for (const [index, wasm] of (await buildEach(spec, WAYS)).entries()) {
      const lexer = loadSync(wasm);
      expect.soft(cut(lexer.tokenize(input), input), WAYS[index]).toEqual(tokens);
      expect.soft(cut(lexer.tokenize(bytes), bytes), WAYS[index]).toEqual(tokens);
    }
  });
});
