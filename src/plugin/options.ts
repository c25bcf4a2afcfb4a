import type { Limits } from '../grammar/limits.js';
import type { RuleTokens } from '../grammar/spec.js';
import type { Layout } from '../plan/layout-names.js';

/** The options of every bundler plugin. They mean what the flags of `wasmlex build` do. */
export interface PluginOptions {
  readonly layout?: Layout;
  readonly ruleTokens?: RuleTokens;
  readonly limits?: Partial<Limits>;
}
