// Makes the module that takes the place of an imported spec, for every bundler.

import { realpathSync } from 'node:fs';
import { CompileError, type Diagnostic } from '../grammar/diagnostic.js';
import { groupRepeats, type Repeated } from '../grammar/repeats.js';
import { compileCached } from '../node/cache.js';
import { findAbove } from '../node/find-above.js';
import { bundledModule, sizeWarnings } from '../node/generated-module.js';
import { PACKAGE_FOLDER, resolveOwn } from '../node/installation.js';
import { loadSpec } from '../node/load-spec.js';
import { UsageError } from '../node/usage-error.js';
import type { PluginOptions } from './options.js';

const RUNTIME = 'wasmlex/runtime';

export interface Generated {
  readonly code: string;
  readonly diagnostics: readonly Repeated[];
}

/** Calls `onFile` with each file that the spec is made from, even if the spec has errors. */
export async function generate(
  file: string,
  { ruleTokens, ...options }: PluginOptions,
  onFile: (path: string) => void,
): Promise<Generated> {
  try {
    const spec = await loadSpec(file, { ruleTokens, onFile });
    const { wasm, diagnostics } = await compileCached(spec, file, options);
    return {
      code: bundledModule(wasm, runtimeFor(file)),
      diagnostics: groupRepeats([...diagnostics, ...sizeWarnings(wasm)]),
    };
  } catch (error) {
    // The reported error fails the build. The empty export keeps the bundler from also complaining
    // that one is missing.
    return { code: 'export default undefined;', diagnostics: groupRepeats(diagnosticsOf(error)) };
  }
}

/**
 * The specifier by which the module made from `file` imports the runtime. The package's name is
 * best, because the app may have declared it external. But in a pnpm workspace that name may lead
 * to another copy of wasmlex or to none, and then the specifier is the runtime's absolute path.
 */
function runtimeFor(file: string): string {
  const nearest = findAbove(file, 'node_modules/wasmlex');
  // Yarn's Plug'n'Play has no node_modules to look in.
  const findsThisCopy = nearest
    ? realpathSync(nearest) === PACKAGE_FOLDER
    : 'pnp' in process.versions;
  return findsThisCopy ? RUNTIME : resolveOwn(RUNTIME);
}

function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof CompileError) return error.diagnostics;
  if (!(error instanceof UsageError)) throw error;
  return [{ severity: 'error', code: 'spec-failed', message: error.message }];
}
