// Without the flag u, astral characters are written as pairs of surrogates. The host's RegExp is the
// judge of which characters such a pattern takes.

import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import { grammarOf } from '../support/grammar-of.js';
import { stickyScan } from '../support/javascript-scan.js';
import { referenceScan } from '../support/reference.js';

const HIGHS = [0xd800, 0xd801, 0xd83c, 0xd83d, 0xd83e, 0xd83f, 0xdb7f, 0xdb80, 0xdbff];
const LOWS = [0xdc00, 0xdc27, 0xdc28, 0xdd8a, 0xddff, 0xde00, 0xde4f, 0xde50, 0xdfff];
const ASTRAL = HIGHS.flatMap((high) => LOWS.map((low) => String.fromCharCode(high, low)));
const TEXT = `${ASTRAL.join('')}a"${ASTRAL.join('a')}\uffff`;

test.each([
  /[\uD800-\uDB7F][\uDC00-\uDFFF]/,
  /\uD83D[\uDE00-\uDE4F]/,
  /\uD801[\uDC00-\uDC27]/i,
  /[\uD801\uD83C-\uD83E]\uDD8A/,
  /(?:a|[\uD83C\uD83E][\uDC28\uDE00-\uDFFF])+/,
  /\uD83E(?:\uDD8A\uD83E[\uDD00-\uDDFF]|[\uDE00\uDE50]a?)/,
  /(?:\uD83C|\uD83D)(?:[\uDC00-\uDC27])/,
  /[\uD83C-\uD83E]./,
  /.[\uDE00-\uDE4F]/,
  /(?<=[\uD83C\uD83D][\uDC00-\uDDFF])a/,
  /a(?![\uD800-\uD83D][\uDC00-\uDFFF])/,
  /(\uD83E[\uDD8A\uDDFF])a?(?!\1)/,
  // What transpilers make of /[^"]+/u.
  /(?:[ !#-\uD7FF\uE000-\uFFFF]|[\uD800-\uDBFF][\uDC00-\uDFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?:[^\uD800-\uDBFF]|^)[\uDC00-\uDFFF])+/,
  /a|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]/,
])('%s takes what it takes in JavaScript', (match) => {
  const expected = stickyScan({ match }, TEXT);
  expect(new Set(expected.map(({ type }) => type))).toEqual(new Set(['match', 'error']));
  const grammar = grammarOf(defineLexer({ tokens: { match } }));
  expect(referenceScan(grammar, TEXT).tokens).toEqual(expected);
});
