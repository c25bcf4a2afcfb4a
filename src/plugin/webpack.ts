import type { WebpackPluginInstance } from 'webpack';
import { createWebpackPlugin } from 'unplugin';
import type { PluginOptions } from './options.js';
import { createPlugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): WebpackPluginInstance {
  return createWebpackPlugin(createPlugin)(options);
}
