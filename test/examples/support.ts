// What the tests of the examples share. Each compares an example with a judge: a tokenizer or parser
// of the same language that owes nothing to this project.

import fc from 'fast-check';
import { expect, type TestContext } from 'vitest';
import { compile, type Spec } from 'wasmlex';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import type { Input } from '../../bench/inputs/published.js';

/** A token, with its type in the judge's words. */
export type Span = readonly [type: string, start: number, end: number];

/** Compiles an example, which must give no warning. */
export async function lexerOf(spec: Spec): Promise<Lexer> {
  const { wasm, diagnostics } = await compile(spec);
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  return loadSync(wasm);
}

/** Fails at the first token that differs, and shows the text around it. */
export function expectSpans(source: string, found: Span[], expected: Span[]): void {
  for (let i = 0; i < Math.max(found.length, expected.length); i++) {
    if (expected[i]?.every((field, place) => field === found[i]?.[place])) continue;
    const [, start] = expected[i] ?? found[i];
    const around = JSON.stringify(source.slice(Math.max(0, start - 40), start + 40));
    expect(found[i], `token ${i}, in ${around}`).toEqual(expected[i]);
  }
}

/** Random texts, each a row of these pieces. */
export function mixtures(pieces: readonly string[]): fc.Arbitrary<string> {
  return fc.string({ unit: fc.constantFrom(...pieces), maxLength: 16, size: 'max' });
}

/** The text of a published file. If npm can't fetch it, the test is skipped, or fails under CI. */
export function textOf(input: Input, { skip }: TestContext): string {
  try {
    return new TextDecoder().decode(input.read());
  } catch (error) {
    if (process.env.CI) throw error;
    return skip(`npm could not fetch it: ${error}`);
  }
}
