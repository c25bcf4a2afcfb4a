import type { Plugin } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import type { PluginOptions } from './options.js';
import { createPlugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return createEsbuildPlugin(createPlugin)(options);
}
