import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { callerFile } from '../../src/spec/caller.js';
import { defineLexer, endOfInput, literals } from '../../src/spec/define.js';
import { SOURCE } from '../../src/grammar/spec.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';

const faultsOf = (definition: unknown) => readingOf(defineLexer(definition as never)).diagnostics;
const ruled = (rule: unknown) => ({ tokens: { x: rule }, modes: { string: {} } });

describe('a faulty definition', () => {
  // prettier-ignore
  test.each<[code: string, words: string, definition: unknown]>([
    ['wrong-type', 'the argument of `defineLexer` must be an object with `tokens`, but is undefined', undefined],
    ['wrong-type', '`tokens` must be an object, but is undefined', {}],
    ['wrong-type', 'index 0 of `tokens` must be an object', { tokens: [/a/] }],
    ['wrong-type', 'but is an object of class Map', { tokens: new Map([['a', 'a']]) }],
    ['wrong-type', 'the mode "m" must be an object, but is null', { tokens: {}, modes: { m: null } }],
    ['wrong-type', '`matching` must be "longest" or "first", but is "last"', { tokens: {}, matching: 'last' }],
    ['wrong-type', '`encoding` must be "utf8" or "bytes", but is "utf-8"', { tokens: {}, encoding: 'utf-8' }],
    ['wrong-type', 'In rule "x", the rule must be a string, a RegExp or an object with `match`, but is 7', ruled(7)],
    ['wrong-type', 'index 1 of the rule must be', ruled(['a', ['b']])],
    ['wrong-type', 'Write { match: endOfInput }', ruled(endOfInput)],
    ['wrong-type', '`match` must be a string or a RegExp, but is undefined', ruled({ skip: true })],
    ['wrong-type', 'an object of its own', ruled({ match: ['a', endOfInput] })],
    ['wrong-type', '`pop` must be true or false, but is 1', ruled({ match: 'a', pop: 1 })],
    ['wrong-type', '`push` must be the name of a mode, but is true', ruled({ match: 'a', push: true })],
    ['wrong-type', '`literals` in `tokens` needs an array of strings', { tokens: literals('if' as never) }],
    ['wrong-type', 'a string at index 1', { tokens: literals(['if', /a/] as never) }],
    ['wrong-type', 'no options but', { tokens: literals(['if'], { until: 'x' } as never) }],
    ['unknown-field', 'the field "mode" is unknown', { tokens: {}, mode: {} }],
    ['unknown-field', 'Did you mean "ignoreCase"?', ruled({ match: 'a', ignorecase: true })],
    ['unknown-field', 'write `mode`', ruled({ match: 'a', next: 'string' })],
    ['unknown-field', 'The fields are "match", ', ruled({ match: 'a', constructor: 1 })],
    ['unknown-mode', 'Did you mean "string"?', ruled({ match: 'a', push: 'strnig' })],
    ['unknown-mode', 'The modes are "main", "string".', ruled({ match: 'a', mode: 'toString' })],
    ['conflicting-fields', '`skip` and `more` exclude each other', ruled({ match: 'a', skip: true, more: true })],
    ['conflicting-fields', '`after` and `notAfter` exclude', ruled({ match: 'a', after: ['error'], notAfter: [] })],
    ['conflicting-fields', 'none follows `endOfInput`', ruled({ match: endOfInput, more: true })],
    ['duplicate-end', 'rule "a" takes it first', { tokens: { a: { match: endOfInput }, b: { match: endOfInput } } }],
    ['empty-list', 'the rule is an empty array', ruled([])],
    ['empty-list', '`match` is an empty array', ruled({ match: [] })],
    ['integer-key', '`tokens` has the key 0', { tokens: { a: 'a', 0: '0' } }],
    ['integer-key', '`modes` has the key 12', { tokens: {}, modes: { 12: {} } }],
    ['reserved-name', '`modes` holds "main"', { tokens: {}, modes: { main: {} } }],
    ['reserved-name', '__proto__', { tokens: { __proto__: /a/ } }],
    ['reserved-name', '__proto__', { tokens: { __proto__: { match: 'a' } } }],
    ['literal-clash', 'the word "number"', { tokens: { ...literals(['number']), number: /\d/ } }],
    ['literal-clash', 'the word "n"', { tokens: literals(['n']), modes: { m: { n: /\d/ } } }],
    ['literal-clash', 'the word "error"', { tokens: literals(['error']) }],
    ['surrogate', '"\\ud83e" holds half', ruled('\ud83e')],
    ['backreference', 'In rule "x" of mode "m", \\1 at offset 4', { tokens: {}, modes: { m: { x: /(a+)\1/ } } }],
  ])('gives %s: %s', (code, words, definition) => {
    const faults = faultsOf(definition);
    expect(faults).toMatchObject([{ severity: 'error', code }]);
    expect(`${faults[0].message} ${faults[0].hint}`).toContain(words);
  });

  test('has all its faults reported at once', () => {
    const tokens = { a: { match: /(a+)\1/, skp: true, push: 'z' }, fine: 'b', c: null };
    expect(faultsOf({ tokens, extra: 1 }).map(({ code, rule }) => [code, rule])).toEqual([
      ['unknown-field', undefined],
      ['unknown-field', 'a'],
      ['unknown-mode', 'a'],
      ['backreference', 'a'],
      ['wrong-type', 'c'],
    ]);
  });

  test('gives diagnostics, whatever it holds', () => {
    const key = fc.constantFrom(
      'tokens',
      'modes',
      'match',
      'push',
      'mode',
      'skip',
      '__proto__',
      '1',
    );
    const leaves = fc.constantFrom<unknown>(/a/, endOfInput, 'main', Symbol('s'), () => 0);
    const anything = fc.anything({
      key,
      values: [leaves, fc.boolean()],
      withNullPrototype: true,
      withSparseArray: true,
      withBigInt: true,
      withMap: true,
    });
    const property = fc.property(anything, anything, (rule, modes) => {
      const faults = faultsOf({
        tokens: { rule, broken: 0, ...literals(rule as never, modes as never) },
        modes,
      });
      expect(faults.map((fault) => fault.rule)).toContain('broken');
    });
    fc.assert(property, fuzz(300));
  });
});

describe('a sound definition', () => {
  test('numbers kinds by first appearance, across modes, with error as 0', () => {
    const { types, modes, rules } = grammarOf(
      defineLexer({
        modes: { inner: { d: 'd', a: 'a', ...literals(['1']) } },
        tokens: {
          a: { match: ' ', skip: true },
          error: '!',
          ...literals(['2', '1']),
          c: ['c', 'C'],
        },
      }),
    );
    expect(types).toEqual(['error', 'a', '2', '1', 'c', 'd']);
    expect(modes).toEqual(['main', 'inner']);
    expect(rules.map(({ action }) => action.kind)).toEqual([1, 0, 2, 3, 4, 4, 5, 1, 3]);
  });

  test('keeps a word that two calls of literals give with different options', () => {
    const tokens = { ...literals(['if'], { ignoreCase: true }), ...literals(['if']) };
    expect(grammarOf(defineLexer({ tokens })).rules).toHaveLength(2);
  });

  test('may leave fields false or undefined', () => {
    expect(
      faultsOf(
        ruled({ match: 'a', skip: true, more: false, pop: false, mode: undefined, push: 'main' }),
      ),
    ).toEqual([]);
  });

  test('may come from another realm', () => {
    expect(faultsOf(runInNewContext('({ tokens: { a: [/a/, { match: /b/ }] } })'))).toEqual([]);
  });

  test('records the file that made it', () => {
    expect(defineLexer({ tokens: {} })[SOURCE].file).toBe(fileURLToPath(import.meta.url));
  });
});

test.each([
  ['    at <anonymous> (/a b/(c)/spec.ts:1:2)', '/a b/(c)/spec.ts'],
  ['    at /a (b)/spec.ts:1:2', '/a (b)/spec.ts'],
  ['    at file:///a%20b/spec.mjs?v=1:1:2', '/a b/spec.mjs'],
  ['    at make (file:///C:/a/spec.js:1:2)', 'C:/a/spec.js'],
  ['    at make (C:\\a\\spec.js:1:2)', 'C:\\a\\spec.js'],
  ['    at https://example.com/spec.js:1:2', undefined],
  ['', undefined],
])('the frame "%s" is in the file %s', (frame, file) => {
  expect(callerFile(`Error\n    at defineLexer (/define.js:1:1)\n${frame}`)).toBe(file);
});
