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
import { lexerFor, withoutHooks } from './lexer-for.js';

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

const tags = await lexerFor(
  defineLexer({
    tokens: { word: /\w+/, space: /\s+/, open: { match: /<(?=[a-z])/, push: 'tag' }, less: '<' },
    modes: { tag: { chars: /[^>]+/, close: { match: '>', pop: true } } },
  }),
);
const quoted = toNearley(tags);
const reference = moo.states({
  main: {
    word: /\w+/,
    space: { match: /\s+/, lineBreaks: true },
    open: { match: /<(?=[a-z])/, push: 'tag' },
    less: /[<]/,
  },
  tag: { chars: { match: /[^>]+/, lineBreaks: true }, close: { match: '>', pop: 1 } },
});

const plain = (tokens) =>
  Array.from(tokens, (token: object) => ({ ...token, toString: `${token}` }));

test.each([undefined, { line: 7, col: 30 }, { line: 2, col: 3, state: 'tag' }])(
  'gives the tokens and places of moo, from %j and then from a save after any token',
  (from) => {
    const resume = (subject, count: number) => {
      subject.reset('a b\n\n<b\nc> d < <e', from && { state: 'main', ...from });
      const first = plain(Array.from({ length: count }, () => subject.next() ?? {}));
      const saved = subject.save();
      subject.reset('other\n');
      return [first, saved.line, saved.col, plain(subject.reset('e f\ng', saved))];
    };
    for (let count = 0; count <= 14; count++) {
      expect(resume(quoted, count)).toEqual(resume(reference, count));
    }
  },
);

test("takes moo's line and col alone, or in place of those of a save", () => {
  expect(plain(quoted.reset('a\nb', { line: 3, col: 9 }))).toMatchObject([
    { type: 'word', line: 3, col: 9 },
    { line: 3, col: 10 },
    { line: 4, col: 1 },
  ]);
  quoted.reset('<a').next();
  const [token] = quoted.reset('b', { ...quoted.save(), line: 5 });
  expect(token).toMatchObject({ type: 'chars', line: 5, col: 2 });
});

test('a lexer without hooks can still be saved between tokens', () => {
  const subject = toNearley(withoutHooks(tags));
  subject.reset('<a> b').next();
  subject.next();
  expect(subject.reset('c', subject.save()).next()).toMatchObject({ type: 'chars', col: 3 });
});

test.each([
  ['a\nbc', '  bc\n    ^'],
  ['a\n', '  \n  ^'],
  ['', '  \n  ^'],
])('an error without a token is at the end of %j', (input, excerpt) => {
  const [ours, theirs] = [quoted, reference].map((subject) => {
    plain(subject.reset(input, { line: 4, col: 2, state: 'main' } as never));
    return subject.formatError(undefined as never, 'Unexpected end');
  });
  expect(ours).toBe(`${theirs.split('\n')[0]}\n\n${excerpt}`);
});

test('an error shows no control character', () => {
  const subject = toNearley(lexer).reset('"\u202e"\x1b\x9b');
  subject.next();
  expect(() => subject.next()).toThrow(`\n  "\\u202e"\\u001b\\u009b\n  ${' '.repeat(8)}^`);
});

test('has knows the token types', () => {
  expect(['chars', 'tag', 'toString'].map(quoted.has)).toEqual([true, false, false]);
});
