import { compileCached } from '../../node/cache.js';
import { loadSpec, type LoadOptions } from '../../node/load-spec.js';
import type { BuildOptions, SpecOptions } from './options.js';
import { reportDiagnostics } from './report.js';

/** Compiles a spec file, unless the cache has it, and shows its warnings. Errors are thrown. With `names`, the functions keep their names, for a reader. */
export async function compileFile(
  file: string,
  options: SpecOptions & LoadOptions & Pick<BuildOptions, 'layout'> & { readonly names?: boolean },
): Promise<Uint8Array> {
  const spec = await loadSpec(file, options);
  const { layout, limit: limits, names } = options;
  const { wasm, diagnostics } = names
    ? await (
        await import('../../pipeline.js')
      ).buildModule(spec, { layout: layout ?? 'code', limits, names })
    : await compileCached(spec, file, { layout, limits });
  await reportDiagnostics(diagnostics);
  return wasm;
}
