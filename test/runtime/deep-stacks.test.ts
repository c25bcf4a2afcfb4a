// A mode stack that is far deeper than the module holds at a time. The expected modes come from an
// array that is pushed and popped alongside.

import { describe, expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { BUILDS } from '../support/builds.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { inEveryLayout, scanBy, WAY_NAMES } from './support.js';

/** Each mode gives `.` a type of its own name. */
const rulesOf = (mode: string) => ({
  [mode]: '.',
  round: { match: '(', push: 'inRound' },
  square: { match: '[', push: 'inSquare' },
  close: { match: ')', pop: true },
});
const spec = defineLexer({
  tokens: rulesOf('main'),
  modes: { inRound: rulesOf('inRound'), inSquare: rulesOf('inSquare') },
});

/** Climbs to about 90,000, falls and climbs again, and ends with pops to spare. */
function walk(): string {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const phase = (length: number, pushes: number) =>
    Array.from({ length }, () => (random() < pushes ? '(['[Number(random() < 0.5)] : ')'))
      .map((it) => (random() < 0.2 ? `${it}.` : it))
      .join('');
  return phase(110_000, 0.9) + phase(40_000, 0.1) + phase(30_000, 0.5) + phase(80_000, 0);
}

const INPUT = walk();
const MODES: string[] = [];
const stack = ['main'];
for (const character of INPUT) {
  if (character === ')' && stack.length > 1) stack.pop();
  if ('(['.includes(character)) stack.push(character === '(' ? 'inRound' : 'inSquare');
  MODES.push(stack.at(-1)!);
}
const AT_DOTS = MODES.filter((_, offset) => INPUT[offset] === '.');

describe('a deep stack', async () => {
  const lexers = (await inEveryLayout(spec)).map((wasm) => loadSync(wasm));
  const [lexer] = lexers;
  const atDots = (tokens: Iterable<{ type: string; start: number }>, base = 0) =>
    [...tokens].filter(({ start }) => INPUT[base + start] === '.').map(({ type }) => type);

  test.each(BUILDS)('is unwound in order when built as %s', (way) => {
    expectSameTokens(atDots(lexers[BUILDS.indexOf(way)].tokenize(INPUT)), AT_DOTS);
  });

  test.each(WAY_NAMES)('is unwound in order through %s', (way) => {
    expectSameTokens(atDots(scanBy(way, lexer, INPUT, {}, [5000])), AT_DOTS);
  });

  test('is carried by a state, any number of times', () => {
    const cut = 140_000;
    const state = lexer.tokenize(INPUT.slice(0, cut)).endState;
    const expected = MODES.filter((_, offset) => offset >= cut && INPUT[offset] === '.');
    for (let i = 0; i < 2; i++)
      expectSameTokens(atDots(lexer.tokenize(INPUT.slice(cut), { state }), cut), expected);
  });

  test('comes back with a saved cursor, and may be popped by steering', () => {
    const cursor = lexer.cursor(INPUT);
    const expectMode = (offset: number) => {
      // `expect` is too slow to be called at every token.
      if (cursor.mode !== MODES[offset]) expect(cursor.mode, `at ${offset}`).toBe(MODES[offset]);
    };
    const saves = [];
    while (cursor.next()) if (cursor.end % 45_001 === 0) saves.push(cursor.save());
    for (const saved of saves.reverse()) {
      cursor.restore(saved);
      for (let i = 0; i < 30_000 && cursor.next(); i++) expectMode(cursor.start);
    }
    cursor.restore(saves.at(-2)!);
    cursor.next();
    for (let offset = cursor.start, depth = 0; offset > 0; offset--) {
      if (INPUT[offset] === ')') depth++;
      else if (INPUT[offset] !== '.' && depth-- === 0) {
        cursor.popMode();
        expectMode(offset - 1);
        depth = 0;
      }
    }
  });
});
