// The examples that Debian's flex and bison packages install. Where /usr/share/doc is stripped,
// .ci/run unpacks the packages into .cache/debian.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { compile, parseLex } from 'wasmlex';
import { beforeAll, describe, expect, test } from 'vitest';
import { isError } from '../../src/grammar/diagnostic.js';
import type { RuleTokens } from '../../src/grammar/spec.js';
import { decodeLexFile } from '../../src/lex/file/decode.js';
import { ROOT, run } from '../support/cli.js';
import { fuzz } from '../support/fuzz.js';
import { readingOf } from '../support/grammar-of.js';
import { temporaryFolder } from '../support/project.js';
import { loadWarm } from '../support/tiny.js';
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
  let files: string[];
  beforeAll(() => {
    files = packages
      .flat()
      .filter((file) => run('flex', ['--stdout', file], { cwd }).status === 0)
      .filter((file) => !/\bREJECT\b/.test(read(file)));
    expect(files.length).toBeGreaterThan(20);
  });
  const errorsOf = (file: string, ruleTokens: RuleTokens) =>
    readingOf(parseLex(read(file), { file, ruleTokens })).diagnostics.filter(isError);

  describe.each([true, 'if-needed'] as const)('with ruleTokens: %j', (ruleTokens) => {
    test('all without REJECT are read', () => {
      expect(files.flatMap((file) => errorsOf(file, ruleTokens))).toEqual([]);
    });

    // A FUZZ_SCALE of 5 or more takes all of them.
    test('a sample of them compile, and their tokens add up to the input', async () => {
      const { seed, numRuns } = fuzz(6);
      const length = Math.min(numRuns, files.length);
      const samples = fc.shuffledSubarray(files, { minLength: length, maxLength: length });
      for (const file of fc.sample(samples, { seed, numRuns: 2 })[Number(ruleTokens === true)]) {
        const { wasm } = await compile(parseLex(read(file), { file, ruleTokens }));
        const input = readFileSync(file);
        const tokens = loadWarm(wasm).tokenize(input, { keepSkipped: ruleTokens !== true });
        const total = [...tokens].reduce((sum, { start, end }) => sum + end - start, 0);
        expect(total, file).toBe(input.length);
      }
    });
  });

  test('without rule tokens, only their actions are refused', () => {
    const errors = files.flatMap((file) => errorsOf(file, false));
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(['lex-action']));
  });
});
