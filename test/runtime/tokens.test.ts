import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { endOfInput } from 'wasmlex';
import { LexError, type Lexer, loadSync } from 'wasmlex/runtime';
import { fuzz } from '../support/fuzz.js';
import { inputs } from '../support/random-inputs.js';
import { spansOf } from '../support/reference.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadTiny } from '../support/tiny.js';
import { placeOf, textOf } from './model.js';
import { lexerOf, NESTING, scanBy, shown, thrownBy, wasmOf, WAY_NAMES } from './support.js';

const wasm = await wasmOf(NESTING);
const lexer = loadSync(wasm);

test('a lexer names its types and modes', () => {
  expect(lexer.types).toEqual(['error', 'space', 'open', 'close', 'word', 'number', 'inner']);
  expect(lexer.modes).toEqual(['main', 'inside']);
  expect([lexer.kind.error, lexer.kind.word, lexer.kind.toString]).toEqual([0, 4, undefined]);
});

describe('a token', () => {
  const fields = {
    ...{ type: 'word', kind: 4, text: 'é', value: 'é' },
    ...{ start: 4, end: 5, line: 2, column: 2 },
  };

  test('shows all its fields in JSON and in console.log', () => {
    const token = lexer.tokenize('a\r\n é').at(1);
    expect(JSON.parse(JSON.stringify(token))).toEqual(fields);
    expect(inspect(token)).toBe(inspect(fields));
  });

  test('has offsets in what the caller passed, and columns in UTF-16 units', () => {
    const text = '\ufeff🦊é a';
    expect(lexer.tokenize(text).at(1)).toMatchObject({ start: 5, end: 6, column: 5 });
    const bytes = Buffer.from(text);
    expect(lexer.tokenize(bytes).at(1)).toMatchObject({ start: 10, end: 11, column: 5 });
  });

  test('has the right text and place in a long input, in whatever order they are read', () => {
    const order = fc.array(fc.nat(5000), { minLength: 10, maxLength: 40 });
    const property = fc.property(inputs, order, (piece, order) => {
      const pieces = Array(Math.ceil(5000 / (piece.length + 1))).fill(piece);
      const input = typeof piece === 'string' ? pieces.join('') : Buffer.concat(pieces);
      const tokens = lexer.tokenize(input, { keepSkipped: true });
      fc.pre(tokens.length > 0);
      for (const index of order) {
        const { start, end, text, line, column } = tokens.at(index % tokens.length)!;
        expect(text).toBe(textOf(input, start, end));
        expect({ line, column }).toEqual(placeOf({ encoding: 'utf8' }, input, start));
      }
    });
    fc.assert(property, fuzz(100));
  });
});

describe('Tokens', () => {
  test('are arrays of kinds and offsets', () => {
    expect(lexer.tokenize('a ?12 !')).toMatchObject({
      length: 4,
      kinds: Uint16Array.of(4, 0, 5, 0),
      starts: Uint32Array.of(0, 2, 3, 6),
      ends: Uint32Array.of(1, 3, 5, 7),
      base: 0,
      errorCount: 2,
    });
  });

  test.each([0, 2, 3, -1, -3, -4, 1.5, -0.5, NaN, Infinity])('have an Array at(%s)', (index) => {
    expect(lexer.tokenize('a b c').at(index)?.text).toBe(['a', 'b', 'c'].at(index));
  });

  test.each(['', 'a b'])('of %j own their arrays, which may go to a worker', (input) => {
    const [one, other] = [lexer.tokenize(input), lexer.tokenize(input)];
    for (const name of ['kinds', 'starts', 'ends'] as const)
      expect(one[name].buffer === other[name].buffer).toBe(false);
  });

  test('hold all of an input whose tokens come ever more densely', () => {
    const input = `${'a'.padEnd(5000).repeat(100)}${'a1'.repeat(100_000)}`;
    const { length, starts } = lexer.tokenize(input);
    expect(length).toBe(200_100);
    const expected = Array.from({ length }, (_, i) => (i < 100 ? 5000 * i : 499_900 + i));
    expectSameTokens([...starts], expected);
  });

  test.each([false, true])('of batches reuse their arrays (other scans between: %s)', (between) => {
    const own = loadSync(wasm);
    const buffers = Array.from(own.batches('a '.repeat(500_000)), ({ kinds }) => {
      if (between) own.tokenize('b');
      return kinds.buffer;
    });
    expect(buffers.length).toBeGreaterThan(10);
    expect(new Set(buffers).size).toBeLessThanOrEqual(3);
  });

  test('of a batch outlast other scans, even once their iterator is closed or done', () => {
    const input = 'a '.repeat(200_000);
    const first = (own: Lexer) => {
      const [batch] = own.batches(input);
      return batch;
    };
    for (const take of [first, (own: Lexer) => [...own.batches(input)].at(-1)!]) {
      const own = loadSync(wasm);
      const batch = take(own);
      const before = shown(batch).join();
      own.tokenize('12 '.repeat(200_000));
      expect([batch.length > 0, shown(batch).join() === before]).toEqual([true, true]);
    }
  });
});

describe('withValues', () => {
  test.each(WAY_NAMES)('gives values through %s, and leaves the first lexer alone', (way) => {
    const valued = lexer.withValues({ number: Number }).withValues({ word: (text) => [text] });
    const values = (from) => scanBy(way, from, 'a 12 (').map(({ value }) => value);
    expect(values(valued)).toEqual([['a'], 12, '(']);
    expect(values(lexer)).toEqual(['a', '12', '(']);
  });

  test('computes a value only when it is read', () => {
    const number = vi.fn(Number);
    const [, second] = lexer.withValues({ number }).tokenize('1 2 3');
    expect(second.value).toBe(2);
    expect(number.mock.calls).toEqual([['2']]);
  });

  test('refuses an unknown type, and what is no function', () => {
    expect(() => lexer.withValues({ nmber: Number })).toThrow('no token type "nmber"');
    expect(() => lexer.withValues({ number: 1 as never })).toThrow(TypeError);
  });
});

describe('endState', () => {
  test.each(WAY_NAMES)('carries the mode stack and the place into %s', (way) => {
    const state = lexer.tokenize('(\n[ a').endState;
    const tokens = scanBy(way, lexer, 'b)c)\nd', { state });
    expect(shown(tokens)).toEqual(['inner b', 'close )', 'inner c', 'close )', 'word d']);
    expect(tokens[0]).toMatchObject({ start: 0, line: 2, column: 4 });
    expect(tokens[4]).toMatchObject({ start: 5, line: 3, column: 1 });
  });

  test('shows only its mode, and is immutable', () => {
    const state = lexer.tokenize('(').endState;
    expect(Reflect.ownKeys(state)).toEqual(['mode']);
    expect(Object.isFrozen(state)).toBe(true);
    lexer.tokenize(')\n', { state });
    expect(lexer.tokenize('a', { state }).at(0)).toMatchObject({ type: 'inner', line: 1 });
  });

  test('counts a \\r\\n once when it is split between inputs', () => {
    const state = lexer.tokenize('a\r').endState;
    expect(lexer.tokenize('\nb', { state }).at(0)).toMatchObject({ line: 2, column: 1 });
  });

  test('of the last batch is that of the input, however much is skipped at its end', () => {
    const state = [...loadTiny(wasm, 4).batches(`a${'\n'.repeat(20)}[`)].at(-1)!.endState;
    expect(lexer.tokenize('b', { state }).at(0)).toMatchObject({ type: 'inner', line: 21 });
  });

  test('is not changed by an endOfInput rule', async () => {
    const ending = await lexerOf({
      tokens: { open: { match: '(', push: 'inside' } },
      modes: { inside: { unclosed: { match: endOfInput, pop: true } } },
    });
    const tokens = ending.tokenize('(');
    expect([shown(tokens), tokens.endState.mode]).toEqual([['open (', 'unclosed '], 'inside']);
  });

  test('has its current mode replaced by `mode`', () => {
    const options = { state: lexer.tokenize('((').endState, mode: 'main' };
    expect(shown(lexer.tokenize('a)b', options))).toEqual(['word a', 'close )', 'inner b']);
  });

  test('is refused if it is forged, or from a lexer with other modes', async () => {
    const other = await lexerOf({ tokens: { a: 'a' } });
    expect(() => lexer.tokenize('', { state: { mode: 'main' } })).toThrow(TypeError);
    expect(() => lexer.tokenize('', { state: other.tokenize('').endState })).toThrow(TypeError);
  });
});

describe('a LexError', async () => {
  const allButBang = await lexerOf({ tokens: { other: /[^!]/ } });
  const errorIn = (input) => thrownBy(() => lexer.tokenize(input, { strict: true }));

  test('has the place, and shows the line with a caret', () => {
    const error = errorIn('a\n\té 🦊?b\nc');
    expect(error).toBeInstanceOf(LexError);
    expect(error).toMatchObject({ name: 'LexError', offset: 7, line: 2, column: 6 });
    expect(error.message).toBe('Unexpected "?" at line 2, column 6:\n é 🦊?b\n    ^');
  });

  test('shows no byte-order mark and no control character', () => {
    expect(errorIn('\ufeffa\x1b[2J').message).toBe(
      'Unexpected "\\u001b" at line 1, column 2:\na [2J\n ^',
    );
  });

  test.each(['007f', '0085', '009b', '061c', '200f', '202a', '202e', '2066', '2069'])(
    'escapes U+%s, and keeps the caret in place',
    (code) => {
      const control = String.fromCharCode(parseInt(code, 16));
      const [what, line] = errorIn(`a${control}b`).message.split('\n');
      const inLine = code < '00a0' ? ' ' : `\\u${code}`;
      expect([what, line]).toEqual([`Unexpected "\\u${code}" at line 1, column 2:`, `a${inLine}b`]);

      const { message } = thrownBy(() => allButBang.tokenize(`${control}!`, { strict: true }));
      expect(message.split('\n').slice(1)).toEqual([`${inLine}!`, `${' '.repeat(inLine.length)}^`]);
    },
  );

  test.each([String, Buffer.from])('shows whole characters of a long line', (convert) => {
    const [, line, caret] = errorIn(
      convert(`${'🦊'.repeat(999)}a?${'🦊'.repeat(999)}`),
    ).message.split('\n');
    expect(line).toBe(`${'🦊'.repeat(59)}a?${'🦊'.repeat(59)}`);
    expect(caret).toBe('^'.padStart(61));
  });
});

describe.each(WAY_NAMES)('%s', (way) => {
  test.each(['fffe6100', 'feff0061'])('refuses the UTF-16 mark in %s', (hex) => {
    const error = thrownBy(() => scanBy(way, lexer, Buffer.from(hex, 'hex'), {}, [1]));
    expect([error.name, error.message]).toEqual(['TypeError', expect.stringContaining('UTF-16')]);
  });

  test('takes bytes from another realm', () => {
    const bytes = runInNewContext('Uint8Array.of(0, 97, 32, 49).subarray(1)');
    expect(shown(scanBy(way, lexer, bytes))).toEqual(['word a', 'number 1']);
  });

  test('begins in a mode that exists', () => {
    expect(shown(scanBy(way, lexer, 'a', { mode: 'inside' }))).toEqual(['inner a']);
    expect(() => scanBy(way, lexer, 'a', { mode: 'insde' })).toThrow(
      'no mode "insde"; there are: main, inside',
    );
  });

  test('gives the tokens of a RegExp over many real windows', () => {
    const text = Array.from({ length: 60_000 }, (_, i) => `${'é🦊a'.repeat(i % 4)}${i}`).join(' ');
    const expected = Array.from(text.matchAll(/[aé🦊]+|\d+/gu), ({ 0: text, index }) => ({
      type: /\d/.test(text) ? 'number' : 'word',
      start: index,
      end: index + text.length,
    }));
    const found = spansOf(scanBy(way, lexer, text, {}, [70_001]));
    expectSameTokens(found, expected);
  });
});

test.each([[undefined], [null], [1], [[97]], [new ArrayBuffer(1)], [new Uint16Array(1)]])(
  '%s is no input',
  (input) => {
    for (const take of [lexer.tokenize, lexer.batches, lexer.cursor, lexer.stream().write])
      expect(() => take(input as never)).toThrow('must be a string or a Uint8Array');
  },
);
