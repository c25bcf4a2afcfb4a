import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import * as compiler from '../../src/compile.js';
import { command } from '../support/command.js';
import { project, writeFiles } from '../support/project.js';

const SPEC = `import { defineLexer } from 'wasmlex';
  export default defineLexer({ tokens: { [process.env.TYPE ?? 'first']: /x+/, late: 'x' } });`;
const FRESH = { compiled: true, warnedAt: 2, type: 'first' };
const CACHED = { ...FRESH, compiled: false };

/** A project whose spec has been built once. */
async function builtProject() {
  const cwd = project({ 'a.ts': SPEC });
  const compile = vi.spyOn(compiler, 'compile');
  onTestFinished(() => compile.mockRestore());
  const build = async (...args: string[]) => {
    compile.mockClear();
    const { stderr } = await command(['build', 'a.ts', '-o', 'a.wasm', ...args], { cwd });
    return {
      compiled: compile.mock.calls.length > 0,
      warnedAt: Number(/^a\.ts:(\d+)/.exec(stderr)![1]),
      type: loadSync(readFileSync(join(cwd, 'a.wasm'))).types[1],
    };
  };
  expect(await build()).toEqual(FRESH);
  return { cwd, build, folder: join(cwd, 'node_modules/.cache/wasmlex') };
}

test("an entry keeps its warnings, and depends on the options and the spec's value and lines", async () => {
  const { cwd, build } = await builtProject();
  expect(await build()).toEqual(CACHED);
  expect(await build('--layout=table')).toEqual(FRESH);
  writeFiles(cwd, { 'a.ts': `\n${SPEC}` });
  expect(await build()).toEqual({ ...FRESH, warnedAt: 3 });
  vi.stubEnv('TYPE', 'other');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await build()).toEqual({ ...FRESH, warnedAt: 3, type: 'other' });
});

test('a damaged entry is rebuilt, and the least recently used are evicted', async () => {
  const { build, folder } = await builtProject();
  const entry = join(folder, readdirSync(folder)[0]);
  // One letter of the module changes, which leaves the entry well-formed.
  writeFileSync(entry, readFileSync(entry, 'utf8').replace('"AGFzbQ', '"AGFzbR'));
  for (let i = 1; i <= 200; i++) {
    writeFiles(folder, { [`old${i}`]: '' });
    utimesSync(join(folder, `old${i}`), i, i);
  }
  expect([await build(), await build()]).toEqual([FRESH, CACHED]);
  const kept = readdirSync(folder);
  expect([kept.length, kept.includes('old1'), kept.includes('old200')]).toEqual([200, false, true]);
});

test('a build succeeds where the cache cannot be written', async () => {
  const { build, folder } = await builtProject();
  rmSync(folder, { recursive: true });
  writeFileSync(folder, '');
  expect(await build()).toEqual(FRESH);
});
