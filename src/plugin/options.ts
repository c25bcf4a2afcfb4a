import type { Limits } from '../grammar/limits.js';
import type { Layout } from '../wasm/layout-names.js';

/** The options of every bundler plugin. They mean what the flags of `wasmlex build` do. */
export interface PluginOptions {
  readonly layout?: Layout;
  readonly ruleTokens?: boolean;
  readonly limits?: Partial<Limits>;
}
