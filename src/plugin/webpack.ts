// The plugin for webpack and for Rspack, which has nearly the same API.

import type {
  Compilation,
  Compiler,
  ResolveData,
  RuleSetRule,
  WebpackPluginInstance,
} from 'webpack';
import { keyOf } from '../node/cache.js';
import { resolveOwn } from '../node/installation.js';
import { LEX_FILE } from '../node/load-spec.js';
import { splitQuery, WITH_QUERY } from './ids.js';
import type { PluginOptions } from './options.js';

type ModuleFactory = ReturnType<Compiler['createNormalModuleFactory']>;

export default function wasmlex(options: PluginOptions = {}): WebpackPluginInstance {
  return {
    apply(compiler) {
      const oneOf = [...rulesToLeaveAlone(compiler), ...rulesToCompile(options)];
      compiler.options.module.rules.push({ oneOf });
      compiler.hooks.compilation.tap('wasmlex', (compilation, { normalModuleFactory: factory }) => {
        factory.hooks.resolve.tapAsync('wasmlex', (data, done) => {
          if (WITH_QUERY.test(data.request)) resolveSpec(compilation, factory, data, done);
          else done();
        });
      });
    },
  };
}

/** Rules with no effect, for files that are asked for by `new URL()` or `with { type: 'text' }`. */
function rulesToLeaveAlone(compiler: Compiler): RuleSetRule[] {
  const [major, minor] = compiler.webpack.version.split('.').map(Number);
  // Before 5.92, webpack has no import attributes, and throws at a rule that mentions them.
  const hasAttributes = 'rspack' in compiler || major > 5 || minor >= 92;
  return [{ dependency: 'url' }, ...(hasAttributes ? [{ with: { type: /./ } }] : [])];
}

function rulesToCompile(options: PluginOptions): RuleSetRule[] {
  // webpack's own cache names a module by its loader's ident. With this one, the cache misses when
  // the options or the version of wasmlex change.
  const ident = `wasmlex-${keyOf(options)}`;
  return [{ resourceQuery: WITH_QUERY }, { test: LEX_FILE, resourceQuery: /^$/ }].map((rule) => ({
    ...rule,
    enforce: 'post',
    type: 'javascript/auto',
    use: [{ loader: resolveOwn('#webpack-loader'), options, ident }],
  }));
}

/** Puts the file's path into the request. If there is no such file, webpack goes on to say so. */
function resolveSpec(
  { fileDependencies, missingDependencies, contextDependencies }: Compilation,
  factory: ModuleFactory,
  data: ResolveData,
  done: () => void,
): void {
  // Rspack does not tell what kind of import it is.
  const { context, contextInfo, dependencyType = 'esm', resolveOptions } = data;
  const toWatch = { fileDependencies, missingDependencies, contextDependencies };
  const [name, query] = splitQuery(data.request);
  const resolver = factory.getResolver('normal', { ...resolveOptions, dependencyType });
  resolver.resolve(contextInfo, context, name, toWatch, (_, path) => {
    if (path) data.request = path + query;
    done();
  });
}
