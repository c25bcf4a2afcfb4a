import { expect, test } from 'vitest';
import { restoreSnapshot, takeSnapshot } from '../../src/node/snapshot.js';
import { describe, inherits, isFields } from '../../src/spec/values.js';

const textOf = (value: unknown) => JSON.stringify(takeSnapshot(value));
const copyOf = <Value>(value: Value) => restoreSnapshot(JSON.parse(textOf(value))) as Value;

const VALUES = [
  ...[undefined, null, true, 0, 1, NaN, Infinity, 1n, '', '1', '\ud800', '\ud801'],
  ...[Symbol.for('wasmlex.one'), Symbol.for('wasmlex.other'), /a/, /a/i, /\p{L}/u],
  ...[[], [undefined], new Array(1), ['a', 'b'], ['b', 'a']],
  ...[{}, { a: undefined }, { a: 1, b: 1 }, { b: 1, a: 1 }, { [Symbol.for('wasmlex.key')]: 1 }],
];
/** A source with `value` in a field that no spec has, as deep as any that one has. */
const sourceWith = (value: unknown) => ({
  definition: { modes: { inner: { name: [{ match: 'a', future: [value] }] } } },
});

test('a field of any name keeps any value', () => {
  expect(VALUES.map(sourceWith).map(copyOf)).toStrictEqual(VALUES.map(sourceWith));
});

test('different values, and different orders, give different snapshots', () => {
  expect(new Set(VALUES.map(sourceWith).map(textOf)).size).toBe(VALUES.length);
});

test('a wrong value is described as the original is', () => {
  const wrong = [() => {}, new Map(), Promise.resolve(), new String('a'), Symbol('own')];
  expect(copyOf(wrong).map(describe)).toEqual(wrong.map(describe));
});

test('inherited fields stay inherited, and a key __proto__ stays a key', () => {
  class Rule {
    word = 'a';
    get match() {
      return this.word;
    }
  }
  const rule = copyOf(new Rule());
  expect([rule.match, Object.keys(rule), inherits(rule as never)]).toEqual(['a', ['word'], true]);
  expect(inherits(copyOf({ __proto__: { a: 1 } }))).toBe(true);
  expect(Object.keys(copyOf({ ['__proto__']: 'a' }))).toEqual(['__proto__']);
});

test('a cycle is kept, and an endless chain ends in a value that no spec accepts', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  const copy = copyOf(cycle);
  expect(copy[0]).toBe(copy);

  const endless = () => ({
    get next() {
      return endless();
    },
  });
  let end: unknown = copyOf(endless());
  while (isFields(end)) end = end.next;
  expect(describe(end)).toBe('an object of class TooDeep');
});
