// What lasts from one build to the next. Each build here is a process of its own. The cache
// itself is tested in test/node/cache.test.ts.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, succeed } from '../support/cli.js';
import { installInWorkspace } from '../support/installed.js';
import { type Files, writeFiles } from '../support/project.js';

const installed = installInWorkspace();
const tool = (name: string) => pathToFileURL(join(ROOT, 'node_modules', name)).href;

const FILES = {
  'app.js': `import lexer from './a.ts?wasmlex'; console.log(lexer.types[1]);`,
  'a.ts': `import { defineLexer } from 'wasmlex';
    import type from './type.json' with { type: 'json' };
    export default defineLexer({ tokens: { [type]: /x+/, late: 'x' } });`,
  'type.json': '"first"',
};

function project(files: Files): string {
  const cwd = installed.project({ ...FILES, ...files });
  // With a node_modules of its own, a project has a cache of its own.
  mkdirSync(join(cwd, 'node_modules'));
  return cwd;
}

/** Runs build.js with these options for the plugin, and then the app that it has made. */
function buildAndRun(cwd: string, options = {}) {
  const log = succeed(process.execPath, ['build.js', JSON.stringify(options)], {
    cwd,
  });
  return { ...JSON.parse(log), type: succeed(process.execPath, ['out.cjs'], { cwd }).trim() };
}

test("webpack's filesystem cache gives way to an edit, and to other options", () => {
  const cwd = project({
    'build.js': `import webpack from '${tool('webpack/lib/index.js')}';
      import wasmlex from 'wasmlex/webpack';
      const config = {
        mode: 'none',
        entry: './app.js',
        output: { path: process.cwd(), filename: 'out.cjs' },
        cache: { type: 'filesystem' },
        plugins: [wasmlex(JSON.parse(process.argv[2]))],
      };
      webpack(config, (error, stats) => {
        const { errors, modules } = stats.toJson({ all: false, errors: true, modules: true, cachedModules: true, modulesSpace: Infinity });
        const { built } = modules.find(({ name }) => name === './a.ts?wasmlex');
        console.log(JSON.stringify({ errors, built }));
      });`,
  });
  expect(buildAndRun(cwd)).toEqual({ errors: [], built: true, type: 'first' });
  expect(buildAndRun(cwd)).toEqual({ errors: [], built: false, type: 'first' });
  writeFiles(cwd, { 'type.json': '"second"', 'app.js': `${FILES['app.js']} // Edited.` });
  expect(buildAndRun(cwd)).toEqual({ errors: [], built: true, type: 'second' });
  expect(buildAndRun(cwd, { layout: 'table' })).toEqual({
    errors: [],
    built: true,
    type: 'second',
  });
});

test('a plugin starts Binaryen only for a new lexer, or under a new version of wasmlex', () => {
  // Only Binaryen makes a WebAssembly instance of a megabyte or more.
  const cwd = project({
    'build.js': `import { build } from '${tool('esbuild/lib/main.js')}';
      let compiled = false;
      WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
        apply: (target, self, args) => ((compiled ||= args[0].byteLength > 1e6), target(...args)),
      });
      const { default: wasmlex } = await import('wasmlex/esbuild');
      const plugins = [wasmlex(JSON.parse(process.argv[2]))];
      const { warnings } = await build({ entryPoints: ['app.js'], outfile: 'out.cjs', bundle: true, logLevel: 'silent', plugins });
      console.log(JSON.stringify({ compiled, warned: warnings.map(({ location }) => location.line) }));`,
  });
  const fresh = { compiled: true, warned: [3], type: 'first' };
  expect([buildAndRun(cwd), buildAndRun(cwd)]).toEqual([fresh, { ...fresh, compiled: false }]);

  const manifest = join(cwd, '../node_modules/wasmlex/package.json');
  const later = { ...JSON.parse(readFileSync(manifest, 'utf8')), version: '99.0.0' };
  // The file is replaced, since pnpm has linked it to its store.
  rmSync(manifest);
  writeFileSync(manifest, JSON.stringify(later));
  expect(buildAndRun(cwd)).toEqual(fresh);
});
