import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, endOfInput, literals, parseLex, type Spec } from 'wasmlex';
import { ROOT } from '../../support/cli.js';
import type { Rules } from '../../support/grammar-of.js';
import { diagnose, faultsOf, lexerOf, specOf } from '../support.js';

const notesOf = async (spec: Spec, code: string) =>
  (await diagnose(spec)).filter((note) => note.severity === 'note' && note.code === code);

test('both rewrites that the hint gives for a RegExp without alternatives end the warning', async () => {
  const [digits, suffix] = [/\d[\d_]*/.source, /[\p{XID_Start}_]\p{XID_Continue}*/u.source];
  const faultsIn = (source: string) => faultsOf(specOf({ number: new RegExp(source, 'u') }));
  expect(await faultsIn(`${digits}(?:${suffix})?`)).toMatchObject([
    {
      code: 'ends-earlier-in-javascript',
      hint: expect.stringContaining('a quantifier keeps text'),
    },
  ]);
  expect(await faultsIn(`${digits}${suffix}|${digits}`)).toEqual([]);
  expect(await faultsIn(`${digits}(?:${suffix})?(?:)??`)).toEqual([]);
});

describe('a rule that can never win', () => {
  test('is reported by compile, with its rival', async () => {
    const { diagnostics } = await compile(specOf({ name: /[a-z]+/, ...literals(['while']) }));
    expect(diagnostics[0]).toEqual({
      severity: 'warning',
      code: 'shadowed',
      message: 'Rule "while" can never win: rule "name" comes first and matches "while" too.',
      rule: 'while',
      example: 'while',
      hint: expect.stringContaining('Move it before rule "name"'),
    });
  });

  test.each<[string, Rules, string, RegExp]>([
    ['one spelling', { a: /[a-z]+/, b: ['+', 'in'] }, 'in', /^The spelling "in" of rule "b"/],
    ['by two rules together', { a: 'a', b: 'b', c: /[ab]/ }, 'a', /^Rule "c".*rule "a" comes/],
    ['by a longer match', { a: /a(?=b)/, b: 'ab' }, 'ab', /rule "b" has the longer match "ab"/],
    ['behind a character', { a: /[ax]/, b: /(?<=x)a/ }, 'xa', /^Rule "b".*matches "a" too/],
  ])('%s', async (_, tokens, example, message) => {
    expect(await faultsOf(specOf(tokens))).toMatchObject([
      { code: 'shadowed', example, message: expect.stringMatching(message) },
    ]);
  });

  test('by a shorter match, under first match', async () => {
    expect(await faultsOf(specOf({ less: '<', most: '<=' }, { matching: 'first' }))).toMatchObject([
      {
        message: 'Rule "most" can never win: rule "less" comes first and matches "<".',
        example: '<=',
        hint: expect.stringContaining('length does not count. Move it before rule "less"'),
      },
    ]);
  });

  test('in a Lex file, by trailing context', async () => {
    const spec = parseLex('%%\na/bc  return A;\nab/c  return B;\n', { file: 'x.l' });
    expect(await faultsOf(spec)).toMatchObject([
      { code: 'shadowed', example: 'abc', location: { file: 'x.l', line: 3, column: 1 } },
    ]);
  });

  test('outside `main`, names its mode', async () => {
    const modes = { inner: { a: /\w/, b: 'b' } };
    const [{ message }] = await faultsOf(specOf({ go: { match: '(', mode: 'inner' } }, { modes }));
    expect(message).toMatch(/^Rule "b" in mode "inner" can never win/);
  });

  test('is reported beside the errors of other rules', async () => {
    const faults = await faultsOf(specOf({ a: /(a+)\1/, b: /\w/, c: 'c' }));
    expect(faults.map(({ code }) => code)).toEqual(['backreference', 'shadowed']);
  });
});

test.each<[RegExp | string, string[]]>([
  [/a*/, ['empty-match']],
  [/\b/, ['empty-match']],
  ['', ['empty-match']],
  [/a|\b\B/, []],
  [/a[^\s\S]/, ['never-matches']],
  [/a\bb/, ['never-matches']],
  [/a(?=bc)(?!bc)/, ['never-matches']],
  [/=|==/, ['ends-earlier-in-javascript']],
  [/==|=/, []],
  [/"(\\.|[^"\\])*"/, []],
  [/(=|==)a*?/, []],
])('%s gets %j', async (rule, codes) => {
  expect((await faultsOf(specOf({ rule }))).map(({ code }) => code)).toEqual(codes);
});

test('a RegExp that JavaScript ends earlier comes with both ends', async () => {
  const string = /"(\\.|[^"])*"/;
  const spec = specOf({ string });
  const [{ message, example = '' }] = await faultsOf(spec);
  const ours = (await lexerOf(spec)).tokenize(example).at(0)!.text;
  const [theirs] = string.exec(example)!;
  expect([ours, theirs]).toEqual([String.raw`"\\""`, String.raw`"\\"`]);
  expect(message).toBe(
    `Rule "string" takes \`${ours}\` (length 5), where JavaScript would stop after \`${theirs}\` (length 4).`,
  );
});

test('a mode is entered only by a rule that can win, in a mode that is entered', async () => {
  const modes = {
    used: { a: 'a', end: { match: endOfInput, mode: 'last' } },
    last: { a: 'a' },
    behindLoser: { a: { match: 'a', push: 'behindLost' } },
    behindLost: { a: 'a' },
  } as const;
  const tokens = { a: { match: /\w/, push: 'used' }, b: { match: 'b', mode: 'behindLoser' } };
  const lost = (await faultsOf(specOf(tokens, { modes }))).filter(
    ({ code }) => code === 'mode-never-entered',
  );
  expect(lost.map(({ message }) => message.split('"')[1])).toEqual([
    'last',
    'behindLoser',
    'behindLost',
  ]);
});

describe('notes', () => {
  test.each<[Rules, string[]]>([
    [{ any: /[^]/ }, []],
    [{ most: /[^"]/, string: /"[^"]*"/ }, ['"']],
    [{ most: /[^a]/, a: /a(?!bc)/ }, ['abc']],
  ])('%o has no match for %j', async (tokens, examples) => {
    const notes = await notesOf(specOf(tokens), 'unmatched-input');
    expect(notes.map(({ example }) => example)).toEqual(examples);
  });

  test.each<[Rules, string[]]>([
    [{ a: 'a', ab: /a*b/ }, ['ab']],
    [{ a: /a+/, ab: /a*b/ }, []],
    [{ number: /\d+(\.\d+)?/ }, []],
    [{ a: /a(?=a*b)/ }, ['a']],
    [{ string: /"[^"]*"/, error: /"[^"]*/ }, []],
  ])('of %o, %j back up without bound', async (tokens, rules) => {
    const notes = await notesOf(specOf(tokens), 'unbounded-backup');
    expect(notes.map(({ rule }) => rule)).toEqual(rules);
  });

  test('say when a check gave up', async () => {
    expect(await notesOf(specOf({ a: /[ab]*a[ab]{13}/ }), 'check-incomplete')).toMatchObject([
      { message: expect.stringContaining('"ends-earlier-in-javascript"') },
    ]);
  });
});

describe('the examples', () => {
  const folder = join(ROOT, 'examples');
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) =>
      name.endsWith('.l') ||
      (name.endsWith('.ts') && /^export default defineLexer/m.test(read(name))),
  );

  test('are found', () => expect(files).toEqual(expect.arrayContaining(['c.ts', 'sql.ts'])));

  test.each(files)('%s gives no warning, and is checked in full', async (name) => {
    const spec = name.endsWith('.l')
      ? parseLex(read(name))
      : (await import(join(folder, name))).default;
    const unwanted = (await diagnose(spec)).filter(
      ({ severity, code }) => severity !== 'note' || code === 'check-incomplete',
    );
    // Only a parser enters one mode of this example, as its opening comment says.
    const expected = name === 'steering.ts' ? ['mode-never-entered'] : [];
    expect(unwanted.map(({ code }) => code)).toEqual(expected);
  });
});
