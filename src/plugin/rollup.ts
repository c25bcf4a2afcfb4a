import type { Plugin } from 'rollup';
import { isLexerId, splitQuery, WITH_QUERY } from './ids.js';
import type { PluginOptions } from './options.js';
import { loadLexer, resolveSpec } from './rollup-hooks.js';

export default function wasmlex(options: PluginOptions = {}): Plugin {
  return {
    name: 'wasmlex',
    resolveId: {
      order: 'pre',
      handler(id, importer) {
        return WITH_QUERY.test(id) ? resolveSpec(this, id, importer) : null;
      },
    },
    load(id) {
      // Before version 4, Rollup has no `attributes`.
      const isLexer = isLexerId(id, this.getModuleInfo(id)?.attributes?.type);
      return isLexer ? loadLexer(this, splitQuery(id)[0], options) : null;
    },
  };
}
