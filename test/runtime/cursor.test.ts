// Cases worth reading. steering.test.ts compares random steering with a model.

import { expect, test } from 'vitest';
import { compile, defineLexer, endOfInput, literals, parseLex } from 'wasmlex';
import { type Cursor, LexError } from 'wasmlex/runtime';
import { loadWarm } from '../support/tiny.js';
import { lexerOf, NESTING } from './support.js';

const lexer = await lexerOf(NESTING);

function take(cursor: Cursor, count = Infinity): string[] {
  const tokens: string[] = [];
  while (tokens.length < count && cursor.next()) tokens.push(`${cursor.type} ${cursor.text}`);
  return tokens;
}

test('steering takes effect right after the current token', () => {
  const cursor = lexer.cursor('a b c d ( e');
  take(cursor, 1);
  cursor.pushMode('inside');
  expect([cursor.text, cursor.mode, ...take(cursor, 1)]).toEqual(['a', 'inside', 'inner b']);
  cursor.popMode();
  expect(take(cursor, 1)).toEqual(['word c']);
  cursor.setMode('inside');
  cursor.popMode();
  expect(take(cursor, 1)).toEqual(['inner d']);
});

test('the mode is that after the current token, and at the end that of the input', () => {
  const cursor = lexer.cursor('a ( b ) [');
  const modes = Array.from({ length: 5 }, () => (cursor.next(), cursor.mode));
  expect(modes).toEqual(['main', 'inside', 'inside', 'main', 'inside']);
});

test('lookbehind sees the text before a seek', async () => {
  const anchored = await lexerOf({ tokens: { first: /^a/, after: /(?<=🦊)a/u, other: /[^]/ } });
  const cursor = anchored.cursor('\ufeffa🦊aa');
  const typeAt = (offset) => (cursor.seek(offset), cursor.next(), cursor.type);
  expect([5, 4, 1, 0].map(typeAt)).toEqual(['other', 'after', 'first', 'first']);
});

test('a seek into a character leaves the rest of it ill-formed', () => {
  for (const input of ['🦊a', Buffer.from('éa')]) {
    const cursor = lexer.cursor(input);
    cursor.seek(1);
    cursor.next();
    expect([cursor.type, cursor.start, cursor.end]).toEqual(['error', 1, 2]);
    expect(take(cursor)).toEqual(['word a']);
  }
});

test('the end comes once, until a seek or a restore goes back before it', async () => {
  const ending = await lexerOf({ tokens: { a: 'a', end: { match: endOfInput } } });
  const cursor = ending.cursor('a');
  const before = cursor.save();
  expect(take(cursor)).toEqual(['a a', 'end ']);
  const after = cursor.save();
  cursor.pushMode('main');
  expect(take(cursor)).toEqual([]);
  cursor.seek(1);
  expect(take(cursor)).toEqual(['end ']);
  cursor.restore(before);
  expect(take(cursor, 1)).toEqual(['a a']);
  cursor.restore(after);
  expect([cursor.type, ...take(cursor)]).toEqual(['end']);
});

test('after a strict failure it stands where it stood, and a parser can recover', () => {
  const cursor = lexer.cursor('( a ? b ) c @ d', { strict: true });
  expect(take(cursor, 2)).toEqual(['open (', 'inner a']);
  expect(() => cursor.next()).toThrow(LexError);
  expect(() => cursor.next()).toThrow('column 5');
  expect([cursor.text, cursor.mode]).toEqual(['a', 'inside']);
  cursor.seek(5);
  expect(take(cursor, 3)).toEqual(['inner b', 'close )', 'word c']);
  expect(() => cursor.next()).toThrow('"@"');
  cursor.setMode('inside');
  expect(take(cursor)).toEqual(['inner @', 'inner d']);
});

test('a `bytes` lexer goes on inside a character of a string', async () => {
  const tokens = { lead: /[\xc0-\xff]/, rest: /[\x80-\xbf]/ };
  const cursor = (await lexerOf({ encoding: 'bytes', tokens })).cursor('€');
  expect(take(cursor, 1)).toEqual(['lead €']);
  cursor.pushMode('main');
  const saved = cursor.save();
  expect(take(cursor)).toEqual(['rest ', 'rest ']);
  cursor.restore(saved);
  expect(take(cursor)).toEqual(['rest ', 'rest ']);
});

test('wrong steering is refused, and changes nothing', () => {
  const cursor = lexer.cursor('a b');
  cursor.next();
  for (const offset of [-1, 4, 0.5, NaN]) expect(() => cursor.seek(offset)).toThrow(RangeError);
  expect(() => cursor.setMode('nowhere')).toThrow('no mode "nowhere"');
  expect(() => cursor.pushMode('nowhere')).toThrow('no mode "nowhere"');
  for (const saved of [lexer.cursor('a b').save(), { offset: 0 }, undefined])
    expect(() => cursor.restore(saved!)).toThrow('`save` of this cursor');
  expect(take(cursor)).toEqual(['word b']);
});

// The unclosed brackets make the module remember its attempts, and steering lowers its limit.
test.each([
  [
    'a keyword',
    defineLexer({ tokens: { tag: /<[^>]*>/, ...literals(['synchronized']), name: /\w+/ } }),
    Buffer.from('synchronized '),
  ],
  [
    'a cut from the end',
    parseLex(
      '%option unicode\n%%\n"<"[^>]*">" return TAG;\né+é { yyless(yyleng - 1); return A; }\n',
    ),
    Buffer.from(`${'é'.repeat(50)} `),
  ],
  [
    'a cut after ill-formed bytes',
    parseLex('%option unicode\n%%\n"<"[^>]*">" return TAG;\n[^< ]+ { yyless(99); return A; }\n'),
    Buffer.from(`${'a'.repeat(29)}\xe2\x82 ${'a'.repeat(30)}\xe2\x82 `, 'latin1'),
  ],
])('%s is right where the rest of its match is remembered', async (_, spec, unit) => {
  const remembering = loadWarm((await compile(spec)).wasm);
  const input = Buffer.concat([Buffer.from('<<<<'), ...Array<Buffer>(100).fill(unit)]);
  const expected = take(remembering.cursor(input));
  for (let period = 1; period <= 8; period++) {
    const cursor = remembering.cursor(input);
    const found: string[] = [];
    for (let more; (more = take(cursor, period)).length > 0; cursor.popMode()) found.push(...more);
    expect(found).toEqual(expected);
  }
});

test('matches that give all their text back are not taken for a loop when read ahead often', async () => {
  const modes = Array.from({ length: 12 }, (_, i) => `M${i}`);
  const chain = modes.map(
    (mode, i) => `<${modes[i - 1] ?? 'INITIAL'}>b { yyless(0); BEGIN(${mode}); }`,
  );
  const rules = ['a return A;', ...chain, '<M11>b return B;'];
  const spec = parseLex(`%x ${modes.join(' ')}\n%%\n${rules.join('\n')}\n`);
  const cursor = loadWarm((await compile(spec)).wasm).cursor(`${'a'.repeat(40)}b`);
  while (cursor.next() && cursor.type === 'A') cursor.popMode();
  expect(cursor.type).toBe('B');
});

test('peek and is tell types, and move nothing', () => {
  const cursor = lexer.cursor('a ( ? b', { strict: true });
  expect(cursor.peek()).toBe('word');
  cursor.next();
  const ahead = [0, 1, 2, 3, 4].map((count) => cursor.peek(count));
  expect(ahead).toEqual(['word', 'open', 'error', 'inner', undefined]);
  expect([cursor.is('word'), cursor.is('open'), cursor.mode]).toEqual([true, false, 'main']);
  for (const count of [-1, 0.5, NaN]) expect(() => cursor.peek(count)).toThrow(RangeError);
  cursor.next();
  expect(() => cursor.next()).toThrow('Unexpected "?"');
});
