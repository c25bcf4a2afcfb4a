// One use of each command that reads a spec and measures nothing, for `npm run test:quick`. The
// files beside this one test the commands in depth.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import { command } from '../support/command.js';
import { temporaryFolder } from '../support/project.js';

const cwd = temporaryFolder({
  'whole.l': '%%\n[0-9]+  return NUMBER;\n',
  'plain.l': '%%\n0|[1-9][0-9]*  return NUMBER;\n',
  'late.l': '%%\n[a-z]+  return NAME;\nif  return IF;\n',
});

test('build writes a module that the runtime and tokenize can use', async () => {
  expect((await command(['build', 'plain.l', '-o', 'plain.wasm'], { cwd })).status).toBe(0);
  const tokens = loadSync(readFileSync(join(cwd, 'plain.wasm'))).tokenize('012');
  expect(Array.from(tokens, ({ text }) => text)).toEqual(['0', '12']);
  const { stdout } = await command(['tokenize', 'plain.wasm'], { cwd, input: '012' });
  expect(stdout).toMatch(/^1:1 +NUMBER +"0"\n1:2 +NUMBER +"12"\n$/);
});

test('check finds a rule that can never win', async () => {
  const { stdout } = await command(['check', 'late.l', '--json'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject([{ code: 'shadowed', example: 'if' }]);
});

test('explain shows the minimal DFA, and traces an input', async () => {
  const { stdout } = await command(['explain', 'whole.l', '--format', 'json'], { cwd });
  expect(JSON.parse(stdout).states).toHaveLength(2);
  const trace = await command(['explain', 'whole.l', '--trace', '12'], { cwd });
  expect(trace.stdout).toContain('match: NUMBER "12"');
});

test('diff finds a shortest difference', async () => {
  const { status, stdout } = await command(['diff', 'whole.l', 'plain.l'], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringContaining('differ on "00"')]);
});
