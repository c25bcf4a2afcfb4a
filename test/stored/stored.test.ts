// The stored modules give the tokens, states and errors that today's do. runtime/steering.test.ts
// steers them too.

import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { type Lexer, loadSync, type State } from 'wasmlex/runtime';
import { FORMAT_VERSION } from '../../runtime/contract/abi.js';
import { fieldsOf, scanBy, thrownBy, WAY_NAMES } from '../runtime/support.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { referenceScan, spansOf } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadWarm } from '../support/tiny.js';
import { PIECES, STORED } from './modules.js';

/** Long enough for two calls and for the lanes, and for attempts to fail far ahead. */
const TEXT = `${'If café (1.5) /* 🦊 */ if x.y else 2 ?\n'.repeat(1600)}"a {b "c"} d" ${'/* '.repeat(50)}"é`;

/** Scans each part in the state that the one before left, and once more under `strict`. */
function inParts(lexer: Lexer, parts: string[], lineCount?: number) {
  let state: State | undefined;
  return parts.map((part) => {
    const tokens = lexer.tokenize(part, { state });
    const error =
      tokens.errorCount && thrownBy(() => lexer.tokenize(part, { state, strict: true }));
    state = tokens.endState;
    const lines = error && error.message.split('\n').slice(0, lineCount);
    return [Array.from(tokens, fieldsOf), state.mode, error && { ...error, lines }];
  });
}

describe.each(STORED)('%s', async (name, spec, modules) => {
  const current = (await compile(spec)).wasm;

  test.each([TEXT, Buffer.from(TEXT)])('gives the tokens of its spec (%#)', (input) => {
    const expected = referenceScan(grammarOf(spec), input).tokens;
    for (const wasm of modules) {
      const lexer = loadWarm(wasm);
      for (const way of WAY_NAMES)
        expectSameTokens(spansOf(scanBy(way, lexer, input)), expected, way);
    }
  });

  test('gives the states and errors of a new module', () => {
    const [judge, ...lexers] = [current, ...modules].map((wasm) => loadSync(wasm));
    const part = fc.array(fc.constantFrom(...PIECES), { maxLength: 20 }).map((it) => it.join(''));
    const property = fc.property(fc.array(part), (parts) => {
      // Before format 3, a module can't tell where an attempt failed, which takes three more lines.
      const expected = inParts(judge, parts, Number(name[0]) < 3 ? 3 : undefined);
      for (const lexer of lexers) expect(inParts(lexer, parts)).toEqual(expected);
    });
    fc.assert(property, fuzz(200));
  });
});

test('a module of format 1 keeps a deep stack, and refuses one past the limit', async () => {
  const [, spec, [wasm]] = STORED[0];
  const [old, judge] = [wasm, (await compile(spec)).wasm].map((it) => loadSync(it));
  const parts = ['"{'.repeat(50_000), '}"'.repeat(49_999), '}', '" a'];
  expectSameTokens(inParts(old, parts).flat(2), inParts(judge, parts).flat(2));
  const refusal = (lexer: Lexer) => thrownBy(() => lexer.tokenize('"{'.repeat(2 ** 21))).message;
  expect(refusal(old)).toMatch(/depth of the mode stack/);
  expect(refusal(judge)).toBe(refusal(old));
});

test('the current format version has its folder', () => {
  expect(existsSync(new URL(String(FORMAT_VERSION), import.meta.url))).toBe(true);
});
