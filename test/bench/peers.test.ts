import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { afterAll, describe, expect, it } from 'vitest';
import { apart } from '../../bench/competitors/apart.js';
import { checkTokens, hold, throughBatches } from '../../bench/harness/contest.js';
import { buildPeer, FLEX, nativePeer, RE2C, RE2C_WASM } from '../../bench/peers/compiled.js';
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
      cursor: await apart('cursor', json, '[1]', 10),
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
