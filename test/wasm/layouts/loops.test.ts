// Each way to pass over a loop meets every byte, at every distance from the loop's first step.

import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { build } from '../../support/builds.js';
import { loadTiny } from '../../support/tiny.js';

const BYTES = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
const LENGTHS = [0, 1, 2, 3, 4, 16, 17, 18, 19, 20];

/** `pattern` as a RegExp finds it, with any other byte as a token of its own. */
async function expectMatchesOf(pattern: RegExp, text: string) {
  const spec = defineLexer({ encoding: 'bytes', tokens: { match: pattern, other: /[^]/ } });
  const wasm = await build(spec, 'code');
  const expected = Array.from(text.matchAll(new RegExp(`${pattern.source}|[^]`, 'g')), (match) =>
    String([match.index, match.index + match[0].length]),
  );
  for (const lexer of [loadSync(wasm), loadTiny(wasm, 37)]) {
    const { starts, ends } = lexer.tokenize(Buffer.from(text, 'latin1'));
    expect(Array.from(starts, (start, i) => String([start, ends[i]]))).toEqual(expected);
  }
}

test.each([
  /\d+/,
  /[ \t\n\r]+/,
  /\w+/,
  /[\w$]+/,
  /[\dA-Fa-f]+/,
  /[xX]+/,
  /[A-Fa-g]+/,
  /[@-Z`-z]+/,
  /[!-&A-F]+/,
  /[^A-Za-z]+/,
  /[^eE"]+/,
])('%s', async (pattern) => {
  const member = BYTES.findLast((byte) => byte < '\x80' && pattern.test(byte))!;
  const stranger = BYTES.findLast((byte) => !pattern.test(byte))!;
  const runs = LENGTHS.flatMap((length) =>
    BYTES.map((byte) => member.repeat(length) + byte + member + stranger),
  );
  await expectMatchesOf(pattern, runs.join(''));
});

test.each([
  [/"(?:[^"\\]|\\[^])*"/, '"'],
  [/\/\*[^]*?\*\//, '/*'],
])('%s is resumed after each detour', async (pattern, opening) => {
  const pieces = ['\\n', '\\"', '*', 'a', '\0', '\xe9', '"', '/'];
  const bodies = pieces.flatMap((a) => pieces.flatMap((b) => pieces.map((c) => a + b + c)));
  await expectMatchesOf(pattern, bodies.map((body) => `${opening}${body}"*/`).join(''));
});
