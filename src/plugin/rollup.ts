import type { Plugin } from 'rollup';
import type { PluginOptions } from './options.js';
import { plugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return plugin.rollup(options);
}
