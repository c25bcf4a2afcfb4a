import type { Plugin } from 'rollup';
import type { PluginOptions } from './options.js';
import { rollupPlugin } from './rollup-plugin.js';

export default function wasmlex(options: PluginOptions = {}): Plugin {
  return rollupPlugin(options, 'pre');
}
