// A cursor that keeps undoing long stretches has the memo turned on, which then also passes over
// searches and series of silent matches. The tokens must be those of a cursor that remembers nothing.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineLexer, fallback } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { build } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { loadTiny } from '../support/tiny.js';
import { NaiveCursor } from './model.js';

const spec = defineLexer({
  tokens: { one: /[^]/u },
  modes: {
    closers: {
      comment: { match: '<', until: '>>' },
      long: { match: /(a{0,2})[aé<]/, until: />(a*);/ },
      other: /[^]/u,
    },
    text: { end: /;>|(?<=>)a/, text: { match: fallback } },
    silent: {
      blank: { match: /aa?a?/, skip: true },
      part: { match: /[é<]/, more: true },
      turn: { match: '-', more: true, mode: 'turned' },
      open: { match: '>', skip: true, push: 'silent' },
      end: ';',
    },
    turned: {
      part: { match: /[aé]/, more: true },
      blank: { match: '<', skip: true, mode: 'silent' },
      close: { match: '>', skip: true, pop: true },
      last: /[;-]/,
    },
  },
});
const grammar = grammarOf(spec);
const wasm = await build(spec, 'code');

const run = fc.tuple(
  fc.constantFrom('a', 'a', 'é', '<', 'aé', 'a<', '<-', 'aa-a<', '>', ';', '>a;', '>>', ';>'),
  fc.constantFrom(1, 1, 7, 40, 90),
);
const texts = fc
  .array(run, { minLength: 1, maxLength: 8, size: 'max' })
  .map((runs) => runs.map(([piece, times]) => piece.repeat(times)).join(''));
const looks = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 3 })), {
  minLength: 1,
  maxLength: 3,
});

test('looking ahead in other modes from every place', () => {
  const steps = fc.integer({ min: 1, max: 200 });
  const property = fc.property(texts, fc.boolean(), looks, steps, (text, asBytes, plan, step) => {
    const input = asBytes ? Buffer.from(text) : text;
    const model = new NaiveCursor(grammar, input, {});
    const cursors = [loadSync(wasm), loadTiny(wasm, step)].map((lexer) => lexer.cursor(input));
    for (let turn = 0; turn < 80 && model.next(); turn++) {
      const [mode, count] = plan[turn % plan.length];
      const { standing } = model;
      model.steer({ mode });
      const expected = Array.from({ length: count }, () => {
        const found = model.next();
        const { type, start, end } = model.standing.token;
        return [found, type, start, end, grammar.modes[model.standing.modes.at(-1)!]].join();
      });
      model.standing = standing;
      for (const cursor of cursors) {
        cursor.next();
        const saved = cursor.save();
        cursor.setMode(grammar.modes[mode] as never);
        cursor.peek(count);
        const found = expected.map(() =>
          [cursor.next(), cursor.type, cursor.start, cursor.end, cursor.mode].join(),
        );
        expect(found.join(' ')).toBe(expected.join(' '));
        cursor.restore(saved);
      }
    }
  });
  // Openers with different delimiters take turns. Whichever is remembered, some closer comes earlier.
  const examples = ['>a;>;>aa;', '>aa;>;>a;'].map((closers) => {
    const text = 'aaé'.repeat(200) + closers.replaceAll(';', ';'.padEnd(50, '-'));
    return [text, false, [[1, 1]], 200];
  });
  fc.assert(property, { ...fuzz(40), examples });
});
