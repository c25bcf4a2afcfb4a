// Misuse of the fields that go beyond a rule's pattern, and closers held against RegExp.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer, endOfInput, fallback, literals, startOfInput } from 'wasmlex';
import { faultsOf, lexerOf, specOf } from '../analysis/support.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { REPEATING } from '../support/random-declarations.js';
import { textsOf } from '../support/random-inputs.js';
import { referenceScan, type Span, spansOf } from '../support/reference.js';

const findingsIn = (definition: unknown) => readingOf(defineLexer(definition as never)).diagnostics;
const ruled = (x: unknown) => ({ tokens: { x, name: /\w/, gap: { match: ' ', skip: true } } });
const closed = (match: unknown, until: unknown) => ruled({ match, until });
const indented = (fields: object) => ({
  ...ruled('\n'),
  indentation: { after: 'x', indent: 'in', dedent: 'out', ...fields },
});

// prettier-ignore
test.each<[code: string, words: string, definition: unknown]>([
  ['unknown-type', 'Did you mean "name"?', ruled({ match: 'a', after: ['nmae'] })],
  ['unknown-type', '`notAfter` names the unknown token type "y"', ruled({ match: 'a', notAfter: ['y'] })],
  ['unknown-type', 'In rule "if"', { tokens: literals(['if', 'in'], { after: ['y'] }) }],
  ['unknown-mode', 'In rule "if"', { tokens: literals(['if', 'in'], { push: 'y' }) }],
  ['wrong-type', '`ignoreCase` must be true or false', { tokens: literals(['if'], { ignoreCase: 1 as never }) }],
  ['wrong-type', 'Put it in brackets', ruled({ match: 'a', after: 'name' })],
  ['wrong-type', 'index 0 of `after` must be a token type', ruled({ match: 'a', after: [endOfInput] })],
  ['wrong-type', 'Write { match: fallback }', ruled(fallback)],
  ['wrong-type', '`match` must be', ruled({ match: startOfInput })],
  ['wrong-type', 'Join the closers', closed('a', ['b', 'c'])],
  ['empty-list', 'write [startOfInput]', ruled({ match: 'a', after: [] })],
  ['never-previous', '"gap", which is always skipped', ruled({ match: ['a', 'b'], after: ['gap'] })],
  ['never-previous', '`after` of `indentation` names "gap"', indented({ after: 'gap' })],
  ['never-previous', 'the previous token is "x"', { ...indented({}), tokens: { x: { match: 'a', after: ['in'] } } }],
  ['conflicting-fields', 'without a change of mode', ruled({ match: 'a', rescan: true })],
  ['conflicting-fields', '`skip` and `rescan`', ruled({ match: 'a', rescan: true, pop: true, skip: true })],
  ['conflicting-fields', '`more` and `rescan`', ruled({ match: 'a', rescan: true, pop: true, more: true })],
  ['conflicting-fields', '`until` and `rescan`', ruled({ match: 'a', rescan: true, pop: true, until: 'b' })],
  ['conflicting-fields', 'matches only once', ruled({ match: endOfInput, rescan: true, pop: true })],
  ['conflicting-fields', '`fallback` is none', closed(fallback, 'a')],
  ['duplicate-fallback', 'rule "x" takes it first', ruled([{ match: fallback }, { match: fallback }])],
  ['until-group', '`until` has none', closed(/(a)/, 'b')],
  ['until-group', '`match` has none', closed('a', /(b)/)],
  ['until-group', '`match` has 2 capturing groups, and none of them is named', closed(/(a)(b)/, /(a)/)],
  ['until-group', '`until` has 2 capturing groups', closed(/(a)/, /((a))/)],
  ['until-group', 'under a quantifier', closed(/x(a)+/, /(a)/)],
  ['until-group', 'the group of `until` is under a quantifier', closed(/x(a)?/, /x(a)?/)],
  ['until-group', 'several alternatives', closed(/x(a)|y/, /(a)/)],
  ['until-group', 'inside a lookaround', closed(/x(?=(a))/, /(a)/)],
  ['until-group', 'has a backreference', closed(/(a)\1/, /(a)/)],
  ['until-group', "can't be found exactly", closed(/<(\w+)/, /\w*(\w+)/)],
  ['lookbehind', 'at offset 0 of /(?<=ab)c/', closed('a', /(?<=ab)c/)],
  ['lookbehind', 'at offset 3 of /(a)(?<=ab)/', closed(/(a)/, /(a)(?<=ab)/)],
  ['wrong-type', '`indentation` must be an object', { tokens: {}, indentation: true }],
  ['wrong-type', '`dedent` of `indentation` must be', indented({ dedent: undefined })],
  ['unknown-field', '"tab" is unknown', indented({ tab: 4 })],
  ['unknown-type', '`after` of `indentation` names', indented({ after: 'y' })],
  ['type-clash', '`indent` of `indentation` is "name"', indented({ indent: 'name' })],
  ['type-clash', '`dedent` of `indentation` is "in"', indented({ dedent: 'in' })],
])('a definition gives %s: %s', (code, words, definition) => {
  const findings = findingsIn(definition);
  const severity = code === 'never-previous' ? 'warning' : 'error';
  expect(findings).toMatchObject([{ severity, code }]);
  expect(`${findings[0].message} ${findings[0].hint}`).toContain(words);
});

test("what is written inside a closer's group is not read", () => {
  expect(findingsIn(closed(/(a)/, /x((?<=ab).)/))).toEqual([]);
});

test('the kinds of indentation follow those of the rules of all modes', () => {
  const definition = { ...indented({}), modes: { m: { last: 'a' } } };
  expect(grammarOf(defineLexer(definition as never)).types.slice(-3)).toEqual([
    'last',
    'in',
    'out',
  ]);
});

test('a closer that explodes meets a budget, in the name of its rule', async () => {
  const spec = specOf({ a: 'a', x: { match: '<', until: /[ab]*a[ab]{30}/ } });
  expect(await faultsOf(spec, { states: 500 })).toMatchObject([
    { code: 'limit-states', rule: 'x' },
  ]);
});

describe('a spec is refused if a module has no room for', () => {
  const names = (count: number) => Array.from({ length: count }, (_, i) => `t${i}`);

  test('its types', async () => {
    const tokens = Object.fromEntries(names(65_536).map((name) => [name, 'a']));
    expect(await faultsOf(specOf(tokens))).toMatchObject([{ code: 'too-many-types' }]);
  });

  test('its modes, with the previous tokens that it tells apart', async () => {
    const tokens = Object.fromEntries(names(200).map((it) => [it, { match: it, after: [it] }]));
    const modes = Object.fromEntries(names(200).map((name) => [name, {}]));
    expect(await faultsOf(specOf(tokens, { modes }))).toMatchObject([{ code: 'too-many-modes' }]);
  });
});

describe('a closer repeats the text that RegExp gives the group, and ends where RegExp ends it', () => {
  const at = (source: string, flags: string, input: string, lastIndex: number) =>
    Object.assign(new RegExp(source, flags), { lastIndex }).exec(input);

  function expectedOf(opener: RegExp, closer: RegExp, input: string): Span[] {
    const tokens: Span[] = [];
    for (let start = 0; start < input.length; start = tokens.at(-1)!.end) {
      const opened = at(opener.source, `${opener.flags}y`, input, start);
      if (!opened) {
        tokens.push({ type: 'error', start, end: start + 1 });
        continue;
      }
      const text = (opened[1] ?? '').replace(
        /[^]/g,
        (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
      const source = closer.source.replace(/\((?!\?)[^()]*\)/, `(?:${text})`);
      const found = at(source, `${closer.flags}g`, input, start + opened[0].length);
      const end = found ? found.index + found[0].length : input.length;
      tokens.push({ type: found ? 'x' : 'error', start, end });
    }
    return tokens;
  }

  test.each(REPEATING)('%s until %s', async (match, until) => {
    const spec = specOf({ x: { match, until } }, { matching: 'first' });
    const [grammar, lexer] = [grammarOf(spec), await lexerOf(spec)];
    const property = fc.property(textsOf([...'ccAB \t\néÉè']), (input) => {
      fc.pre(input.length < 128);
      const expected = expectedOf(match, until, input);
      expect(referenceScan(grammar, input).tokens).toEqual(expected);
      expect(spansOf(lexer.tokenize(input))).toEqual(expected);
    });
    fc.assert(property, fuzz(200));
  });
});
