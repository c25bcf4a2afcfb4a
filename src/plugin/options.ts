import type { Limits } from '../grammar/limits.js';
import type { Layout } from '../wasm/layout-names.js';

/** As the flags of `wasmlex build`. */
export interface PluginOptions {
  readonly layout?: Layout;
  readonly ruleTokens?: boolean;
  readonly limits?: Partial<Limits>;
}
