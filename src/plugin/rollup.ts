import type { Plugin } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import type { PluginOptions } from './options.js';
import { createPlugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return createRollupPlugin(createPlugin)(options);
}
