// The plugin for Rollup, and for Vite, whose plugins have the same form.

import { dirname, isAbsolute, resolve } from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { type Diagnostic, isError } from '../grammar/diagnostic.js';
import { generate } from './generate.js';
import { LEXER_ID, MARKED, splitQuery } from './ids.js';
import { isWarning, placeOf, textOf, textWithPlace } from './messages.js';
import type { PluginOptions } from './options.js';

/** `order` says whether it looks for a spec before the bundler's other resolvers, or after. */
export function rollupPlugin(options: PluginOptions, order: 'pre' | 'post'): Plugin {
  return {
    name: 'wasmlex',

    resolveId: {
      order,
      async handler(id, importer) {
        if (!MARKED.test(id)) return null;
        const [name, query] = splitQuery(id);
        const found = await this.resolve(name, importer, { skipSelf: true });
        if (found && !found.external) return splitQuery(found.id)[0] + query;
        // A missing file is reported when it is loaded, and is watched for.
        if (name.startsWith('.') && importer) return resolve(dirname(importer), name) + query;
        return isAbsolute(name) ? id : null;
      },
    },

    async load(id) {
      if (!LEXER_ID.test(id)) return null;
      const [file] = splitQuery(id);
      const { code, diagnostics } = await generate(file, options, (it) => this.addWatchFile(it));
      report(diagnostics, this);
      return { code, map: null };
    },
  };
}

function report(diagnostics: readonly Diagnostic[], context: PluginContext): void {
  for (const warning of diagnostics.filter(isWarning)) {
    context.warn({ message: textOf(warning), loc: placeOf(warning) });
  }
  const [first, ...others] = diagnostics.filter(isError);
  if (!first) return;
  // Rollup stops at the first error, so that one carries the others.
  const message = [textOf(first), ...others.map(textWithPlace)].join('\n');
  context.error({ message, loc: placeOf(first) });
}
