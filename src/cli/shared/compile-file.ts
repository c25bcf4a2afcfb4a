import { compileCached } from '../../node/cache.js';
import { loadSpec, type LoadOptions } from '../../node/load-spec.js';
import type { BuildOptions, SpecOptions } from './options.js';
import { reportDiagnostics } from './report.js';

/** Compiles a spec file, unless the cache has it, and shows its warnings. Errors are thrown. */
export async function compileFile(
  file: string,
  options: SpecOptions & LoadOptions & Pick<BuildOptions, 'layout'>,
): Promise<Uint8Array> {
  const spec = await loadSpec(file, options);
  const { wasm, diagnostics } = await compileCached(spec, file, {
    layout: options.layout,
    limits: options.limit,
  });
  await reportDiagnostics(diagnostics);
  return wasm;
}
