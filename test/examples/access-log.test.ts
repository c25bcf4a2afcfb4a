import { expect, test } from 'vitest';
import { accessLog } from '../../bench/inputs/access-log.js';
import log, { entry } from '../../examples/access-log.js';
import { expectSpans, lexerOf, type Span } from './support.js';

const lexer = await lexerOf(log);
const FIELDS = ['host', 'user', 'time', 'request', 'status', 'size'];

test('each line has the fields that RegExp finds, and any other line is one error', () => {
  const odd = ['', 'no entry', '::1 - "é" [t] "GET /\\"a\\\\ 200 1" 304 -', 'a b c [t] "r" 200 x'];
  const source = `${odd.join('\n')}\n${accessLog(400_000)}${odd[2]}`;
  const sticky = new RegExp(entry.source, 'dy');
  const expected = Array.from(source.matchAll(/[^\n]+\n?|\n/g), ({ 0: line, index }): Span[] => {
    const groups = Object.assign(sticky, { lastIndex: index }).exec(source)?.indices;
    return groups
      ? FIELDS.map((type, i) => [type, ...groups[i + 1]])
      : [['error', index, index + line.length]];
  }).flat();
  expect(expected.filter(([type]) => type === 'error')).toHaveLength(3);
  const found = Array.from(lexer.tokenize(source), ({ type, start, end }): Span => [
    type,
    start,
    end,
  ]);
  expectSpans(source, found, expected);
});
