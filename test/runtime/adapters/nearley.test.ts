import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import moo from 'moo';
import nearley from 'nearley';
import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import json from '../../../examples/json.js';
import toNearley from '../../../runtime/adapters/nearley.js';
import { ROOT, succeed } from '../../support/cli.js';
import { temporaryFolder } from '../../support/project.js';
import { lexerFor } from './lexer-for.js';

const GRAMMAR = `
@lexer lexer
value -> (%string | %number) {% ([[token]]) => token.value %}
  | ("true" | "false" | "null") {% ([[token]]) => JSON.parse(token) %}
  | "[" "]" {% () => [] %}
  | "[" value ("," value):* "]" {% ([, first, rest]) => [first, ...rest.map((r) => r[1])] %}
  | "{" "}" {% () => ({}) %}
  | "{" pair ("," pair):* "}" {% ([, first, rest]) => Object.fromEntries([first, ...rest.map((r) => r[1])]) %}
pair -> %string ":" value {% ([key, , value]) => [key.value, value] %}
`;

const cwd = temporaryFolder({ 'json.ne': GRAMMAR });
const compiled = succeed(
  process.execPath,
  [join(ROOT, 'node_modules/nearley/bin/nearleyc.js'), 'json.ne'],
  { cwd },
);
const lexer = (await lexerFor(json)).withValues({ string: JSON.parse, number: Number });

function parser() {
  const module = { exports: {} };
  new Function('module', 'lexer', compiled)(module, toNearley(lexer));
  return new nearley.Parser(nearley.Grammar.fromCompiled(module.exports as nearley.CompiledRules));
}

test.each([
  'package-lock.json',
  'node_modules/typescript/lib/ja/diagnosticMessages.generated.json',
])('parses %s as JSON.parse does', (file) => {
  const text = readFileSync(join(ROOT, file), 'utf8');
  expect(parser().feed(text).results).toEqual([JSON.parse(text)]);
});

test('an error shows its place, counted across chunks', () => {
  expect(() => parser().feed('[1,\n').feed('2,\n\t3 4]\nrest')).toThrow(
    'Syntax error at line 3 col 4:\n\n  \t3 4]\n  \t  ^\nUnexpected number token: 4.',
  );
  expect(() => parser().feed('[1, @]')).toThrow(/line 1 col 5:[^]*input "@" \(lexer error\)/);
});

test('a parser can go back to a saved column', () => {
  const subject = parser().feed('[1,\n');
  const saved = subject.save();
  subject.feed('2,\n\n').restore(saved);
  expect(() => subject.feed(']')).toThrow('line 2 col 1');
});

const quoted = toNearley(
  await lexerFor(
    defineLexer({
      tokens: { word: /\w+/, space: /\s+/, open: { match: '<', push: 'tag' } },
      modes: { tag: { chars: /[^>]+/, close: { match: '>', pop: true } } },
    }),
  ),
);

test('gives the tokens of moo, from a state saved after any token', () => {
  const reference = moo.states({
    main: {
      word: /\w+/,
      space: { match: /\s+/, lineBreaks: true },
      open: { match: '<', push: 'tag' },
    },
    tag: { chars: { match: /[^>]+/, lineBreaks: true }, close: { match: '>', pop: 1 } },
  });
  const resume = (subject, count: number) => {
    subject.reset('a\n<b\nc> d <');
    for (let i = 0; i < count; i++) subject.next();
    subject.reset('e\nf', subject.save());
    const { type, value, text, offset, line, col } = subject.next();
    return { type, value, text, offset, line, col };
  };
  for (let count = 0; count <= 9; count++) {
    expect(resume(quoted, count)).toEqual(resume(reference, count));
  }
});

test('has knows the token types', () => {
  expect(['chars', 'tag', 'toString'].map(quoted.has)).toEqual([true, false, false]);
});
