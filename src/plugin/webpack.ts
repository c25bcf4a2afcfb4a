import type { Compiler, ResolveData, WebpackPluginInstance } from 'webpack';
import { resolveOwn } from '../node/installation.js';
import { LEX_FILE } from '../node/load-spec.js';
import { keyOf } from './cache.js';
import { MARKED, splitQuery } from './ids.js';
import type { PluginOptions } from './options.js';

type ModuleFactory = ReturnType<Compiler['createNormalModuleFactory']>;

export default function wasmlex(options: PluginOptions = {}): WebpackPluginInstance {
  return {
    apply(compiler) {
      // The ident is part of a module's name in webpack's own cache. Other options, or another
      // compiler, then give other modules.
      const ident = `wasmlex-${keyOf(options)}`;
      compiler.options.module.rules.push({
        oneOf: [{ resourceQuery: MARKED }, { test: LEX_FILE, resourceQuery: /^$/ }].map((rule) => ({
          ...rule,
          enforce: 'post',
          type: 'javascript/auto',
          use: [{ loader: resolveOwn('#webpack-loader'), options, ident }],
        })),
      });
      compiler.hooks.normalModuleFactory.tap('wasmlex', (factory) => {
        factory.hooks.resolve.tapAsync('wasmlex', (data, done) => {
          if (MARKED.test(data.request)) resolveMarked(factory, data, done);
          else done();
        });
      });
    },
  };
}

/** Puts the file's path into the request. If there is no such file, webpack goes on to say so. */
function resolveMarked(factory: ModuleFactory, data: ResolveData, done: () => void): void {
  const { context, contextInfo, dependencyType, resolveOptions } = data;
  const { fileDependencies, missingDependencies, contextDependencies } = data;
  const consulted = { fileDependencies, missingDependencies, contextDependencies };
  const [name, query] = splitQuery(data.request);
  const resolver = factory.getResolver('normal', { ...resolveOptions, dependencyType });
  resolver.resolve(contextInfo, context, name, consulted, (_, path) => {
    if (path) data.request = path + query;
    done();
  });
}
