import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import forEsbuild from '../../src/plugin/esbuild.js';
import forRollup from '../../src/plugin/rollup.js';
import forVite from '../../src/plugin/vite.js';
import forWebpack from '../../src/plugin/webpack.js';
import { ROOT, succeed } from '../support/cli.js';
import { project, temporaryFolder, writeFiles } from '../support/project.js';

const FILES = {
  'app.js': `import words from './lexers/words.lexer.ts?wasmlex';
    import digits from './digits.l';
    console.log([...words.tokenize('if x'), ...digits.tokenize('12')].map((t) => t.type).join());`,
  'lexers/words.lexer.ts': `import { defineLexer, literals } from 'wasmlex';
    import { keywords } from './keywords.js';
    export default defineLexer({ tokens: { ...literals(keywords), name: /[a-z]+/, space: ' ' } });`,
  'lexers/keywords.ts': `export const keywords: string[] = ['if'];`,
  'digits.l': '%%\n[0-9]+ return DIGITS;\n"1" return ONE;\n',
  'broken.js': `import lexer from './broken.l'; console.log(lexer);`,
  'broken.l': '%%\na{first} return A;\nb{second} return B;\n',
};

const placed = ({ file, line, column }, text: string) => `${file}:${line}:${column + 1}: ${text}`;
const fromRollup = ({ loc, message }) => (loc ? placed(loc, message) : message);

/** Each bundles `entry` into out.mjs, and returns its messages with their places. */
const BUNDLERS = {
  async vite(root: string, entry: string) {
    const warnings: string[] = [];
    const onwarn = (warning) => warnings.push(fromRollup(warning));
    const build = vite.build({
      root,
      logLevel: 'silent',
      plugins: [forVite()],
      build: {
        outDir: 'out',
        rollupOptions: { input: join(root, entry), onwarn, output: { entryFileNames: 'app.js' } },
      },
    });
    return {
      warnings,
      errors: await build.then(
        () => [],
        (error) => [fromRollup(error)],
      ),
    };
  },

  async rollup(root: string, entry: string) {
    const warnings: string[] = [];
    const runtime = join(ROOT, 'dist/runtime/index.js');
    const build = rollup({
      input: join(root, entry),
      plugins: [
        forRollup(),
        { name: 'resolve', resolveId: (id) => (id === 'wasmlex/runtime' ? runtime : null) },
      ],
      onwarn: (warning) => warnings.push(fromRollup(warning)),
    }).then((bundle) => bundle.write({ file: join(root, 'out/app.js') }));
    return {
      warnings,
      errors: await build.then(
        () => [],
        (error) => [fromRollup(error)],
      ),
    };
  },

  async esbuild(root: string, entry: string) {
    const { warnings, errors } = await esbuild
      .build({
        entryPoints: [join(root, entry)],
        outfile: join(root, 'out/app.js'),
        bundle: true,
        logLevel: 'silent',
        plugins: [forEsbuild()],
      })
      .catch((failure) => failure);
    const show = ({ location, text }) => (location ? placed(location, text) : text);
    return { warnings: warnings.map(show), errors: errors.map(show) };
  },

  async webpack(root: string, entry: string) {
    const config = {
      mode: 'none' as const,
      context: root,
      entry: `./${entry}`,
      output: { path: join(root, 'out'), filename: 'app.js' },
      module: { rules: [{ test: /\.ts$/, loader: 'a-loader-that-must-not-run' }] },
      plugins: [forWebpack()],
    };
    const { compilation } = await new Promise<webpack.Stats>((resolve, reject) =>
      webpack(config, (error, stats) => (stats ? resolve(stats) : reject(error))),
    );
    const show = ({ message }) => message;
    return { warnings: compilation.warnings.map(show), errors: compilation.errors.map(show) };
  },
};

describe.each(Object.entries(BUNDLERS))('%s', (_, bundle) => {
  test('builds an app that holds the lexers and not the compiler', async () => {
    const root = project(FILES);
    expect(await bundle(root, 'app.js')).toEqual({
      errors: [],
      warnings: [expect.stringMatching(/digits\.l:3:1: [^]*never/)],
    });
    const app = readFileSync(join(root, 'out/app.js'));
    expect(app.length).toBeLessThan(100_000);
    const cwd = temporaryFolder({ 'app.mjs': app });
    expect(succeed(process.execPath, ['app.mjs'], { cwd })).toBe('if,space,name,DIGITS\n');
  });

  test('fails with every error and its place', async () => {
    const { errors } = await bundle(project(FILES), 'broken.js');
    expect(errors.join('\n')).toMatch(/broken\.l:2:2: .*first[^]*broken\.l:3:2: .*second/);
  });
});

test("Vite's server compiles a lexer again when a file that its spec imports changes", async () => {
  const root = project(FILES);
  const server = await vite.createServer({
    root,
    logLevel: 'silent',
    plugins: [forVite({ layout: 'table' })],
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
  });
  onTestFinished(() => server.close());
  const types = async () =>
    (await server.ssrLoadModule('/lexers/words.lexer.ts?wasmlex')).default.types;
  expect(await types()).toContain('if');
  writeFiles(root, { 'lexers/keywords.ts': `export const keywords = ['while'];` });
  await vi.waitFor(async () => expect(await types()).toContain('while'), { timeout: 30_000 });
});
