// The examples that Debian's flex and bison packages install. Where /usr/share/doc is stripped,
// .ci/run unpacks the packages into .cache/debian.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, parseLex } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { describe, expect, test } from 'vitest';
import { isError } from '../../src/grammar/diagnostic.js';
import { decodeLexFile } from '../../src/lex/file/decode.js';
import { ROOT, run } from '../support/cli.js';
import { readingOf } from '../support/grammar-of.js';
import { temporaryFolder } from '../support/project.js';
import { needs } from '../support/tools.js';

function examplesOf(name: string): string[] {
  const folders = ['/', join(ROOT, '.cache/debian')]
    .map((root) => join(root, 'usr/share/doc', name, 'examples'))
    .filter(existsSync);
  const found = folders.map((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(l|ll|lex)$/.test(file))
      .map((file) => join(folder, file)),
  );
  return found.find((files) => files.length > 0) ?? [];
}

const packages = [examplesOf('flex'), examplesOf('bison')];
const installed = packages.every((files) => files.length > 0);
const read = (file: string) => decodeLexFile(readFileSync(file));

describe.runIf(needs('flex') && (installed || process.env.CI))("Debian's examples", () => {
  const cwd = temporaryFolder();
  const accepted = () =>
    packages
      .flat()
      .filter((file) => run('flex', ['--stdout', file], { cwd }).status === 0)
      .filter((file) => !/\bREJECT\b/.test(read(file)));

  test.each([true, 'if-needed'] as const)(
    'all without REJECT compile with ruleTokens: %j',
    async (ruleTokens) => {
      const files = accepted();
      expect(files.length).toBeGreaterThan(20);
      for (const file of files) {
        const { wasm } = await compile(parseLex(read(file), { file, ruleTokens }));
        // The tokens, with those that are skipped, add up to any input.
        const input = readFileSync(file);
        const tokens = Array.from(
          loadSync(wasm).tokenize(input, { keepSkipped: ruleTokens !== true }),
          ({ start, end }) => end - start,
        );
        expect(
          tokens.reduce((sum, length) => sum + length),
          file,
        ).toBe(input.length);
      }
    },
  );

  test('without rule tokens, only their actions are refused', () => {
    const errors = accepted().flatMap((file) =>
      readingOf(parseLex(read(file), { file })).diagnostics.filter(isError),
    );
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(['lex-action']));
  });
});
