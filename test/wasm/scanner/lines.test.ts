// Lines and columns over several blocks, asked for in any order, from modules of each format.

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { type Input, loadSync } from 'wasmlex/runtime';
import { LINE_BLOCK } from '../../../runtime/contract/abi.js';
import { placeOf } from '../../runtime/model.js';
import { scanBy } from '../../runtime/support.js';
import template from '../../stored/1/template.js';
import { fuzz } from '../../support/fuzz.js';

const lexers = {
  current: loadSync((await compile(template)).wasm),
  'format 1': loadSync(readFileSync(new URL('../../stored/1/template.code.wasm', import.meta.url))),
};

/** A long run of letters brings the next short pieces to the edge of a block. */
const piecesOf = (others: string[]) =>
  fc.array(
    fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom('\r', '\n', '\r\n', ' x ', ...others) },
      fc.integer({ min: LINE_BLOCK - 20, max: LINE_BLOCK }).map((length) => 'a'.repeat(length)),
    ),
    { maxLength: 40, size: 'max' },
  );
const inputs: fc.Arbitrary<Input> = fc.oneof(
  piecesOf(['é', '語', '🦊', '\ud83e']).map((pieces) => pieces.join('')),
  piecesOf(['\xc3\xa9', '\xe8\xaa\x9e', '\xf0\x9f\xa6\x8a', '\xe8\xaa', '\xed\xa0', '\x80']).map(
    (pieces) => Buffer.from(pieces.join(''), 'latin1'),
  ),
);

test.each(Object.entries(lexers))(
  '%s: each token is where splitting the text puts it',
  (_, lexer) => {
    const property = fc.property(inputs, fc.boolean(), fc.nat(9000), (input, backwards, size) => {
      for (const way of ['tokenize', 'stream'] as const) {
        const tokens = scanBy(way, lexer, input, { keepSkipped: true }, [size + 1, 3]);
        for (const token of backwards ? tokens.reverse() : tokens) {
          const { line, column } = placeOf({ encoding: 'utf8' }, input, token.start);
          expect([token.line, token.column]).toEqual([line, column]);
        }
      }
    });
    fc.assert(property, fuzz(80));
  },
);
