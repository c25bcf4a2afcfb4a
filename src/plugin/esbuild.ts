import type { Plugin } from 'esbuild';
import type { PluginOptions } from './options.js';
import { plugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return plugin.esbuild(options);
}
