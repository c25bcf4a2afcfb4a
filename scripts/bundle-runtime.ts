// Makes one file of the runtime, with its constants written in place, which an application's own
// minifier can't do.

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { minify } from 'terser';

export const PUBLIC_ENTRY = "export * from './index.js';";

/** The entry for a generated module, which declares `wasm` before it. */
export const OWN_ENTRY = "import { loadOwn } from './load-own.js'; export default loadOwn(wasm);";

interface Options {
  /** Whether to shorten variables too, and drop white space. */
  readonly minify?: boolean;
  /** Imports to leave out. */
  readonly external?: string[];
}

/** `entry` is the text of a module that stands in the runtime's folder. */
export async function bundle(entry: string, options: Options = {}): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: fileURLToPath(new URL('../runtime', import.meta.url)) },
    bundle: true,
    external: options.external,
    minify: options.minify,
    // A field that a constructor sets needs no declaration.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    format: 'esm',
    target: 'es2022',
    write: false,
  });

  const { code } = await minify(outputFiles[0].text, {
    module: true,
    ecma: 2020,
    // No function is merged into its caller, so that an engine optimises the code as it was written.
    compress: {
      passes: 3,
      hoist_funs: true,
      unsafe_arrows: true,
      keep_fargs: false,
      lhs_constants: false,
      inline: false,
      reduce_funcs: false,
    },
    mangle: options.minify ?? false,
    keep_classnames: !options.minify,
    format: { ascii_only: true, beautify: !options.minify, comments: /vite-ignore|webpackIgnore/ },
  });
  return `${code}\n`;
}
