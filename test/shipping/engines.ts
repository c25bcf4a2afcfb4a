// The installed package under Bun, Deno, Cloudflare's workerd and other versions of Node, and from a
// git URL. `npm run test:engines` runs this file, and `npm test` does not.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { ROOT, run, succeed } from '../support/cli.js';
import { clone, env, installInWorkspace } from '../support/installed.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { needs } from '../support/tools.js';
import { editEachPart, SPELLED, watchBuild } from '../support/watch.js';

vi.stubEnv('DENO_NO_UPDATE_CHECK', '1');
vi.stubEnv('DO_NOT_TRACK', '1');

const { main, project } = installInWorkspace();
const cwd = project({
  'json.ts': readFileSync(join(ROOT, 'examples/json.ts')),
  'words.l': '%%\n[a-z]+ return WORD;\n.|\\n ;\n',
});
for (const output of ['made.js', 'made.cjs', 'made.wasm']) {
  succeed(process.execPath, [main, 'build', 'json.ts', '-o', output], { cwd });
}

/** Code that prints the last tokens of a text longer than the window, as a string and as bytes. */
const SHOW = `const text = '[1, "é𝒳"]\\n'.repeat(50_000);
  for (const input of [text, new TextEncoder().encode(text)]) {
    const last = [...lexer.tokenize(input)].slice(-2);
    console.log(last.map((token) => [token.type, token.text, token.line].join(' ')).join());
  }`;
const SHOWN = 'string "é𝒳" 50000,] ] 50000\n'.repeat(2);

const FLAGS = { bun: ['--no-install'], deno: ['run', '--allow-all'] };
const commandUnder =
  (engine: string) =>
  (...args: string[]) =>
    run(engine, [...FLAGS[engine], main, ...args], { cwd });

describe.each([
  ['bun', 'json.ts'],
  ['deno', 'words.l'],
])('%s', (engine, spec) => {
  const wasmlex = commandUnder(engine);

  test.each([
    ['an ES module', "import lexer from './made.js';"],
    ['a CommonJS module', "import lexer from './made.cjs';"],
    [
      'a .wasm file',
      `import { load } from 'wasmlex/runtime';
      const lexer = await load(new URL('made.wasm', import.meta.url));`,
    ],
  ])('runs %s', (_, loading) => {
    writeFiles(cwd, { 'app.js': loading + SHOW });
    expect(succeed(engine, [...FLAGS[engine], 'app.js'], { cwd })).toBe(SHOWN);
  });

  test('builds the same module as Node', () => {
    succeed(process.execPath, [main, 'build', spec, '-o', 'node.wasm'], { cwd });
    expect(wasmlex('build', spec, '-o', `${engine}.wasm`)).toMatchObject({ status: 0 });
    expect(readFileSync(join(cwd, `${engine}.wasm`))).toEqual(readFileSync(join(cwd, 'node.wasm')));
  });

  test.each([
    ['tokenize', 'made.wasm', 'package.json'],
    ['explain', spec, '--format=svg'],
    ['diff', spec, spec],
    ['check', 'gone.l'],
  ])('gives what Node gives for %s', (...args) => {
    expect(wasmlex(...args)).toEqual(run(process.execPath, [main, ...args], { cwd }));
  });

  test('runs bench', () => {
    const { status, stdout } = wasmlex('bench', spec, 'package.json');
    expect([status, stdout]).toEqual([0, expect.stringContaining('lanes')]);
  });
});

test('under deno, a TypeScript spec is refused in one line', () => {
  expect(commandUnder('deno')('build', 'json.ts', '-o', 'deno.wasm', '--watch')).toEqual({
    status: 2,
    stdout: '',
    stderr: 'wasmlex: running json.ts needs Node or Bun: use npx wasmlex\n',
  });
});

describe('a spec under bun', () => {
  const wasmlex = commandUnder('bun');

  test.each([
    ["throw new Error('not today');", 'not today'],
    ['const a = ;', 'Unexpected ;'],
  ])('gives the place where an import of a spec fails: %s', (source, message) => {
    writeFiles(cwd, { 'a.ts': "import './b.ts';", 'b.ts': `\n${source}` });
    const { status, stdout } = wasmlex('check', 'a.ts', '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      [{ code: 'spec-failed', location: { file: 'b.ts', line: 2 } }],
    ]);
    expect(stdout).toContain(message);
  });

  test('--watch follows every kind of file', async () => {
    const folder = project(SPELLED);
    const outcome = watchBuild(folder, 'spelled.ts', ['bun', ...FLAGS.bun, main]);
    await editEachPart(folder, (type) => outcome('Built out.wasm', type));
  });
});

describe('workerd', () => {
  /** Runs a worker's `test` handler, which needs no socket. That begins with `late`. */
  function runWorker(loading: string, date: string, late = '') {
    writeFiles(cwd, {
      'worker.js': `${loading} export default { async test() { ${late} ${SHOW} } };`,
      'worker.capnp': `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          compatibilityDate = "${date}",
          modules = [
            (name = "bundle.js", esModule = embed "bundle.js"),
            (name = "made.wasm", wasm = embed "made.wasm")]))]);`,
    });
    buildSync({
      absWorkingDir: cwd,
      entryPoints: ['worker.js'],
      outfile: 'bundle.js',
      bundle: true,
      format: 'esm',
      external: ['*.wasm'],
    });
    const { stdout, stderr } = run('workerd', ['test', 'worker.capnp'], { cwd });
    return stdout + stderr;
  }

  test('runs an imported .wasm file at an early compatibility date', () => {
    const loading = `import { loadSync } from 'wasmlex/runtime';
      import module from './made.wasm';
      const lexer = loadSync(module);`;
    expect(runWorker(loading, '2024-01-01')).toContain(SHOWN);
  });

  test('runs a generated module from the compatibility date 2025-06-01', () => {
    const loading = "import lexer from './made.js';";
    expect(runWorker(loading, '2025-06-01')).toContain(SHOWN);
    expect(runWorker(loading, '2025-05-31')).toContain('code generation disallowed');
  });

  test('refuses a generated module that is imported during a request', () => {
    const worker = "const { default: lexer } = await import('./made.js');";
    expect(runWorker('', '2025-06-01', worker)).toContain('code generation disallowed');
  });
});

test.runIf(needs('micromamba'))('the oldest Node that the package allows runs a spec', () => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const [, major, minor = '0'] = /^>=(\d+)(?:\.(\d+))?/.exec(engines.node)!;
  const prefix = join(temporaryFolder(), 'node');
  succeed('micromamba', [
    'create',
    '-y',
    '-p',
    prefix,
    '-c',
    'conda-forge',
    `nodejs=${major}.${minor}`,
  ]);
  const args = [main, 'tokenize', 'json.ts', '--format=count'];
  expect(succeed(join(prefix, 'bin/node'), args, { cwd, input: '1' })).toBe(
    'number\t1\ntotal\t1\n',
  );
});

test('a git URL builds itself and works', { timeout: 400_000 }, () => {
  const repository = clone();
  const git = (...args: string[]) => succeed('git', args, { cwd: repository });
  git('init');
  git('add', '.');
  git(
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Test',
  );
  const options = { cwd: temporaryFolder({ 'package.json': '{}' }), env, input: '1' };
  succeed(
    'npm',
    ['install', '-D', '--prefer-offline', `git+${pathToFileURL(repository)}`],
    options,
  );
  const args = ['--no', 'wasmlex', 'tokenize', 'node_modules/wasmlex/examples/json.ts'];
  expect(succeed('npx', args, options)).toContain('number');
});
