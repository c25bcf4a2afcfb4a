// Each bundler behind one interface, with the plugins of an installed package. All of them bundle
// app.js into out/app.js.

import { join } from 'node:path';
import aliasPlugin from '@rollup/plugin-alias';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import * as rollup from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { ROOT } from '../support/cli.js';

type Aliases = Record<string, string>;

export interface Bundler {
  /** Resolves to the messages, each with its place. */
  build(root: string, alias?: Aliases): Promise<{ warnings: string[]; errors: string[] }>;
  /** Builds now and after each change. Resolves to the function that stops this. */
  watch(root: string): Promise<() => unknown>;
}

const placed = ({ file, line, column }, text: string) => `${file}:${line}:${column + 1}: ${text}`;

/** The messages of a build that reports as Rollup does. */
async function rollupMessages(build: (onwarn: (warning) => void) => Promise<unknown>) {
  const show = ({ loc, message }) => (loc ? placed(loc, message) : message);
  const warnings: string[] = [];
  const errors = await build((warning) => warnings.push(show(warning))).then(
    () => [],
    (error) => [show(error)],
  );
  return { warnings, errors };
}

function viteWith(wasmlex): Bundler {
  const run = (root: string, { alias = {}, onwarn = undefined, watch = null }) =>
    vite.build({
      root,
      logLevel: 'silent',
      plugins: [wasmlex()],
      resolve: { alias },
      build: {
        watch,
        outDir: 'out',
        rollupOptions: {
          input: join(root, 'app.js'),
          onwarn,
          output: { entryFileNames: 'app.js' },
        },
      },
    });
  return {
    build: (root, alias) => rollupMessages((onwarn) => run(root, { alias, onwarn })),
    async watch(root) {
      const watcher = (await run(root, { watch: {} })) as rollup.RollupWatcher;
      return () => watcher.close();
    },
  };
}

const textPlugin: rollup.Plugin = {
  name: 'text',
  transform(text, id) {
    const isText = this.getModuleInfo(id)!.attributes.type === 'text';
    return isText ? `export default ${JSON.stringify(text)};` : null;
  },
};

function rollupWith(wasmlex): Bundler {
  const config = (root: string, entries: Aliases = {}) => ({
    input: join(root, 'app.js'),
    output: { file: join(root, 'out/app.js') },
    plugins: [aliasPlugin({ entries }), nodeResolve(), wasmlex(), textPlugin],
  });
  return {
    build: (root, alias) =>
      rollupMessages(async (onwarn) => {
        const options = { ...config(root, alias), onwarn };
        await (await rollup.rollup(options)).write(options.output);
      }),
    async watch(root) {
      const watcher = rollup.watch(config(root));
      return () => watcher.close();
    },
  };
}

function esbuildWith(wasmlex): Bundler {
  const config = (root: string, alias?: Aliases): esbuild.BuildOptions => ({
    entryPoints: [join(root, 'app.js')],
    outfile: join(root, 'out/app.js'),
    bundle: true,
    alias,
    logLevel: 'silent',
    plugins: [wasmlex()],
  });
  const show = ({ location, text }) => (location ? placed(location, text) : text);
  return {
    async build(root, alias) {
      const { warnings, errors } = await esbuild.build(config(root, alias)).catch((it) => it);
      return { warnings: warnings.map(show), errors: errors.map(show) };
    },
    async watch(root) {
      const context = await esbuild.context(config(root));
      await context.watch();
      return () => context.dispose();
    },
  };
}

function webpackWith(wasmlex, createCompiler = webpack): Bundler {
  const compilerFor = (root: string, alias?: Aliases) =>
    createCompiler({
      mode: 'none',
      context: root,
      entry: './app.js',
      output: { path: join(root, 'out'), filename: 'app.js', publicPath: '' },
      target: 'node',
      resolve: { alias },
      module: { rules: [{ test: /\.ts$/, loader: join(ROOT, 'test/plugin/failing-loader.js') }] },
      plugins: [wasmlex()],
    });
  const show = ({ message }) => message;
  return {
    async build(root, alias) {
      const { compilation } = await new Promise<webpack.Stats>((resolve, reject) =>
        compilerFor(root, alias).run((error, stats) => (stats ? resolve(stats) : reject(error))),
      );
      return { warnings: compilation.warnings.map(show), errors: compilation.errors.map(show) };
    },
    async watch(root) {
      const watching = compilerFor(root).watch({}, () => {})!;
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

/** For each bundler, the function that takes its plugin. */
export const BUNDLERS = {
  vite: viteWith,
  rollup: rollupWith,
  esbuild: esbuildWith,
  webpack: webpackWith,
  rspack: (wasmlex) => webpackWith(wasmlex, rspack),
};
