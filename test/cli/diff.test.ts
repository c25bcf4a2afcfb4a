import { expect, test } from 'vitest';
import { command } from '../support/command.js';
import { importSpecsInProcess } from '../support/import-in-process.js';
import { project } from '../support/project.js';

importSpecsInProcess();

const spec = (tokens: string) =>
  `import { defineLexer } from 'wasmlex';\nexport default defineLexer({ tokens: ${tokens} });`;
const REGISTERS = [
  ...Array.from({ length: 32 }, (_, n) => `r${n}`),
  ...Array.from({ length: 10 }, (_, n) => `r0${n}`),
];

const cwd = project({
  'pattern.js': spec('{ register: /r([012][0-9]?|[4-9]|3|30|31)/ }'),
  'list.js': spec(JSON.stringify({ register: REGISTERS })),
  'longer.js': spec(JSON.stringify({ register: [...REGISTERS, 'r32'] })),
  'odd.js': spec(JSON.stringify({ '<"&\\\x1b': '\x07' })),
  'plain.l': '%%\na  return a;\n',
  'plain.js': spec("{ a: 'a' }"),
  'pushes.js': spec("{ a: { match: 'a', push: 'main' } }"),
  'skips.l': '%%\na  ;\n',
  'broken.l': '%%\n(a  return A;\n',
});
const diff = (...args: string[]) => command(['diff', ...args], { cwd });

test('proves a pattern equal to a list', async () => {
  expect(await diff('pattern.js', 'list.js')).toEqual({
    status: 0,
    stdout: 'The specs are equal: they give the same tokens on every input.\n',
    stderr: '',
  });
});

test('shows r32 once that is added, with the tokens that the compiled lexers give', async () => {
  const { status, stdout } = await diff('pattern.js', 'longer.js');
  expect(status).toBe(1);
  const tokensOf = async (file: string) =>
    (await command(['tokenize', file, '--format', 'jsonl'], { cwd, input: 'r32' })).stdout
      .match(/.+/g)!
      .map((line) => JSON.parse(line))
      .map(({ type, text, start, end }) => `${type} "${text}" ${start}-${end}`)
      .join(', ');
  const results = [await tokensOf('pattern.js'), await tokensOf('longer.js')];
  expect(results).toEqual(['register "r3" 0-2, error "2" 2-3', 'register "r32" 0-3']);
  expect(stdout).toBe(`The specs differ on "r32", a shortest such input.
  pattern.js:  ${results[0]}
  longer.js:   ${results[1]}
`);
});

test('says so when one side gives no tokens', async () => {
  expect((await diff('plain.l', 'skips.l')).stdout).toContain('skips.l:  no tokens');
});

test('does not say "equal" where it cannot decide', async () => {
  const { status, stdout } = await diff('plain.js', 'pushes.js');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Can't decide: /);
  expect(stdout).not.toContain('equal');
});

test('decides for hundreds of keywords within the default budget', async () => {
  expect((await command(['diff', 'examples/sql.ts', 'examples/sql.ts'])).status).toBe(0);
});

test('names and inputs stay text', async () => {
  expect((await diff('odd.js', 'skips.l')).stdout).toContain(String.raw`<"&\\x1B "\x07" 0-1`);
});

test('reports an error in a spec', async () => {
  const { status, stdout, stderr } = await diff('plain.l', 'broken.l');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^broken\.l:2:\d+: error: /);
});
