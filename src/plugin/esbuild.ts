import { dirname } from 'node:path';
import type { PartialMessage, Plugin } from 'esbuild';
import { type Diagnostic, isError } from '../grammar/diagnostic.js';
import { generate } from './generate.js';
import { isLexerId, WITH_QUERY, splitQuery } from './ids.js';
import { isWarning, placeOf, textOf } from './messages.js';
import type { PluginOptions } from './options.js';

export default function wasmlex(options: PluginOptions = {}): Plugin {
  return {
    name: 'wasmlex',
    setup(build) {
      build.onResolve({ filter: WITH_QUERY }, async ({ path: id, ...origin }) => {
        const [name, suffix] = splitQuery(id);
        const { path, external, errors } = await build.resolve(name, origin);
        // If there is no such file, esbuild goes on to say so.
        return external || errors.length > 0 ? undefined : { path, suffix };
      });

      // A filter sees only the path, and not the query.
      build.onLoad(
        { filter: /./, namespace: 'file' },
        async ({ path, suffix, with: attributes }) => {
          if (!isLexerId(path + suffix, attributes?.type)) return undefined;
          const watchFiles: string[] = [];
          const { code, diagnostics } = await generate(path, options, (it) => watchFiles.push(it));
          return {
            contents: code,
            loader: 'js',
            resolveDir: dirname(path),
            watchFiles,
            errors: diagnostics.filter(isError).map(toMessage),
            warnings: diagnostics.filter(isWarning).map(toMessage),
          };
        },
      );
    },
  };
}

function toMessage(diagnostic: Diagnostic): PartialMessage {
  return { text: textOf(diagnostic), location: placeOf(diagnostic) };
}
