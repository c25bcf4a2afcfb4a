import type { WebpackPluginInstance } from 'webpack';
import type { PluginOptions } from './options.js';
import { plugin } from './plugin.js';

export default function wasmlex(options?: PluginOptions): WebpackPluginInstance {
  return plugin.webpack(options);
}
