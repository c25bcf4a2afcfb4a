// What the tests of the examples share. Each compares an example with a judge: a tokenizer or parser
// of the same language that owes nothing to this project.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, type TestContext } from 'vitest';
import { compile, type Spec } from 'wasmlex';
import type { Lexer } from 'wasmlex/runtime';
import type { Input } from '../../bench/inputs/published.js';
import { fuzz } from '../support/fuzz.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadWarm } from '../support/tiny.js';

/** A token, with its type in the judge's words. */
export type Span = readonly [type: string, start: number, end: number];

/** Compiles an example, which must give no warning. */
export async function lexerOf(spec: Spec): Promise<Lexer> {
  const { wasm, diagnostics } = await compile(spec);
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  return loadWarm(wasm);
}

/** Fails at the first token that differs, and shows the text around it. */
export function expectSpans(source: string | Buffer, found: Span[], expected: Span[]): void {
  expectSameTokens(found, expected, (index) => {
    const [, start] = expected[index] ?? found[index];
    return `in ${JSON.stringify(source.slice(Math.max(0, start - 40), start + 40).toString())}`;
  });
}

/**
 * Compares an example with a judge that is a program. That reads sources which each end in a NUL, and
 * prints a line of JSON for each: its spans, with offsets in bytes, or null if it finds an error.
 * Returns the number of sources without an error, which are the ones compared.
 */
export function expectSpansOfProgram(
  program: string,
  sources: readonly string[],
  spansByExample: (source: Buffer) => Span[],
): number {
  const input = sources.map((source) => `${source}\0`).join('');
  const lines = execFileSync(program, { input, maxBuffer: Infinity }).toString().split('\n');
  let compared = 0;
  sources.forEach((text, index) => {
    const [source, expected] = [Buffer.from(text), JSON.parse(lines[index])];
    if (expected === null) return;
    expectSpans(source, spansByExample(source), expected);
    compared++;
  });
  return compared;
}

/** The texts of a twentieth of the files under a folder, or with FUZZ_SCALE=20 of them all. */
export function sampleOfFiles(folder: string, extension: string): string[] {
  const step = Math.ceil(20 / fuzz(1).numRuns);
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(extension))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .filter((_, index) => index % step === 0)
    .map((file) => readFileSync(file, 'utf8'))
    .filter((text) => !text.includes('\0'));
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
