import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import spec, { parseDeclaration } from '../../examples/steering.js';

const lexer = loadSync((await compile(spec)).wasm);

test('`>>` and `>=` are two tokens in a type, and one in a value', () => {
  const cursor = lexer.cursor('let a: Map<int, List<int>>= b >> 1 >= c;');
  const int = { name: 'int', parameters: [] };
  expect(parseDeclaration(cursor)).toEqual({
    name: 'a',
    type: { name: 'Map', parameters: [int, { name: 'List', parameters: [int] }] },
    value: ['b', '>>', '1', '>=', 'c'],
  });
});

test('a list that is left open is a syntax error', () => {
  expect(() => parseDeclaration(lexer.cursor('let a: List<int = 1;'))).toThrow(
    'Expected > after offset 15.',
  );
});
