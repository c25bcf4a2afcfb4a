import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { command } from '../support/command.js';
import { project } from '../support/project.js';

const cwd = project({
  'clean.l': '%%\na  return A;\n',
  'broken.l': '%%\n(a  return A;\n{nowhere}  return B;\n',
  'late.ts': `import { defineLexer } from 'wasmlex';
export default defineLexer({
  tokens: { name: /[a-z]+/,
\t'語': ['+', 'while'] },
});`,
  'repeats.lxx': ' #define KIND return f()\n%%\na  KIND;\nb  return B;\ncd  KIND;\n',
  'odd.l': '%%\n[^a]+  return A;\n"<&\\"\\\\\x1b[2J\x07"  return B;\n',
});
const check = (...args: string[]) => command(['check', ...args], { cwd });

const LATE = `late.ts:4:13: warning: The spelling "while" of rule "語" can never win: rule "name" comes first and matches "while" too. [shadowed]
  4 |     '語': ['+', 'while'] },
    |                 ^
  example: "while"
  hint: Of equally long matches the earliest wins. Move it before rule "name", or remove it.

`;

test('says nothing about a clean spec', async () => {
  expect(await check('clean.l', '--deny-warnings')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('shows the place, the line with a caret, an example and a hint, as build does', async () => {
  expect(await check('late.ts')).toEqual({ status: 0, stdout: LATE, stderr: '' });
  const built = await command(['build', 'late.ts', '-o', 'late.wasm'], { cwd });
  expect(built).toEqual({ status: 0, stdout: '', stderr: LATE });
});

test('shows a repeated diagnostic once with its places, but each in JSON', async () => {
  const { stdout } = await check('repeats.lxx');
  expect(stdout.match(/^.*error:|also at.*/gm)).toEqual([
    'repeats.lxx:3:4: error:',
    'also at: 5:5',
  ]);
  const all = JSON.parse((await check('repeats.lxx', '--json')).stdout);
  expect(all.filter(({ code }) => code === 'lex-action')).toHaveLength(2);
});

test('fails on a warning if asked to', async () => {
  expect((await check('late.ts', '--deny-warnings')).status).toBe(1);
});

test('shows notes on request, and they never fail', async () => {
  const { status, stdout } = await check('clean.l', '--notes', '--deny-warnings');
  expect(status).toBe(0);
  expect(stdout).toContain('note: Mode "main" has no match for "b". [unmatched-input]');
  expect(JSON.parse((await check('clean.l', '--json')).stdout)).toEqual([]);
  expect(JSON.parse((await check('clean.l', '--json', '--notes')).stdout)).toMatchObject([
    { severity: 'note', example: 'b' },
  ]);
});

test('gives all errors in one run', async () => {
  const { status, stdout } = await check('broken.l', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { code: 'lex-syntax', location: { line: 2 } },
    { code: 'lex-unknown-name', location: { line: 3 } },
  ]);
});

test('a missing file gets one line', async () => {
  expect(await check('gone.l')).toEqual({
    status: 2,
    stdout: '',
    stderr: 'wasmlex: cannot read gone.l: no such file or directory\n',
  });
});

test('control characters in a pattern stay text', async () => {
  const [text, json] = [(await check('odd.l')).stdout, (await check('odd.l', '--json')).stdout];
  expect(text).toContain(String.raw`example: "<&\"\\\x1B[2J\x07"`);
  expect(JSON.parse(json)[0].example).toBe('<&"\\\x1b[2J\x07');
  expect(text + json).not.toMatch(/(?!\n)\p{Cc}/u);
});

test('the manual lists every diagnostic code', () => {
  const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');
  const codes = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) =>
      read('src', name).match(/(?<=\bcode(?::| =) ')[a-z-]+(?=')|(?<=')lex-[a-z-]+/g),
    )
    .filter((code) => code !== null && code !== 'lex-compat');
  expect(codes).toEqual(expect.arrayContaining(['shadowed', 'lex-loop', 'conflicting-fields']));
  expect(codes.filter((code) => !read('docs/cli.md').includes(`\`${code}\``))).toEqual([]);
});
