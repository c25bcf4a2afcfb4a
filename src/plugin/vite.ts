import type { Plugin } from 'vite';
import { createVitePlugin } from 'unplugin';
import type { PluginOptions } from './options.js';
import { createPlugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): Plugin {
  return createVitePlugin(createPlugin)(options);
}
