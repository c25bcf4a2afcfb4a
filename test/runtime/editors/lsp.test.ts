import fc from 'fast-check';
import { expect, test } from 'vitest';
import toSemanticTokens from '../../../runtime/editors/lsp.js';
import { fuzz } from '../../support/fuzz.js';
import { strings } from '../../support/random-inputs.js';
import { lexerOf } from '../support.js';

const lexer = await lexerOf({
  indentation: { after: 'return', indent: 'indent', dedent: 'dedent' },
  tokens: {
    return: '\r',
    long: /[c\n][^c]*c/,
    word: /[ab🦊é]+/u,
    space: { match: / +/, skip: true },
    constructor: '1',
  },
});
const LEGEND = { word: 0, long: 7, error: 2, indent: 3, return: 4 };

/** As the protocol says: five numbers a token, relative to the token before. */
function decode(data: Uint32Array, text: string) {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (m) => m.index + m[0].length)];
  const found: number[][] = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    const [deltaLine, deltaStart, length, type, modifiers] = data.slice(i, i + 5);
    line += deltaLine;
    character = deltaLine === 0 ? character + deltaStart : deltaStart;
    found.push([lineStarts[line] + character, length, type, modifiers]);
  }
  return found;
}

test('decoding gives each line of each token in the legend', () => {
  const property = fc.property(strings, fc.nat(5), (text, skipped) => {
    const tokens = [...lexer.tokenize(text)].slice(skipped);
    const expected = tokens
      .filter(({ type }) => Object.hasOwn(LEGEND, type))
      .flatMap(({ type, start, end }) =>
        Array.from(text.slice(start, end).matchAll(/[^\r\n]+/g), (part) => [
          start + part.index,
          part[0].length,
          LEGEND[type],
          0,
        ]),
      );
    expect(decode(toSemanticTokens(tokens, LEGEND), text)).toEqual(expected);
  });
  fc.assert(property, { ...fuzz(1000), examples: [['a\r\nb\nbc a', 0]] });
});

test('bytes have the positions of their decoded text', () => {
  for (const [input, options, character] of [
    ['é a', { from: 2 }, 2],
    ['\ufeff a', {}, 1],
  ] as const) {
    const tokens = lexer.tokenize(Buffer.from(input), options);
    expect([...toSemanticTokens(tokens, LEGEND)]).toEqual([0, character, 1, 0, 0]);
  }
});

test('the result is a Uint32Array', () => {
  expect(toSemanticTokens(lexer.tokenize('a 🦊 c\n b c'), LEGEND)).toStrictEqual(
    Uint32Array.of(0, 0, 1, 0, 0, 0, 2, 2, 0, 0, 0, 3, 1, 7, 0, 1, 0, 4, 7, 0),
  );
});

test.each([-1, 0.5, 'keyword'])('%s is refused as an index', (word) => {
  expect(() => toSemanticTokens([], { word } as never)).toThrow(/"word" takes an index/);
});
