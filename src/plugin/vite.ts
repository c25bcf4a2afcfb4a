import type { Plugin } from 'vite';
import type { PluginOptions } from './options.js';
import { plugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return plugin.vite(options);
}
