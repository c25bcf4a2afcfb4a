// Tests the lifetimes that the plan declares, by filling all that is dead with garbage.

import { afterEach, expect, test, vi } from 'vitest';
import { defineLexer, fallback, literals } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { REGISTER_COUNT } from '../../../runtime/contract/abi.js';
import { MemoryPlanner } from '../../../src/plan/memory.js';
import type { Plan } from '../../../src/plan/plan.js';
import { buildEdited, BUILDS, tinyLanes } from '../../support/builds.js';
import { expectSameTokens } from '../../support/same-tokens.js';

afterEach(() => vi.restoreAllMocks());

test('a register for which there is no room is refused', () => {
  const memory = new MemoryPlanner(0);
  memory.declare('runtime', { last: { lifetime: 'scan', index: REGISTER_COUNT - 2, holds: '' } });
  memory.declare('first', { fits: { lifetime: 'scan', holds: '' } });
  expect(() => memory.declare('second', { extra: { lifetime: 'scan', holds: '' } })).toThrow(
    'The register extra of second has no room',
  );
  memory.region('third', 'array', { size: 4, lifetime: 'call', holds: '' });
  expect(() => memory.declare('late', { word: { lifetime: 'attempt', holds: '' } })).toThrow();
});

const spec = defineLexer({
  tokens: {
    ...literals(['if', 'else', 'while']),
    call: /\p{L}+(?= *\()/u,
    name: /\p{L}+/u,
    string: /"[^"]*"/,
    comment: { match: '/*', until: '*/' },
    long: { match: /\[(=*)\[/, until: /\](=*)\]/ },
    open: { match: '(', push: 'main' },
    close: { match: ')', pop: true },
    quote: { match: '`', push: 'raw' },
    pair: { match: /@(\w+)=(.*?)\b;/, split: ['key', 'value'] },
    version: { match: /#(\d+)\.(\d+)/, split: ['major', 'minor'] },
    here: { match: /<<(\w+)/, push: 'body', remember: true, pushAfter: 'sign' },
    sign: /[+;]/,
    newline: '\n',
    space: { match: / +/, skip: true },
  },
  modes: {
    raw: { quote: { match: '`', pop: true }, text: { match: fallback } },
    body: { end: { match: /:(\w+):/, recall: true, pop: true }, text: { match: fallback } },
  },
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
});

/** Pieces of input and the type of each; a space gives no token. */
const PHRASE = [
  ['if', 'if'],
  [' '],
  ['été語', 'name'],
  ['+', 'sign'],
  ['"é€😀 and more"', 'string'],
  ['\n', 'newline'],
  ['    '],
  ['', 'indent'],
  ['print', 'call'],
  [' '.repeat(40)],
  ['(', 'open'],
  ['elsewhere', 'name'],
  ['/* é * / **/', 'comment'],
  ['[==[ ]=] é ]==]', 'long'],
  [')', 'close'],
  ['\n', 'newline'],
  ['', 'dedent'],
  ['`', 'quote'],
  ['raw (é) text', 'text'],
  ['`', 'quote'],
  ['@', 'pair'],
  ['size', 'key'],
  ['=', 'pair'],
  ['é ;and more', 'value'],
  [';', 'pair'],
  ['#', 'version'],
  ['10', 'major'],
  ['.', 'version'],
  ['20', 'minor'],
  ['<<END', 'here'],
  ['+', 'sign'],
  [':ENDS: é', 'text'],
  [':END:', 'end'],
  ...Array<string[][]>(12)
    .fill([[';', 'sign'], ['+', 'sign'], ['else', 'else'], [';', 'sign'], [' ']])
    .flat(),
];
const PIECES = Array<string[][]>(300).fill(PHRASE).flat();
const INPUT = PIECES.map(([text]) => text).join('');
const EXPECTED = PIECES.filter(([, type]) => type);

/** Far less than the input, and no divisor of a phrase, so that calls end inside every token. */
const STEP = 211;

/** Overwrites all that the plan says is dead between two calls. */
function scramble({ memory, scanner }: Plan, buffer: ArrayBuffer, limit: number, call: number) {
  const [bytes, words] = [new Uint8Array(buffer), new Int32Array(buffer)];
  const read = (name: keyof typeof scanner.registers) => words[scanner.registers[name] / 4];
  const dead = read('suspended') ? ['call'] : ['call', 'attempt'];
  // Addresses in the window are the likeliest to be mistaken for live values. The digits of the
  // call's number pick the garbage, so that the registers get it in many combinations.
  const garbage = [limit, 0, read('position') - 2, -1];
  memory.registers
    .filter(({ lifetime }) => dead.includes(lifetime))
    .forEach(({ address }, index) => {
      words[address / 4] = garbage[(call >> (2 * (index % 3))) % garbage.length];
    });
  for (const { address, size, lifetime } of memory.regions) {
    if (lifetime === 'call') bytes.fill(call, address, address + Math.min(size, 16 * STEP));
  }
  const freeNodes = scanner.arrays.nodes + 4 * read('nodeCount');
  bytes.fill(0xa5, freeNodes, freeNodes + 4 * STEP);
}

test.each(BUILDS)('%s: garbage in what is dead between calls changes no token', async (way) => {
  let plan: Plan;
  const layout = way === 'tiny lanes' ? 'lanes' : way;
  const wasm = await buildEdited(spec, { layout }, (planned) => {
    const { scanner, stopMap, lanes } = planned;
    return (plan = {
      ...planned,
      scanner: { ...scanner, step: STEP, capacity: 16 * STEP },
      stopMap: stopMap && { ...stopMap, minLength: 0 },
      lanes: lanes && way === 'tiny lanes' ? tinyLanes(lanes) : lanes,
    });
  });

  let calls = 0;
  const { Instance } = WebAssembly;
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(function (module) {
    const real = new Instance(module).exports;
    const scan = (limit: number, ...others: number[]) => {
      scramble(plan, real.memory.buffer, limit, ++calls);
      return real.scan(limit, ...others);
    };
    return { exports: { ...real, scan } };
  });

  for (const input of [INPUT, new TextEncoder().encode(INPUT)]) {
    const tokens = loadSync(wasm).tokenize(input);
    expectSameTokens(
      Array.from(tokens, ({ text, type }) => [text, type]),
      EXPECTED,
    );
  }
  expect(calls).toBeGreaterThan(INPUT.length / STEP);
});
