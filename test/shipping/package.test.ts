// Installs the package as users do. npm fetches what its cache lacks.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run, succeed } from '../support/cli.js';
import { copyOf, env, pack } from '../support/installed.js';
import { temporaryFolder } from '../support/project.js';
import { needs } from '../support/tools.js';

function install(source: string): string {
  const cwd = temporaryFolder({
    'package.json': '{}',
    'words.ts': `import { defineLexer } from 'wasmlex';
      const word: RegExp = /\\p{L}+/u;
      export default defineLexer({ tokens: { word, space: { match: ' ', skip: true } } });`,
  });
  succeed('npm', ['install', '-D', '--prefer-offline', '--no-audit', '--no-fund', source], {
    cwd,
    env,
  });
  return cwd;
}

function buildAndTokenize(cwd: string, type: string): void {
  succeed('npm', ['pkg', 'set', `type=${type}`], { cwd, env });
  const npx = (...args: string[]) =>
    succeed('npx', ['--no', 'wasmlex', ...args], { cwd, env, input: 'né là' });
  npx('build', 'words.ts', '-o', `${type}.mjs`);
  expect(npx('tokenize', 'words.ts', '--format=count')).toBe('word\t2\ntotal\t2\n');
  const script = `import('./${type}.mjs').then((m) => console.log(m.default.types.join()))`;
  expect(succeed(process.execPath, ['-e', script], { cwd })).toBe('error,word,space\n');
}

describe('the tarball', () => {
  let tarball: string;
  let cwd: string;

  beforeAll(() => {
    tarball = pack();
    cwd = install(tarball);
  });

  test.each(['module', 'commonjs'])('works in a project of type %s', (type) => {
    buildAndTokenize(cwd, type);
  });

  test('has entry points that load with no bundler or parser installed', () => {
    const exportsOf = (subpath: string) => `Object.keys(await import('wasmlex${subpath}'))`;
    const subpaths = [
      '/vite',
      '/rollup',
      '/esbuild',
      '/webpack',
      '/nearley',
      '/chevrotain',
      '/codemirror',
      '/document',
      '/lsp',
    ];
    const script = `console.log(JSON.stringify([${subpaths.map(exportsOf)}]))`;
    const output = succeed(process.execPath, ['--input-type=module', '-e', script], { cwd });
    expect(JSON.parse(output)).toEqual(subpaths.map(() => ['default']));
  });

  test.runIf(process.features.require_module)('can be required', () => {
    const script = `console.log([require('wasmlex').compile, require('wasmlex/runtime').load, require('wasmlex/webpack').default].map((f) => typeof f).join())`;
    expect(succeed(process.execPath, ['-e', script], { cwd })).toBe('function,function,function\n');
  });

  test.each([
    ['publint', '--strict'],
    ['attw', '--profile=esm-only'],
  ])('passes %s', (tool, flag) => {
    expect(run(join(ROOT, 'node_modules/.bin', tool), [tarball, flag])).toMatchObject({
      status: 0,
    });
  });
});

const inRepository = needs('git') && (process.env.CI || existsSync(join(ROOT, '.git')));

test.runIf(inRepository)('a git URL builds itself and works', { timeout: 400_000 }, () => {
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const repository = copyOf(files.split('\0').filter(Boolean));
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
  buildAndTokenize(install(`git+${pathToFileURL(repository)}`), 'commonjs');
});
