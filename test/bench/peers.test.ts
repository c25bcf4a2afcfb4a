import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { afterAll, describe, expect, it } from 'vitest';
import { apart } from '../../bench/competitors/apart.js';
import { CALLER_LOOPS } from '../../bench/competitors/caller-loops.js';
import { checkTokens, hold, throughBatches } from '../../bench/harness/contest.js';
import { html, stackedJavaScript, words } from '../../bench/inputs/languages.js';
import { withTwinMode } from '../../bench/inputs/specs.js';
import { buildPeer, FLEX, nativePeer, RE2C, RE2C_WASM } from '../../bench/peers/compiled.js';
import { utf8Sequences } from '../../bench/peers/utf8.js';
import { wasmPeer } from '../../bench/peers/wasm.js';
import c from '../../examples/c.js';
import json from '../../examples/json.js';
import { grammarOf } from '../support/grammar-of.js';
import { needs } from '../support/tools.js';

const C_TEXT = String.raw`#define JOIN(a, b) a ## b \
  /* é ** / **/ // to the end: ✓
static const double doubled = 0x1p-3 + .5e+10f, *p;
int main(int n, ...) {
  do p->x <<= n-- >= 1 ? L"wide \"é\"" : u8"" '\'' L'x'; while (a..b);
  return sizeof iffy @ é 😀 "open
} /* never closed`;

const JSON_TEXT = String.raw`{"é😀\n\u00e9": [0, -1.5e+3, 01, 2., true, false, null], "bad\q": nul é}`;

const folder = mkdtempSync(join(tmpdir(), 'wasmlex-'));
afterAll(() => rmSync(folder, { recursive: true }));

const list = (batches) =>
  [...batches].flatMap(({ length, kinds, starts, ends }) =>
    Array.from({ length }, (_, i) => [kinds[i], starts[i], ends[i]]),
  );

describe.each([
  ['C', c, C_TEXT],
  ['JSON', json, JSON_TEXT],
])('the %s lexer', async (name, spec, text) => {
  const lexer = loadSync((await compile(spec)).wasm);
  const grammar = grammarOf(spec);
  const bytes = Buffer.from(text);
  const file = join(folder, name);
  writeFileSync(file, bytes);

  const expectSameTokens = (peer) => {
    const ours = list([lexer.tokenize(peer.input ?? bytes)]);
    expect(ours.length).toBeGreaterThan(20);
    expect(ours).toEqual(list(peer.tokens()));
  };

  it.runIf(needs(...RE2C.needs))('gives the tokens of re2c', () => {
    expectSameTokens(nativePeer(buildPeer(RE2C, grammar), file));
  });

  it.runIf(needs(...RE2C_WASM.needs))('gives the tokens of re2c in wasm', () => {
    const module = new WebAssembly.Module(readFileSync(buildPeer(RE2C_WASM, grammar)));
    expectSameTokens(wasmPeer(module, bytes));
  });

  it.runIf(needs(...FLEX.needs))('gives the tokens of flex', () => {
    expectSameTokens(nativePeer(buildPeer(FLEX, grammar), file));
  });

  it.each(['moo', 'chevrotain'])('gives the tokens of %s', async (peer) => {
    expectSameTokens(await apart(peer, spec, text));
  });
});

const JAVASCRIPT_TEXT =
  'if (a) return /[/]+\\//g.test(é𐐀) / 2; // ✓\u2028this /= x++ / 1e3\u00a0/* * */\n' +
  '`a$ ${{ b: `${c / d}` }.b}\\`` } } typeof /x/ ✓ "é" #p';

const HTML_TEXT = `<!DOCTYPE html><!-- a - b --><p class="é &amp; & >" id='x' hidden>1 < 2 &#x41; é</p><br/>`;

const WORDS_TEXT = 'Příliš žluťoučký 12×ö÷ø, «привет» 日本語、한국어。𐐀𐐁😀a ª\u0301 \u07ff\u0800';

// gcc takes many seconds to optimise a DFA of all Unicode names.
const UNOPTIMISED = {
  ...RE2C,
  steps: RE2C.steps.map((step) => step.map((word) => (word === '-O3' ? '-O0' : word))),
};

it.runIf(needs(...RE2C.needs)).each([
  ['JavaScript', stackedJavaScript, JAVASCRIPT_TEXT],
  ['HTML', html, HTML_TEXT],
  ['words', words, WORDS_TEXT],
])('the %s lexer gives the tokens of re2c', { timeout: 60_000 }, async (name, spec, text) => {
  const file = join(folder, name);
  writeFileSync(file, text);
  const ours = list([loadSync((await compile(spec)).wasm).tokenize(Buffer.from(text))]);
  expect(ours.length).toBeGreaterThan(15);
  expect(ours).toEqual(list(nativePeer(buildPeer(UNOPTIMISED, grammarOf(spec)), file).tokens()));
});

it.each([
  [0x70, 0x90],
  [0xe0, 0x17f],
  [0x7c1, 0x2041],
  [0xffc1, 0x10041],
  [0x3efff, 0x41000],
])('spells the characters %i to %i in UTF-8, and no others', (first, last) => {
  const range = ([low, high]) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
  const spellings = (ranges) =>
    ranges.reduce(
      (all, next) => all.flatMap((it) => range(next).map((byte) => [...it, byte])),
      [[]],
    );
  expect(utf8Sequences([[first, last]]).flatMap(spellings)).toEqual(
    range([first, last]).map((code) => [...Buffer.from(String.fromCodePoint(code))]),
  );
});

describe.each([false, true])('a caller, with asBytes %s', async (asBytes) => {
  const spec = withTwinMode(c);
  // This is longer than one chunk of a stream.
  const text = `${C_TEXT} */\n`.repeat(300);
  const judge = loadSync((await compile(spec)).wasm);
  const expected = list([judge.tokenize(asBytes ? Buffer.from(text) : text)]);

  it.each(Object.keys(CALLER_LOOPS))('%s finds the tokens of tokenize', async (loop) => {
    const { tokens } = await apart(loop, spec, text, { asBytes });
    expect(Array.from(tokens(), (batch) => list([batch])).flat()).toEqual(expected);
  });
});

describe('a loop in a process of its own', async () => {
  const judge = loadSync((await compile(json)).wasm);
  const race = (entrants) =>
    hold([{ name: 'list', bytes: Buffer.from('[1]'), judge, entrants }], {
      warmUp: 0,
      rounds: 2,
      turn: 0,
    });

  it('takes its turns', async () => {
    const { list } = await race({
      moo: await apart('moo', json, '[1]'),
      cursor: await apart('cursor', json, '[1]', { passes: 10 }),
    });
    expect(Object.keys(list)).toEqual(['moo', 'cursor']);
    for (const speed of Object.values(list)) expect(speed).toBeGreaterThan(0);
  });

  it('stops the race if it fails', async () => {
    // These rules have no second mode to steer to.
    const { timer, retire } = await apart('steeredCursor', json, '[1]');
    await expect(race({ lost: { timer, retire } })).rejects.toThrow(/^steeredCursor failed.*twin/s);
  });
});

it('refuses to time a scanner whose tokens are wrong', async () => {
  const judge = loadSync((await compile(json)).wasm);
  const entrants = { sloppy: throughBatches(judge, Buffer.from('[12]')) };
  expect(() => checkTokens({ name: 'list', bytes: Buffer.from('[1]'), judge, entrants })).toThrow(
    /^sloppy disagrees on list: token 2 /,
  );
});
