// `from` and `to`, `tokens.text`, `state.equals`, and the errors that point at a place.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { endOfInput } from 'wasmlex';
import { type Input, LexError, type Lexer, loadSync } from 'wasmlex/runtime';
import { fuzz } from '../support/fuzz.js';
import { loadTiny } from '../support/tiny.js';
import { placeOf, textOf } from './model.js';
import { fieldsOf, lexerOf, scanBy, thrownBy, wasmOf, WAY_NAMES } from './support.js';

const common = {
  space: { match: /[ \n]/, skip: true },
  open: { match: '(', push: 'inside' },
  close: { match: ')', pop: true },
};
const wasm = await wasmOf({
  tokens: {
    ...common,
    first: /^a/,
    last: /b$/,
    word: /\b[a-zé🦊]+/u,
    call: { match: '!', after: ['word'] },
    string: /"(?:[^"\\]|\\["n])*"/,
    comment: { match: '/*', until: '*/' },
    tick: { match: '`', more: true, push: 'ticked' },
    other: { match: '[', push: 'ticked' },
  },
  modes: {
    inside: { ...common, inner: /[a-z]+/ },
    ticked: { part: { match: /[a-z]|\\n/, more: true }, ticked: { match: '`', pop: true } },
  },
});
const lexer = loadSync(wasm);

const pieces = fc.constantFrom('a', 'b', ' ', '\n', '(', ')', 'é', '🦊', '"', '\ufeff', '!');
const texts = fc.array(pieces, { maxLength: 30, size: 'max' }).map((it) => it.join(''));
const inputs = fc.oneof(
  texts,
  texts.map((it): Input => Buffer.from(it)),
);

describe('`from` and `to`', () => {
  test('give the tokens of that part alone, with the offsets and lines of the whole', () => {
    const lexers = [lexer, loadTiny(wasm, 3)];
    const property = fc.property(inputs, fc.nat(), fc.nat(), (input, a, b) => {
      const [from, to] = [a, b].map((it) => it % (input.length + 1)).sort((x, y) => x - y);
      fc.pre(typeof input === 'string' || from === 0 || from > 2 || input[0] !== 0xef);
      const expected = Array.from(lexer.tokenize(input.slice(from, to)), (token) => ({
        ...token,
        start: from + token.start,
        end: from + token.end,
        ...placeOf({ encoding: 'utf8' }, input, from + token.start),
      }));
      for (const it of lexers) {
        for (const way of ['tokenize', 'batches', 'cursor'] as const)
          expect(scanBy(way, it, input, { from, to }).map(fieldsOf)).toEqual(expected);
      }
    });
    fc.assert(property, fuzz(300));
  });

  test.each([{ from: -1 }, { from: 4 }, { to: 4 }, { from: 2, to: 1 }, { to: 1.5 }, { from: NaN }])(
    '%o is refused',
    (options) => {
      for (const way of [lexer.tokenize, lexer.batches, lexer.cursor])
        expect(() => way('abc', options)).toThrow(RangeError);
    },
  );

  test('bound a seek, and a stream takes neither', () => {
    const cursor = lexer.cursor('x ab c', { from: 2, to: 4 });
    for (const offset of [1, 5]) expect(() => cursor.seek(offset)).toThrow(RangeError);
    cursor.seek(2);
    expect([cursor.next(), cursor.type, cursor.next(), cursor.next()]).toEqual([
      true,
      'word',
      false,
      false,
    ]);
    expect(() => lexer.stream({ from: 0 })).toThrow('a stream takes no');
  });
});

describe('`tokens.text`', () => {
  test('counts as `at` does, and refuses an index with no token', () => {
    const tokens = lexer.tokenize('one two');
    expect([tokens.text(0), tokens.text(-1)]).toEqual(['one', 'two']);
    for (const index of [2, -3]) expect(() => tokens.text(index)).toThrow(RangeError);
  });

  test('from bytes is what TextDecoder gives, across blocks and in any order', () => {
    const piece = fc.constantFrom(
      'cd ',
      'cé ',
      'écéc ',
      'ééééécé ',
      ' ',
      'c🦊 ',
      'c'.repeat(600),
      '\xff',
    );
    const parts = fc.array(fc.tuple(piece, fc.constantFrom(1, 1, 7, 200)), {
      maxLength: 20,
      size: 'max',
    });
    const property = fc.property(parts, fc.array(fc.nat()), (repeats, picks) => {
      const bytes = Buffer.concat(
        repeats.map(([it, times]) =>
          Buffer.from(it.repeat(times), it === '\xff' ? 'latin1' : 'utf8'),
        ),
      );
      const tokens = lexer.tokenize(bytes);
      const some = tokens.length > 0 ? picks.map((it) => it % tokens.length) : [];
      const order = [...some, ...tokens.kinds.keys(), ...some];
      const expected = order.map((i) => textOf(bytes, tokens.starts[i], tokens.ends[i]));
      expect(order.map((i) => tokens.text(i)).join('|')).toBe(expected.join('|'));
    });
    fc.assert(property, fuzz(60));
  });
});

describe('`state.equals`', async () => {
  const indented = await lexerOf({
    tokens: { newline: '\n', name: /\w+/, space: { match: /[ \t]+/, skip: true } },
    indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
  });
  const deep = '('.repeat(20_000);

  test.each<[Lexer, string, string, boolean]>([
    [lexer, '', '\n\n  ', true],
    [lexer, '((', '(()(())(', true],
    [lexer, 'x (', '"" (', true],
    [lexer, deep, `${deep}${deep}${')'.repeat(20_000)}(`.slice(1), true],
    [lexer, '(', '((', false],
    [lexer, '(', '[', false],
    [lexer, deep, `${deep}(`, false],
    [lexer, 'x', '""', false],
    [indented, 'a\n b\n   c\n', 'a\n    x\ny\n b\n  q\n r\n   c\n', true],
    [indented, 'a\n b\n   c\n', 'a\n  b\n   c\n', false],
    [indented, 'a\n b\n', 'a\n', false],
  ])('case %#', (it, left, right, expected) => {
    const [a, b] = [left, right].map((text) => it.tokenize(text).endState);
    expect([a.equals(b), b.equals(a)]).toEqual([expected, expected]);
  });

  test('tells saved modes apart, and the states of other lexers', () => {
    const state = lexer.tokenize('(').endState;
    expect(state.equals(lexer.tokenize('(', { mode: 'inside' }).endState)).toBe(false);
    expect(state.equals(loadSync(wasm).tokenize('(').endState)).toBe(true);
    for (const other of [indented.tokenize('').endState, { mode: 'inside' }, undefined, null])
      expect(state.equals(other as never)).toBe(false);
  });
});

describe('text that `more` leaves pending at the end', async () => {
  const body = { match: /[^]/, more: true };
  const lexer = await lexerOf({
    indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
    tokens: {
      newline: '\n',
      space: { match: / +/, skip: true },
      name: /\w+/,
      regex: { match: /\/[^/*]+\//, notAfter: ['name'] },
      slash: '/',
      open: [
        { match: '/*', push: 'comment', more: true },
        { match: '"', push: 'string', more: true },
        { match: '{', push: 'note', more: true },
      ],
    },
    modes: {
      comment: { comment: { match: '*/', pop: true, skip: true }, body },
      string: { string: { match: '"', pop: true }, body },
      note: { note: { match: '}', pop: true, skip: true }, body, unclosed: { match: endOfInput } },
    },
  });
  const typesAfter = (first: string, second: string) => {
    const tokens = lexer.tokenize(second, { state: lexer.tokenize(first).endState });
    return Array.from(tokens, ({ type }) => type).join(' ');
  };

  test.each([
    ['a /*\n', '*/ / b / c'],
    ['a {\n', '} / b / c'],
  ])('is not the previous token after %j', (first, second) => {
    expect(typesAfter(first, second)).toBe('slash name slash name');
  });

  test('is measured only on its first line', () => {
    expect(typesAfter('"\n', '   " a')).toBe('string name');
  });
});

test('a saved cursor and a state show no internals', () => {
  const cursor = lexer.cursor('one two');
  cursor.next();
  expect(Reflect.ownKeys(cursor.save())).toEqual(['offset']);
  expect(Reflect.ownKeys(lexer.tokenize('').endState)).toEqual(['mode']);
});

test('`cursor.error` points at the current token, and at the end once that has come', () => {
  const cursor = lexer.cursor('one\n  two ');
  cursor.next();
  cursor.next();
  const saved = cursor.save();
  const error = cursor.error('Expected a number');
  expect(error).toBeInstanceOf(LexError);
  expect(error).toMatchObject({ offset: 6, line: 2, column: 3 });
  expect(error.message).toBe('Expected a number at line 2, column 3:\n  two \n  ^');
  expect([cursor.peek(), cursor.error('').offset]).toEqual([undefined, 6]);
  expect([cursor.next(), cursor.error('').offset]).toEqual([false, 10]);
  cursor.restore(saved);
  expect(cursor.error('').offset).toBe(6);
});

describe('a LexError shows where the attempt failed', () => {
  test('under its own place', () => {
    const error = thrownBy(() => lexer.tokenize('x "some text \\q"', { strict: true }));
    expect(error).toMatchObject({ offset: 2, line: 1, column: 3 });
    expect(error.message.split('\n')).toEqual([
      'Unexpected "\\"" at line 1, column 3:',
      'x "some text \\q"',
      '  ^',
      'The match fails on the "q" at line 1, column 15:',
      'x "some text \\q"',
      '              ^',
    ]);
  });

  test.each([
    ['x "é🦊\n\\é"', '"é" at line 2, column 2'],
    [`${'x '.repeat(40_000)}\n"${'é'.repeat(70_000)}\\q`, '"q" at line 2, column 70003'],
    ['\ufeff"abc', 'end of input at line 1, column 5'],
    ['x /* a\nb', 'end of input at line 2, column 2'],
    ['x /x', '"x" at line 1, column 4'],
    ['x `ab\\q`', '"q" at line 1, column 7'],
    ['x `ab', 'end of input at line 1, column 6'],
    ['x ? "\\q"', undefined],
  ])('case %#', (text, expected) => {
    for (const input of [text, Buffer.from(text)]) {
      for (const way of WAY_NAMES) {
        const { message } = thrownBy(() => scanBy(way, lexer, input, { strict: true }));
        expect(/fails on the (.*):/.exec(message)?.[1], way).toBe(expected);
      }
    }
  });
});

describe('the place of a failure depends on neither the way in nor the chunks', async () => {
  const lexer = await lexerOf({
    indentation: { after: 'end', indent: 'indent', dedent: 'dedent' },
    tokens: {
      end: '\n',
      space: { match: / /, skip: true },
      word: /[a-z]+/,
      first: /^-a-/,
      arrow: '->>',
      quote: { match: '"', skip: true, push: 'quoted' },
      tick: { match: '`', more: true, push: 'quoted' },
    },
    modes: {
      quoted: { part: { match: /[a-zé🦊\n]|\\n/u, more: true }, string: { match: '"', pop: true } },
    },
  });

  test.each([
    ['after an indent', 'a\n      ->x', '"x" at line 2, column 9'],
    ['far along an open level', 'a\n      b\n      ->\n  c', '"\\n" at line 3, column 9'],
    ['where only lookbehind fails a rule', 'b -a-', '"a" at line 1, column 4'],
    ['after a skipped push', 'a "é🦊éé\\nab\\q"', '"q" at line 1, column 14'],
    ['at the end of pending text', '  `éé\né🦊é', 'end of input at line 2, column 5'],
    ['at a width that no level has', 'a\n    b\n  c ->x', undefined],
  ])('%s', (_, text, expected) => {
    for (const input of [text, Buffer.from(text)])
      for (const way of WAY_NAMES)
        for (const keepSkipped of [false, true])
          for (const size of [1, 2, 3, 100]) {
            const options = { strict: true, keepSkipped };
            const { message } = thrownBy(() => scanBy(way, lexer, input, options, [size]));
            expect(/fails on the (.*):/.exec(message)?.[1], `${way} ${size}`).toBe(expected);
          }
  });

  test('after pending text of several batches', () => {
    const text = `a "${'é'.repeat(150_000)}\\q`;
    expect(() => lexer.tokenize(text, { strict: true })).toThrow('"q" at line 1, column 150005');
  });
});
