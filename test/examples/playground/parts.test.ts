// The parts of the playground that need no browser.

import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as wasmlex from 'wasmlex';
import { hintForPage } from '../../../examples/playground/page/hints.js';
import { decodeLink, encodeLink } from '../../../examples/playground/work/link.js';
import { SAMPLES } from '../../../examples/playground/work/samples.js';
import { isLexFile } from '../../../examples/playground/work/work.js';
import { specOfOutcome, toRunnable } from '../../../examples/playground/workers/script.js';
import { SOURCE } from '../../../src/grammar/spec.js';
import { takeSnapshot } from '../../../src/node/snapshot.js';
import { analyse } from '../../../src/pipeline.js';
import { specWith } from './specs.js';

/** Takes a spec the way that the page does, but runs its code here. */
async function diagnosticsOf(text: string): Promise<wasmlex.Diagnostic[]> {
  const run = () => {
    const exports: { default?: wasmlex.Spec } = {};
    new Function('require', 'exports', toRunnable(text))(() => wasmlex, exports);
    return specOfOutcome(text, {
      source: exports.default ? takeSnapshot(exports.default[SOURCE]) : null,
    });
  };
  try {
    const { diagnostics } = await analyse(isLexFile(text) ? wasmlex.parseLex(text) : run());
    return diagnostics.filter(({ severity }) => severity !== 'note');
  } catch (error) {
    if (error instanceof wasmlex.CompileError) return error.diagnostics;
    throw error;
  }
}

test.each(['  export default spec;', 'export { spec as default };'])(
  'a script with a line that begins with %% is no Lex file: %s',
  (last) => expect(isLexFile(`const signs = \`\n%\n\`;\n${last}`)).toBe(false),
);

test.each(SAMPLES)('the sample $name has no error or warning', async ({ spec }) => {
  expect(await diagnosticsOf(spec)).toEqual([]);
});

test.each([
  ['a syntax error', specWith('a: /a/ b: /b/'), 'spec-failed', 3, 8],
  ['a bad RegExp', specWith('a: /a/, b: /(b/'), 'spec-failed', 3, 12],
  ['a fault inside a RegExp', specWith('a: /a(?<=aa)/ satisfies RegExp'), 'lookbehind', 3, 6],
  ['a rule that never wins', specWith("a: /a+/, b: 'a'"), expect.any(String), 3, 10],
  ['a fault after an enum', specWith('a: [A.a, 1]', "enum A { a = 'a' }"), 'wrong-type', 3, 10],
  ['no default export', 'export const a = 1;', 'no-spec', undefined, undefined],
])('%s has its place', async (_, spec, code, line, column) => {
  const [{ location, ...diagnostic }] = await diagnosticsOf(spec);
  expect([diagnostic.code, location?.line, location?.column]).toEqual([code, line, column]);
});

test.each([
  ['an action in C', '%%\na { if (x) return A; else return B; }\n'],
  ['a long repeat', specWith('a: /a{99999}/')],
  ['deep groups', specWith(`a: /${'('.repeat(300)}a${')'.repeat(300)}/`)],
  ['very deep groups', specWith(`a: /${'(?:'.repeat(1500)}a${')'.repeat(1500)}/`)],
])('the hint for %s names no flag or option', async (_, spec) => {
  const [{ hint }] = await diagnosticsOf(spec);
  expect(hint).toContain('--');
  expect(hintForPage(hint!)).not.toMatch(/--|limits:|ruleTokens/);
});

describe('a link', () => {
  const linkOf = (value: unknown) => deflateSync(JSON.stringify(value)).toString('base64url');
  const work = { spec: '%%\né ;', input: '\ud800\0😀', ruleTokens: 'if-needed' } as const;

  test('is deflated JSON in base64url, and keeps any text', async () => {
    expect(await decodeLink(linkOf(work))).toEqual(work);
    expect(await decodeLink((await encodeLink(work))!)).toEqual(work);
  });

  test('is refused if it is damaged, holds something else or holds too much', async () => {
    const huge = { ...work, input: 'a'.repeat(17_000_000) };
    for (const link of [
      '',
      '*',
      linkOf(work).slice(0, -4),
      linkOf(null),
      linkOf({ ...work, spec: 1 }),
      linkOf(huge),
    ]) {
      expect(await decodeLink(link)).toBeUndefined();
    }
    expect(await encodeLink(huge)).toBeUndefined();
  });
});
