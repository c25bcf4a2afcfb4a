// `split`, `remember` and `recall`: their misuse, and their meaning held against RegExp.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineLexer, fallback, literals } from 'wasmlex';
import { taggersOf } from '../../src/automata/taggers/construction.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { contains } from '../../src/pattern/code-set.js';
import { continuationsOf } from '../../src/pattern/continuations.js';
import { automataOfSpec } from '../../src/pipeline.js';
import { faultsOf, specOf } from '../analysis/support.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { interpretedScan } from '../support/interpreted-scan.js';
import { javascriptSplit } from '../support/javascript-scan.js';
import { OPENERS, RECALLS } from '../support/random-declarations.js';
import { textsOf } from '../support/random-inputs.js';
import { ASCII_ATOMS, sources } from '../support/random-regexps.js';
import { splitRules } from '../support/random-splits.js';
import { referenceScan, type Span } from '../support/reference.js';
import { inTime } from '../support/time-limit.js';

const findingsIn = (definition: unknown) => readingOf(defineLexer(definition as never)).diagnostics;
const ruled = (x: unknown) => ({ tokens: { x, name: /\w/ } });
const split = (match: unknown, ...types: unknown[]) => ruled({ match, split: types });
const opener = (match: unknown) => ({ match, remember: true, push: 'main' });
const recalling = (match: unknown, more = {}) =>
  ruled([opener(/<(\w+)/), { match, recall: true, ...more }]);
/** Only the closer of `tabbed` takes blanks, and the delimiter of `any` may be one. */
const tabbed = (any: object, plain: object = { text: /./ }) => ({
  tokens: { any: { ...opener(/<(.)/), ...any }, word: { ...opener(/>(\w)/), push: 'tabbed' } },
  modes: { plain, tabbed: { end: { match: / *(x)/, recall: true, pop: true } } },
});
const indentation = { after: 'x', indent: 'in', dedent: 'out' };

// prettier-ignore
test.each<[code: string, words: string, definition: unknown]>([
  ['split-group', '`split` lists 1 type, and `match` has 2 capturing groups', split(/(a)(b)/, 'p')],
  ['split-group', '`split` lists 2 types, and `match` has 1 capturing group', split(/(a)b/, 'p', null)],
  ['split-group', 'the group (a) at offset 4 of /x(?:(a),)*/ stands in a repeat', split(/x(?:(a),)*/, 'p')],
  ['split-group', 'stands in a repeat', split(/(a){2}/, 'p')],
  ['split-group', 'stands in a lookaround', split(/x(?=(a))/, 'p')],
  ['split-group', 'stands in another group', split(/(x(a))/, 'p', 'q')],
  ['split-group', 'more than 2000 places', split(new RegExp('(a)'.repeat(1001)), ...Array(1001).fill('p'))],
  ['wrong-type', 'index 1 of `split` must be a token type or null', split(/(a)(b)/, 'p', undefined)],
  ['wrong-type', '`split` must be an array', ruled({ match: /(a)/, split: 'p' })],
  ['conflicting-fields', 'one RegExp', split('a')],
  ['conflicting-fields', 'one RegExp', split([/(a)/, /(b)/], 'p')],
  ['conflicting-fields', 'one RegExp', split(fallback)],
  ['conflicting-fields', '`split` and `until`', ruled({ match: /(a)/, split: ['p'], until: /(a)/ })],
  ['conflicting-fields', '`split` and `more`', ruled({ match: /(a)/, split: ['p'], more: true })],
  ['conflicting-fields', '`split` and `rescan`', ruled({ match: /(a)/, split: ['p'], rescan: true, pop: true })],
  ['conflicting-fields', '`split` and `remember`', ruled({ ...opener(/(a)/), split: ['p'] })],
  ['conflicting-fields', '`split` and `recall`', recalling(/(a)/, { split: ['p'] })],
  ['conflicting-fields', '`remember` and `recall`', recalling(/(a)/, { remember: true, push: 'main' })],
  ['conflicting-fields', 'has no `push`', ruled({ match: /(a)/, remember: true, mode: 'main' })],
  ['conflicting-fields', 'has no `push`', ruled({ match: 'a', pushAfter: 'name' })],
  ['conflicting-fields', 'has no `until`', ruled({ match: 'a', unclosed: 'x' })],
  ['conflicting-fields', 'or remove `pushAfter`', ruled({ match: 'a', rescan: true, push: 'main', pushAfter: 'name' })],
  ['conflicting-fields', '`skip` and `trivia`', ruled({ match: 'a', trivia: true, skip: true })],
  ['conflicting-fields', '`more` and `trivia`', ruled({ match: 'a', trivia: true, more: true })],
  ['conflicting-fields', '`rescan` and `trivia`', ruled({ match: 'a', trivia: true, rescan: true, pop: true })],
  ['conflicting-fields', '`fallback` has none', ruled(opener(fallback))],
  ['delimiter-group', 'no capturing group to give the delimiter', ruled(opener('<<'))],
  ['delimiter-group', 'none of them is named', ruled(opener(/(a)(b)/))],
  ['delimiter-group', 'more than one of them is named', ruled(opener(/(?<p>a)(?<q>b)/))],
  ['delimiter-group', 'under a quantifier', ruled(opener(/<(a)+/))],
  ['delimiter-group', 'has a backreference', ruled(opener(/(a)(?<tag>b\1)/))],
  ['delimiter-group', 'has no capturing groups', recalling('END')],
  ['delimiter-group', 'has 2 capturing groups', recalling(/(a)(?<tag>b)/)],
  ['delimiter-group', 'several alternatives', recalling(/(a)|b/)],
  ['delimiter-group', "can't be found exactly", recalling(/\w*(a)/)],
  ['delimiter-group', "can't be found exactly", { tokens: { x: { match: / *(a)/, recall: true }, y: opener(/<(.)/) } }],
  ['delimiter-group', 'the delimiter of /<(.)/, if that matches /[ ]/', tabbed({ push: 'plain' }, { on: { match: '!', mode: 'tabbed' } })],
  ['delimiter-group', 'the delimiter of /<(.)/', tabbed({ push: 'plain' }, { up: { match: '!', pop: true, mode: 'tabbed' } })],
  ['delimiter-group', 'and from being empty', { tokens: { x: { match: / *(a)/, recall: true }, y: opener(/<(a*)/) } }],
  ['delimiter-group', 'an empty group in its place', ruled(opener(/<(?:-(a))?/))],
  ['until-group', 'a rule with `recall` has a capturing group', recalling(/(a)/, { until: /(a)/ })],
  ['lookbehind', 'at offset 3', recalling(/(a)(?<=ab)/)],
  ['unknown-type', 'Did you mean "name"?', ruled({ match: 'a', push: 'main', pushAfter: 'nmae' })],
  ['unknown-type', 'no rule has that type', ruled({ match: /(a)/, split: ['p'], push: 'main', pushAfter: 'p' })],
  ['wrong-type', '`unclosed` must be a token type', ruled({ match: 'a', until: 'b', unclosed: true })],
  ['wrong-type', '`recall` must be true or false', ruled({ match: 'a', recall: 'yes' })],
  ['literal-clash', '"if"', { tokens: { ...literals(['if']), x: { match: /(a)/, split: ['if'] } } }],
  ['type-clash', '"in"', { ...ruled([{ match: /(a)/, split: ['in'] }]), indentation }],
  ...[0, 65, 2.5, '4', null].map((tabWidth): [string, string, unknown] =>
    ['wrong-type', 'from 1 to 64', { ...ruled('\n'), indentation: { ...indentation, tabWidth } }]),
  ['wrong-type', 'index 1 of `tokens` must be an object', { tokens: [{ a: 'a' }, /b/] }],
  ['wrong-type', 'Spread one list into the other', { tokens: {}, modes: { m: [[{ a: 'a' }]] } }],
  ['duplicate-fallback', 'takes it first', { tokens: [{ x: { match: fallback } }, { x: { match: fallback } }] }],
])('a definition is refused with %s: %s', (code, words, definition) => {
  const findings = findingsIn(definition);
  expect(findings).toMatchObject([{ severity: 'error', code }]);
  expect(`${findings[0].message} ${findings[0].hint}`).toContain(words);
});

// These are built from text, since tsc and ESLint refuse them too.
const unreferred = (source: string) => new RegExp(source, 'm');

// prettier-ignore
test.each<[severity: string, code: string, words: string, definition: unknown]>([
  ['note', 'unused-group', 'add split: ["key", null, "value"]', ruled(/(?<key>\w+)(=)(?<value>.*)/)],
  ['note', 'unused-group', 'add split: ["pair", null, null]', ruled(/(?<pair>a(?<inner>b))(?<rest>c)*/)],
  ['note', 'unused-group', 'but this one stands in a repeat', ruled(/(?<item>a)+/)],
  ['note', 'unused-group', 'a match that gives no token', ruled([{ match: /(?<item>a)/, more: true }])],
  ['note', 'unused-group', 'an object of its own with split: ["item"]', ruled({ match: ['b', /(?<item>a)/] })],
  ['warning', 'false-backreference', 'an octal escape for U+0001', ruled(unreferred('^\\1$'))],
  ['warning', 'false-backreference', '`recall: true`', ruled({ match: '<<', until: unreferred('^\\1$') })],
  ['warning', 'false-backreference', 'write \\x02', ruled(unreferred('(a)\\1\\2'))],
  ['warning', 'false-backreference', 'the character "k"', ruled(unreferred('^\\k<tag>$'))],
  ['warning', 'never-previous', 'is trivia', ruled([{ match: 'a', trivia: true }, { match: 'b', after: ['x'], skip: true }])],
])('a definition gets the %s %s: %s', (severity, code, words, definition) => {
  const findings = findingsIn(definition);
  expect(findings).toMatchObject([{ severity, code }]);
  expect(`${findings[0].message} ${findings[0].hint}`).toContain(words);
});

test('nothing is said of a named group that has an effect, nor of a plain octal escape', () => {
  const tokens = {
    a: /(?<q>["'])x\k<q>/,
    b: { match: /(?<key>b)/, split: [null] },
    c: opener(/(c)(?<tag>c)/),
    d: unreferred('\\0\\33[\\1]\\\\1'),
  };
  expect(findingsIn({ tokens })).toEqual([]);
});

test('a rule with `recall` that no delimiter reaches gets a warning', async () => {
  const end = { match: /(a)/, recall: true, pop: true };
  const modes = { head: { go: { match: 'b', mode: 'body' } }, body: { end } };
  const open = { match: /<(a)/, push: 'head' };
  expect(await faultsOf(specOf({ open: { ...open, remember: true } }, { modes }))).toEqual([]);
  expect(await faultsOf(specOf({ open }, { modes }))).toMatchObject([
    { code: 'never-matches', rule: 'end', hint: expect.stringContaining('remember: true') },
  ]);
});

test('a rule with `recall` is not refused for a delimiter that goes to another mode', () => {
  const grammar = grammarOf(defineLexer(tabbed({ push: 'plain' }) as never));
  expect(referenceScan(grammar, '>a  a< ').tokens).toEqual([
    { type: 'word', start: 0, end: 2 },
    { type: 'end', start: 2, end: 5 },
    { type: 'any', start: 5, end: 7 },
  ]);
});

test('the rewrite that is offered for a delimiter that may begin with a blank is accepted', () => {
  const until = /^[ \t]*(.*)$/m;
  const [{ hint }] = findingsIn(ruled({ match: /<(.*)\n/, until }));
  const [group] = /\(\(.*?\+\)/.exec(hint!)!;
  expect(findingsIn(ruled({ match: new RegExp(`<${group}\\n`), until }))).toEqual([]);
});

test('a rule with `recall` that an earlier rule always beats gets a warning', async () => {
  const [line, end] = [/.+/, { match: /^(\w+)$/m, recall: true, pop: true }];
  const faultsWith = (body: object) =>
    faultsOf(
      specOf({ open: { match: /<(\w+)/, remember: true, push: 'body' } }, {
        modes: { body },
      } as never),
    );
  expect(await faultsWith({ line, end })).toMatchObject([
    { code: 'shadowed', rule: 'end', hint: expect.stringContaining('Move it before rule "line"') },
  ]);
  expect(await faultsWith({ end, line })).toEqual([]);
  expect(await faultsWith({ line: { match: line, after: ['open'] }, end })).toEqual([]);
  expect(await faultsWith({ line, end: { ...end, match: /^(\w+)\n/m } })).toEqual([]);
});

test.each([/\{%-?\s*end(\w+)/, /\r?\n-{2}(\w+)/, /\s*end (\w+)/])(
  'the closer %s is accepted, as only one match of its first part can precede a delimiter',
  (until) => expect(findingsIn(ruled({ match: /<(\S+)/, until }))).toEqual([]),
);

test('the continuations of a pattern hold every character with which RegExp goes on from a match', () => {
  const source = sources({ flags: [''], atoms: ['a', 'b', 'c', '[ab]'] }, 2);
  const words = [''];
  for (const word of words) if (word.length < 5) words.push(...[...'abc'].map((it) => word + it));
  const property = fc.property(source, (source) => {
    const [{ pattern }] = grammarOf(specOf({ x: new RegExp(source) })).rules;
    const [found, whole] = [continuationsOf(pattern), new RegExp(`^(?:${source})$`)];
    const matches = new Set(words.filter((word) => whole.test(word)));
    const missed = [...matches].filter((word) =>
      [...word].some(
        (_, at) => matches.has(word.slice(0, at)) && !contains(found, word.charCodeAt(at)),
      ),
    );
    expect(missed).toEqual([]);
  });
  fc.assert(property, fuzz(300));
});

test('the kinds of `split` and `unclosed` follow that of their rule, by first appearance', () => {
  const tokens = [
    {
      a: { match: /(a)(b)(c)/, split: ['q', 'c', 'p'] },
      b: { match: '<', until: '>', unclosed: 'open' },
    },
    { c: 'c', a: 'x', d: 'd' },
  ];
  expect(grammarOf(defineLexer({ tokens })).types.join(' ')).toBe('error a q c p b open d');
});

describe('a tagger', () => {
  const taggerOf = (match: RegExp, limits = DEFAULT_LIMITS) => {
    const split = Array(new RegExp(`${match.source}|`).exec('')!.length - 1).fill('group');
    return taggersOf(grammarOf(specOf({ x: { match, split } })), limits)[0];
  };

  test('has one register for each tag, and asks nothing, where the pattern is one-pass', () => {
    const tagger = taggerOf(/^(\S+) \[([^\]]*)\] \b(\d+|-)(?= *$)/m);
    const steps = tagger.states.flatMap(({ next, last }) => [...next, last]);
    expect(tagger.registers).toBe(6);
    expect(steps.filter((step) => step && 'assertion' in step)).toEqual([]);
  });

  test('drops the threads that a preferred one subsumes', () => {
    expect(taggerOf(/(.{1,30})@(.{1,30})/).states.length).toBeLessThan(3000);
  });

  test('that explodes meets a budget, although the DFA is small', async () => {
    const spec = specOf({ a: 'a', x: { match: /([ab]*)a([ab]{20})|[ab]+/, split: ['p', 'q'] } });
    expect(await inTime(() => faultsOf(spec, { states: 5000 }))).toMatchObject([
      { code: 'limit-states', rule: 'x', message: expect.stringContaining('among its groups') },
    ]);
  });
});

const texts = textsOf([...'cc A\n']).map((text) => text.slice(0, 14));

test('the reference scanner and the tagger split a match as RegExp does', async () => {
  const rules = fc.oneof(
    ...[false, true].map((lazy) =>
      splitRules({ flags: ['', 'm', 'i'], atoms: ASCII_ATOMS, lazy, assertions: true }, ['p', 'q']),
    ),
  );
  const samples = fc.array(texts, { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(rules, samples, async (rule, inputs) => {
    const automata = await automataOfSpec(specOf({ match: rule }), DEFAULT_LIMITS);
    for (const input of inputs) {
      const expected = javascriptSplit(rule, input);
      expect(referenceScan(automata.grammar, input).tokens).toEqual(expected);
      expect(interpretedScan(automata, input)).toEqual(expected);
    }
  });
  await fc.assert(property, fuzz(300));
});

test('a rule with `recall` matches as a RegExp does that has the delimiter written into it', () => {
  const pairs = fc.tuple(fc.constantFrom(...OPENERS), fc.constantFrom(...RECALLS));
  const property = fc.property(pairs, textsOf([...'cccAB \n']), ([open, close], input) => {
    const at = (source: string, flags: string, lastIndex: number) =>
      Object.assign(new RegExp(source, `${flags}y`), { lastIndex }).exec(input);
    const expected: Span[] = [];
    const delimiters: string[] = [];
    for (let start = 0; start < input.length; start = expected.at(-1)!.end) {
      const source = close.source.replace('(x)', `(?:${delimiters.at(-1) ?? '[]'})`);
      const closed = at(source, close.flags, start)?.[0];
      const opened = at(open.source, open.flags, start);
      if (closed) delimiters.pop();
      else if (opened) delimiters.push(opened.groups?.tag ?? opened[1] ?? '');
      const type = closed ? 'close' : opened ? 'open' : 'error';
      expected.push({ type, start, end: start + (closed || opened?.[0] || '?').length });
    }
    const tokens = { close: { match: close, recall: true, pop: true }, open: opener(open) };
    const grammar = grammarOf(specOf(tokens as never, { matching: 'first' }));
    expect(referenceScan(grammar, input).tokens).toEqual(expected);
  });
  fc.assert(property, fuzz(300));
});
