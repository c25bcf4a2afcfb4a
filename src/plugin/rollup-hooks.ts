// The hooks that the plugins for Rollup and Vite share, since their plugins have the same form.

import { dirname, isAbsolute, resolve } from 'node:path';
import type { LoadResult, PluginContext } from 'rollup';
import { type Diagnostic, isError } from '../grammar/diagnostic.js';
import { generate } from './generate.js';
import { splitQuery } from './ids.js';
import { isWarning, placeOf, textOf, textWithPlace } from './messages.js';
import type { PluginOptions } from './options.js';

/** Resolves an import that has the query `?wasmlex`. */
export async function resolveSpec(
  context: PluginContext,
  id: string,
  importer: string | undefined,
): Promise<string | null> {
  const [name, query] = splitQuery(id);
  const found = await context.resolve(name, importer, { skipSelf: true });
  if (found && !found.external) return splitQuery(found.id)[0] + query;
  // A missing file is reported when it is loaded, and is watched for.
  if (name.startsWith('.') && importer) return resolve(dirname(importer), name) + query;
  return isAbsolute(name) ? id : null;
}

/** Compiles the spec in `file`, and passes its diagnostics to the bundler. */
export async function loadLexer(
  context: PluginContext,
  file: string,
  options: PluginOptions,
): Promise<LoadResult> {
  const { code, diagnostics } = await generate(file, options, (it) => context.addWatchFile(it));
  report(diagnostics, context);
  return { code, map: null };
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
