import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Lexer, loadSync, type Options, type Tokens } from 'wasmlex/runtime';
import openDocument from '../../../runtime/editors/document.js';
import { PIECES, STORED } from '../../stored/modules.js';
import { fuzz } from '../../support/fuzz.js';
import type { LooseDefinition } from '../../support/grammar-of.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { withoutHooks } from '../adapters/lexer-for.js';
import { lexerOf, NESTING } from '../support.js';
import { applied, builds, KINDS, lexerIn, sessionsOf, watched, withoutPieces } from './support.js';

/** The kind, start and end of each token that passes a test, in one flat list, which is quick. */
function spansOf(tokens: Tokens, shift = 0, passes?: (start: number, end: number) => boolean) {
  const spans: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const start = tokens.starts[i] + shift;
    const end = tokens.ends[i] + shift;
    if (passes?.(start, end) ?? true) spans.push(tokens.kinds[i], start, end);
  }
  return spans;
}

const objectsOf = (tokens: Iterable<Required<ReturnType<Tokens['at']>>>) =>
  Array.from(tokens, (token) => [{ ...token }, token!.endLine, token!.endColumn]);

type Session = ReturnType<typeof sessionsOf> extends fc.Arbitrary<infer T> ? T : never;

function checkEdits(plain: Lexer, options: Options, session: Session, edits: number, size = 6000) {
  const { lexer, account } = watched(plain);
  session.rewind();
  let text = session.textOf(session.below(size));
  let old = plain.tokenize(text, options);
  const document = openDocument(lexer, text, options);
  let hot = [0];
  for (let count = 0; count < edits; count++) {
    const edit = session.editOf(text, hot);
    const growth = edit.inserted.length - (edit.end - edit.start);
    const held = document.tokens(edit.start, edit.start);
    const heldBefore = objectsOf(touching(old, edit.start, edit.start));
    account.offsets = [];
    const { from, to } = document.edit(edit.start, edit.end, edit.inserted);
    // A scan that restarts near the beginning has counted its offsets from there.
    hot = [edit.start, ...account.offsets, ...hot].slice(0, 40);
    text = applied(text, edit);

    const all = plain.tokenize(text, options);
    expect(document.length).toBe(text.length);
    expectSameTokens(spansOf(document.tokens()), spansOf(all));
    expectSameTokens(objectsOf(held), heldBefore);
    expect(from).toBeLessThanOrEqual(edit.start);
    expect(to).toBeGreaterThanOrEqual(edit.end + growth);
    const [before, after] = [(_, end) => end < from, (start) => start > to];
    expectSameTokens(spansOf(all, 0, before), spansOf(old, 0, before));
    expectSameTokens(spansOf(all, 0, after), spansOf(old, growth, after));
    const last = Math.min(to, from + 40);
    expectSameTokens(objectsOf(document.tokens(from, last)), objectsOf(touching(all, from, last)));
    old = all;
  }
  expectSameTokens(objectsOf(document.tokens()), objectsOf(old));
}

function touching(tokens: Tokens, from: number, to: number) {
  const first = tokens.ends.findIndex((end) => end >= from);
  const found = [];
  for (let i = first; i >= 0 && tokens.starts[i] <= to; i++) found.push(tokens.at(i)!);
  return found;
}

test.each(KINDS)('random edits under %s', async (_, specs, texts, runs) => {
  const sessions = fc.array(fc.tuple(sessionsOf(texts), fc.boolean(), fc.nat(3)), {
    minLength: 3,
    maxLength: 3,
  });
  const property = fc.asyncProperty(specs, builds, sessions, async (spec, way, sessions) => {
    const lexer = await lexerIn(way, spec);
    for (const [session, keepSkipped, mode] of sessions)
      checkEdits(lexer, { keepSkipped, mode: lexer.modes[mode] }, session, 20);
  });
  await fc.assert(property, { ...fuzz(runs), endOnFailure: true });
});

// What a restart point has to carry is rare in random specs, so each of these has much of one thing.
test.each<[string, LooseDefinition, string]>([
  ['lookbehind', { tokens: { after: /(?<=[a🦊])[^]|^[^]/u, other: /[^]/ } }, 'ab🦊\ufeff'],
  ['single bytes', { encoding: 'bytes', tokens: { pair: /[^a][^]/, a: 'a' } }, 'aé€🦊'],
  [
    'indentation',
    {
      indentation: { after: 'end', indent: 'indent', dedent: 'dedent' },
      tokens: { end: [';', '\n'], blank: { match: /[ \t]/, skip: true }, tab: '\t\t', a: 'a' },
    },
    'a;;    \t\t\n',
  ],
  [
    'split matches',
    { tokens: { pair: { match: /(a*)=+([^;]*)();/, split: ['key', 'value', 'end'] }, a: /a+/ } },
    'aaa==é;',
  ],
  [
    'here-documents',
    {
      tokens: {
        open: { match: /<([ab])/, push: 'body', remember: true, pushAfter: 'newline' },
        newline: '\n',
      },
      modes: {
        body: {
          close: { match: /([ab])/, recall: true, pop: true },
          inner: { match: '(', push: 'main' },
        },
      },
    },
    '<<<aabb\n(',
  ],
])('random edits under %s', async (_, definition, letters) => {
  const lexer = await lexerOf(definition);
  const texts = fc.string({ unit: fc.constantFrom(...letters), minLength: 1 });
  const property = fc.property(sessionsOf(texts), (it) => checkEdits(lexer, {}, it, 40, 1500));
  fc.assert(property, { ...fuzz(20), endOnFailure: true });
});

test('the blanks that begin a line decide the indent of a token far along it', async () => {
  const lexer = await lexerOf({
    indentation: { after: 'end', indent: 'indent', dedent: 'dedent' },
    tokens: { end: '\n', skipped: { match: /[ _]/, skip: true }, a: 'a' },
  });
  const document = openDocument(lexer, `a\n${'_'.repeat(100_000)}a`);
  const types = () => Array.from(document.tokens(), ({ type }) => type).join(' ');
  document.edit(2, 2, ' ');
  expect(types()).toBe('a end indent a dedent');
  document.edit(90_000, 90_000, '_');
  expect(types()).toBe('a end indent a dedent');
});

test.each(STORED)('random edits with the stored module %s', (_, __, modules) => {
  const texts = fc.string({ unit: fc.constantFrom(...PIECES) });
  const lexer = loadSync(modules[0]);
  const property = fc.property(sessionsOf(texts), (session) => checkEdits(lexer, {}, session, 20));
  fc.assert(property, { ...fuzz(3), endOnFailure: true });
});

const nesting = await lexerOf(NESTING);
const valued = nesting.withValues({ number: Number }) as Lexer;

describe.each<[string, Lexer]>([
  ['this release', valued],
  ['the last release', withoutPieces(valued)],
  ['the first release', withoutPieces(withoutHooks(valued)) as never],
])('with a lexer of %s', (_, lexer) => {
  test('edits give the tokens of `tokenize`', () => {
    const texts = fc.string({ unit: fc.constantFrom(...'ab 12\n()[]🦊?') });
    fc.assert(
      fc.property(sessionsOf(texts), (session) => checkEdits(lexer, {}, session, 10)),
      fuzz(3),
    );
  });

  test('a range has all that `Tokens` has', () => {
    const document = openDocument(lexer, 'a (b');
    document.edit(1, 1, ' 12 ?\n');
    const tokens = document.tokens(3, 8);
    document.edit(0, 10, '');
    expect([...tokens]).toStrictEqual([...lexer.tokenize('a 12 ?\n (b')].slice(1, 4));
    expect(tokens).toMatchObject({ length: 3, base: 0, errorCount: 1 });
    expect([tokens.at(0)!.value, tokens.at(-1)!.text, tokens.at(3)]).toEqual([12, '(', undefined]);
    expect(tokens.text(1)).toBe('?');
    expect(() => tokens.text(3)).toThrow(RangeError);
    const next = lexer.tokenize('c', { state: tokens.endState }).at(0);
    expect(next).toMatchObject({ type: 'inner', line: 2, column: 3 });
  });
});

test.each([
  [-1, 0],
  [0, 4],
  [2, 1],
  [0.5, 1],
  [NaN, 1],
  ['1', 2],
])('the range %j to %j is refused, and leaves the document as it was', (from, to) => {
  const document = openDocument(nesting, 'a b');
  expect(() => document.edit(from as number, to, 'c')).toThrow(RangeError);
  expect(() => document.tokens(from as number, to)).toThrow(RangeError);
  expect([...document.tokens()]).toEqual([...nesting.tokenize('a b')]);
});

test('an edit that passes a limit leaves the document as it was', () => {
  const document = openDocument(nesting, 'a b');
  expect(() => document.edit(1, 1, '('.repeat(1_000_100))).toThrow(/depth of the mode stack/);
  document.edit(3, 3, 'c');
  expect([...document.tokens()]).toEqual([...nesting.tokenize('a bc')]);
});

test('only strings and known modes are taken', () => {
  expect(() => openDocument(nesting, new Uint8Array() as never)).toThrow(TypeError);
  expect(() => openDocument(nesting, 'a').edit(0, 0, undefined as never)).toThrow(TypeError);
  expect(() => openDocument(nesting, '', { mode: 'outside' })).toThrow(/no mode "outside"/);
});
