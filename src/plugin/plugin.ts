// Compiles `./json.lexer.ts?wasmlex` and `./tiny.l` when an app imports them.

import { dirname, isAbsolute, resolve } from 'node:path';
import { createUnplugin, type UnpluginBuildContext, type UnpluginContext } from 'unplugin';
import { CompileError, type Diagnostic } from '../grammar/diagnostic.js';
import { LEX_FILE, loadSpec } from '../node/load-spec.js';
import { UsageError } from '../node/usage-error.js';
import { compile } from '../compile.js';
import { bundledModule, sizeWarnings } from '../node/generated-module.js';
import type { PluginOptions } from './options.js';
import { report } from './report.js';

/** Matches an import with the query `?wasmlex`. Vite may put parameters of its own around it. */
const MARKED = /\?(?:.*&)?wasmlex(?:[=&]|$)/;
/** Matches the imports to compile. A Lex file with another query, such as `?raw`, is left alone. */
const LEXER_ID = new RegExp(`${MARKED.source}|${LEX_FILE.source}`, 'i');

export const plugin = createUnplugin<PluginOptions | undefined, false>(
  (options = {}, { framework }) => ({
    name: 'wasmlex',
    enforce: 'pre',
    esbuild: { loader: 'js' },
    // Vite and esbuild keep a query by themselves. Rollup would not find the file, and webpack would
    // hand the result to its TypeScript loader.
    ...((framework === 'rollup' || framework === 'webpack') && {
      resolveId: { filter: { id: MARKED }, handler: resolveMarked },
    }),
    load: {
      filter: { id: LEXER_ID },
      async handler(id) {
        const { code, diagnostics } = await generate(id.replace(/\?[^?]*$/, ''), options, this);
        report(diagnostics, framework, this);
        return { code, map: null };
      },
    },
  }),
);

function resolveMarked(id: string, importer: string | undefined): string | undefined {
  if (!id.startsWith('.') && !isAbsolute(id)) return undefined;
  return resolve(importer ? dirname(importer) : '.', id);
}

async function generate(
  file: string,
  { ruleTokens, ...options }: PluginOptions,
  context: UnpluginBuildContext & UnpluginContext,
): Promise<{ code: string; diagnostics: Diagnostic[] }> {
  try {
    const spec = await loadSpec(file, { ruleTokens, onFile: (path) => context.addWatchFile(path) });
    const { wasm, diagnostics } = await compile(spec, options);
    return { code: bundledModule(wasm), diagnostics: [...diagnostics, ...sizeWarnings(wasm)] };
  } catch (error) {
    // The reported error fails the build. The empty export keeps the bundler from also complaining
    // that one is missing.
    return { code: 'export default undefined;', diagnostics: diagnosticsOf(error) };
  }
}

function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof CompileError) return error.diagnostics;
  if (!(error instanceof UsageError)) throw error;
  return [{ severity: 'error', code: 'spec-failed', message: error.message }];
}
