// Tests the rule at the head of src/wasm/scanner/registers.ts for when memory is live.

import { expect, test } from 'vitest';
import { defineLexer, literals } from 'wasmlex';
import {
  type ModuleExports,
  NODE_COUNT,
  POSITION,
  REGISTER_COUNT,
} from '../../../runtime/contract/abi.js';
import { Pool } from '../../../runtime/engine/pool.js';
import type { Instance } from '../../../runtime/engine/instance.js';
import { createLexer } from '../../../runtime/lexer.js';
import { PASSING, REGISTERS_SIZE, SLOTS } from '../../../src/wasm/scanner/registers.js';
import { build, BUILDS } from '../../support/builds.js';

const isPassing = (name: string) => (PASSING as readonly string[]).includes(name);

test('no two registers have one slot or one name', () => {
  expect(new Set(SLOTS.map(([, slot]) => slot)).size).toBe(SLOTS.length);
  expect(new Set(SLOTS.map(([name]) => name)).size).toBe(SLOTS.length);
});

test('the runtime zeroes every register that lasts, and all have room', () => {
  for (const [name, slot] of SLOTS) {
    expect(slot < REGISTER_COUNT, name).toBe(!isPassing(name));
    expect(slot, name).toBeLessThan(REGISTERS_SIZE / 4);
  }
});

const spec = defineLexer({
  tokens: {
    ...literals(['if', 'else', 'while']),
    call: /[a-z]+(?= *\()/,
    name: /[a-z]+/,
    string: /"[^"]*"/,
    open: { match: '(', push: 'main' },
    close: { match: ')', pop: true },
    sign: /[+;]/,
    space: { match: / +/, skip: true },
  },
});

/** Pieces of input and the type of each; a space gives no token. */
const PHRASE = [
  ['if', 'if'],
  [' '],
  ['x', 'name'],
  ['+', 'sign'],
  ['"é€😀 and more"', 'string'],
  ['print', 'call'],
  ['  '],
  ['(', 'open'],
  ['elsewhere', 'name'],
  [')', 'close'],
  ...Array<string[][]>(12)
    .fill([[';', 'sign'], ['+', 'sign'], ['else', 'else'], [';', 'sign'], [' ']])
    .flat(),
];
const PIECES = Array<string[][]>(300).fill(PHRASE).flat();
const INPUT = PIECES.map(([text]) => text).join('');
const EXPECTED = PIECES.filter(([, type]) => type);

/** Far less than the input, and no divisor of a phrase, so that calls end inside every token. */
const STEP = 211;

function poolOf(
  module: WebAssembly.Module,
  before: (instance: Instance, limit: number) => void = () => {},
) {
  const real = new WebAssembly.Instance(module).exports as unknown as ModuleExports;
  const scan: ModuleExports['scan'] = (limit, flags, filled) => {
    before(pool.shared, limit);
    return real.scan(limit, flags, filled);
  };
  const pool: Pool = new Pool(module, { exports: { ...real, scan } });
  Object.assign(pool.manifest, { step: STEP });
  return pool;
}

test.each(BUILDS)('%s: garbage in what is dead between calls changes no token', async (way) => {
  const module = new WebAssembly.Module((await build(spec, way)) as BufferSource);
  // Another scan leaves the same tables, but other things in the arrays and the lanes' memory.
  const other = poolOf(module);
  createLexer(other).tokenize('+;'.repeat(5 * STEP));
  const { registersEnd, window, kinds, nodes, units } = other.manifest;
  const leftovers = other.shared.bytes.slice(0, window).fill(0xa5, kinds, nodes);

  let calls = 0;
  const pool = poolOf(module, ({ bytes, registers }, limit) => {
    // Addresses in the window are the likeliest to be mistaken for live values. The digits of the
    // call's number pick the garbage, so that the registers get it in many combinations.
    const garbage = [limit, 0, registers[POSITION] - 2, -1];
    calls++;
    SLOTS.filter(([name]) => isPassing(name)).forEach(([, slot], index) => {
      registers[slot] = garbage[(calls >> (2 * (index % 3))) % garbage.length];
    });
    bytes.set(leftovers.subarray(registersEnd, nodes), registersEnd);
    bytes.fill(
      0xa5,
      nodes + 4 * registers[NODE_COUNT],
      nodes + 4 * STEP + 4 * registers[NODE_COUNT],
    );
    bytes.set(leftovers.subarray(units), units);
  });

  for (const input of [INPUT, new TextEncoder().encode(INPUT)]) {
    const tokens = createLexer(pool).tokenize(input);
    expect(Array.from(tokens, ({ text, type }) => [text, type])).toEqual(EXPECTED);
  }
  expect(calls).toBeGreaterThan(INPUT.length / STEP);
});
