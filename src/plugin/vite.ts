import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { isLexerId, WITH_QUERY, splitQuery } from './ids.js';
import type { PluginOptions } from './options.js';
import { loadLexer, resolveSpec } from './rollup-hooks.js';
import { withRawImports } from './text-imports.js';
import { mayServe } from './vite-access.js';

/** The files of the package that an app ships: the runtime and the adapters. */
const SHIPPED = /[\\/]dist[\\/]runtime[\\/]/;

export default function wasmlex(options: PluginOptions = {}): Plugin {
  return {
    ...vitePlugin(options),
    // Vite bundles a worker with a list of plugins of its own.
    config: () => ({ worker: { plugins: () => [vitePlugin(options)] } }),
  };
}

function vitePlugin(options: PluginOptions): Plugin {
  let config: ResolvedConfig;
  let server: ViteDevServer | undefined;
  return {
    name: 'wasmlex',
    enforce: 'pre',
    configResolved: (resolved) => void (config = resolved),
    configureServer: (started) => void (server = started),

    async resolveId(id, importer, how) {
      if (!WITH_QUERY.test(id)) return how.ssr && !server ? toBundle(id, importer, config) : null;
      // Vite's own resolver goes first. It understands queries, and without one it would take a
      // spec in node_modules for a library, and prebundle it.
      const found = await this.resolve(id, importer, { ...how, skipSelf: true });
      return found ?? resolveSpec(this, id, importer);
    },

    load(id, how) {
      if (!isLexerId(id)) return null;
      const file = resolve(splitQuery(id)[0]);
      // As in Vite itself, only the modules for a browser are restricted. A refused file is left
      // to Vite, which answers as it would without the plugin.
      if (server && !how?.ssr && !mayServe(server, file)) return null;
      return loadLexer(this, file, options);
    },

    async transform(code, id) {
      const rewritten = await withRawImports(code, splitQuery(id)[0]);
      return rewritten === code ? null : { code: rewritten, map: null };
    },
  };
}

/**
 * A build for a server leaves every package external, but wasmlex is not installed in production.
 * So the runtime and the adapters are resolved to their files, unless `ssr.external` names them.
 */
function toBundle(id: string, importer: string | undefined, config: ResolvedConfig): string | null {
  if (!id.startsWith('wasmlex/') || !importer || !isAbsolute(importer)) return null;
  const { external = [] } = config.ssr;
  if (external === true || external.includes('wasmlex') || external.includes(id)) return null;
  try {
    const path = createRequire(importer).resolve(id);
    return SHIPPED.test(path) ? path : null;
  } catch {
    // Vite goes on to report that there is no such module.
    return null;
  }
}
