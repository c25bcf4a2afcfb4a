import type { Plugin } from 'vite';
import type { PluginOptions } from './options.js';
import { rollupPlugin } from './rollup-plugin.js';

export default function wasmlex(options: PluginOptions = {}): Plugin {
  // Vite's own resolver goes first. It understands queries, and without one it would take a spec
  // in node_modules for a library, and prebundle it.
  const plugin = (): Plugin => ({ ...rollupPlugin(options, 'post'), enforce: 'pre' });
  return {
    ...plugin(),
    // Vite bundles a worker with a list of plugins of its own.
    config: () => ({ worker: { plugins: () => [plugin()] } }),
  };
}
