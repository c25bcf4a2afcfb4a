// Installs the package as the README says, outside the checkout. npm fetches what its cache lacks.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run, succeed } from '../support/cli.js';
import { clone, env, linkedDependencies } from '../support/installed.js';
import { blocksOf, linksOf, PAGES, read } from '../support/markdown.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { needs } from '../support/tools.js';

const { version, exports } = JSON.parse(read('package.json'));
const TARBALL = `wasmlex-${version}.tgz`;
const inRepository = needs('git') && (process.env.CI || existsSync(join(ROOT, '.git')));

describe.runIf(inRepository)("after the README's commands", () => {
  const blocks = blocksOf('README.md');
  const printed: string[] = [];
  /** The project that the README has made. */
  let cwd: string;

  beforeAll(() => {
    const quietNpm = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    const shell = (script: string) =>
      succeed('sh', ['-ec', script], { cwd, env: { ...env, ...quietNpm }, timeout: 600_000 });
    cwd = clone();
    for (const { language, code, file } of blocks) {
      if (file) writeFiles(cwd, { [file]: code });
      if (language !== 'sh') continue;
      printed.push(shell(code));
      cwd = join(cwd, /^cd (\S+)/m.exec(code)?.[1] ?? '.');
    }
  }, 900_000);

  const node = (...args: string[]) => succeed(process.execPath, args, { cwd });

  test('the clone has tokenized a real file, and the project has a tested lexer', () => {
    expect(printed[0]).toMatch(/^2:3 +string +"\\"name\\""$/m);
    expect(printed).toContain(blocks.find(({ output }) => output)!.output);
    expect(printed.join('')).toMatch(/\bpass 1$/m);
  });

  test('the tutorial installs the same tarball', () => {
    expect(read('docs/tutorial.md')).toContain(`./${TARBALL}`);
  });

  test('the package holds the docs and the examples, and all that the README links to', () => {
    const toManual = PAGES.flatMap(linksOf).filter((path) => /^(?:docs|examples)\b/.test(path));
    const links = [...linksOf('README.md'), ...toManual];
    const installed = (path: string) => existsSync(join(cwd, 'node_modules/wasmlex', path));
    expect(links.filter((path) => !installed(path))).toEqual([]);
    expect(installed('examples/playground')).toBe(false);
  });

  test('an example works where it is installed, in an ES-module project too', () => {
    writeFiles(cwd, {
      'esm/package.json': '{ "type": "module" }',
      'esm/calc.ts': readFileSync(join(cwd, 'calc.lexer.ts')),
    });
    const specs = ['node_modules/wasmlex/examples/json.ts', 'esm/calc.ts'];
    const outputs = specs.map((spec) =>
      succeed('node_modules/.bin/wasmlex', ['explain', spec, '--trace', '12'], { cwd }),
    );
    expect(outputs).toEqual(specs.map(() => expect.stringContaining('match: number "12"')));
  });

  test('the entry points load with no bundler or parser installed', () => {
    // `lezer` extends a class of its peer dependency.
    const subpaths = Object.keys(exports).filter((it) => !/^\.$|runtime|json|lezer/.test(it));
    const typeOf = (subpath: string) =>
      `typeof (await import('wasmlex${subpath.slice(1)}')).default`;
    const output = node(
      '--input-type=module',
      '-e',
      `console.log(JSON.stringify([${subpaths.map(typeOf)}]))`,
    );
    expect(subpaths).toContain('./webpack');
    expect(JSON.parse(output)).toEqual(subpaths.map(() => 'function'));
  });

  test.runIf(process.features.require_module)('the package can be required', () => {
    const script = `console.log([require('wasmlex').compile, require('wasmlex/runtime').load, require('wasmlex/webpack').default].map((f) => typeof f).join())`;
    expect(node('-e', script)).toBe('function,function,function\n');
  });

  test.each([
    ['publint', '--strict'],
    ['attw', '--profile=esm-only'],
  ])('the tarball passes %s', (tool, flag) => {
    expect(run(join(ROOT, 'node_modules/.bin', tool), [join(cwd, TARBALL), flag])).toMatchObject({
      status: 0,
    });
  });

  test("pnpm needs the README's flag for esbuild's script, and no other", () => {
    const [, ...line] = /pnpm add .*/.exec(read('README.md'))![0].split(' ');
    // pnpm 11 needs a later Node than ours. `strictDepBuilds` is the default that it changed.
    const settings = { strictDepBuilds: true, overrides: linkedDependencies(['tsx']) };
    const store = ['--store-dir', temporaryFolder()];
    const add = (args: string[]) => {
      const folder = temporaryFolder({
        'package.json': '{}',
        'pnpm-workspace.yaml': JSON.stringify({ packages: ['.'], ...settings }),
        [TARBALL]: readFileSync(join(cwd, TARBALL)),
      });
      return run(join(ROOT, 'node_modules/.bin/pnpm'), [...args, '-w', ...store], {
        cwd: folder,
        env,
      });
    };
    expect(add(line)).toMatchObject({ status: 0 });
    expect(add(line.filter((arg) => !arg.startsWith('--allow-build')))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('ERR_PNPM_IGNORED_BUILDS'),
    });
  });
});
