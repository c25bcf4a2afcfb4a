// What lasts from one build to the next. Each build here is a process of its own.

import { mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { ROOT, succeed } from '../support/cli.js';
import { installInWorkspace } from '../support/installed.js';
import { type Files, writeFiles } from '../support/project.js';

const installed = installInWorkspace();
const tool = (name: string) => pathToFileURL(join(ROOT, 'node_modules', name)).href;

const FILES = {
  'app.js': `import lexer from './a.ts?wasmlex'; console.log(lexer.types[1]);`,
  'a.ts': `import { defineLexer } from 'wasmlex';
    import type from './type.json' with { type: 'json' };
    export default defineLexer({ tokens: { [process.env.TYPE ?? type]: /x+/, late: 'x' } });`,
  'type.json': '"first"',
};

function project(files: Files): string {
  const cwd = installed.project({ ...FILES, ...files });
  // With a node_modules of its own, a project has a cache of its own.
  mkdirSync(join(cwd, 'node_modules'));
  return cwd;
}

/** Runs build.js with these options for the plugin, and then the app that it has made. */
function buildAndRun(cwd: string, options = {}, env = {}) {
  const log = succeed(process.execPath, ['build.js', JSON.stringify(options)], {
    cwd,
    env: { ...process.env, ...env },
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

describe("the plugins' own cache", () => {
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
  const folder = join(cwd, 'node_modules/.cache/wasmlex');
  const FRESH = { compiled: true, warned: [3], type: 'first' };
  const CACHED = { ...FRESH, compiled: false };
  expect(buildAndRun(cwd)).toEqual(FRESH);
  const entry = join(folder, readdirSync(folder)[0]);

  test('spares an unchanged lexer the start of Binaryen, and keeps its warnings', () => {
    expect(buildAndRun(cwd)).toEqual(CACHED);
  });

  test("gives way to other options, and to a change in the spec's value or its lines", () => {
    expect(buildAndRun(cwd, { layout: 'table' })).toEqual(FRESH);
    expect(buildAndRun(cwd, {}, { TYPE: 'other' })).toEqual({ ...FRESH, type: 'other' });
    writeFiles(cwd, { 'a.ts': `\n${FILES['a.ts']}` });
    expect(buildAndRun(cwd)).toEqual({ ...FRESH, warned: [4] });
    writeFiles(cwd, FILES);
  });

  test('rebuilds a damaged entry, and drops those that were used longest ago', () => {
    // One letter of the module changes, which leaves the entry well-formed.
    writeFileSync(entry, readFileSync(entry, 'utf8').replace('"AGFzbQ', '"AGFzbR'));
    for (let i = 1; i <= 200; i++) {
      writeFiles(folder, { [`old${i}`]: '' });
      utimesSync(join(folder, `old${i}`), i, i);
    }
    expect([buildAndRun(cwd), buildAndRun(cwd)]).toEqual([FRESH, CACHED]);
    const kept = readdirSync(folder);
    expect([kept.length, kept.includes('old1'), kept.includes('old200')]).toEqual([
      200,
      false,
      true,
    ]);
  });

  test('gives way to another version of wasmlex', () => {
    const manifest = join(cwd, '../node_modules/wasmlex/package.json');
    const later = { ...JSON.parse(readFileSync(manifest, 'utf8')), version: '99.0.0' };
    // The file is replaced, since pnpm has linked it to its store.
    rmSync(manifest);
    writeFileSync(manifest, JSON.stringify(later));
    expect(buildAndRun(cwd)).toEqual(FRESH);
  });

  test('is done without where it cannot be written', () => {
    rmSync(folder, { recursive: true });
    writeFileSync(folder, '');
    expect(buildAndRun(cwd)).toEqual(FRESH);
  });
});
