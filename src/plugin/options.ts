import type { Limits } from '../limits.js';
import type { Layout } from '../wasm/layouts.js';

/** As the flags of `wasmlex build`. */
export interface PluginOptions {
  readonly layout?: Layout;
  readonly ruleTokens?: boolean;
  readonly limits?: Partial<Limits>;
}
