// Makes one file of the runtime, in which its internal members have short names and its constants
// are written in place. An application's own minifier can do neither.

import { fileURLToPath } from 'node:url';
import { build, type BuildOptions } from 'esbuild';
import { minify } from 'terser';

export const PUBLIC_ENTRY = "export * from './index.js';";

/** Members that are in no public type, no manifest and no built-in, and so may be renamed. */
const INTERNAL = `
  add advance append arrays back batch begin below bytes call close columnAt content context
  contextAfter ConvertedToken converters count crowded depthBelow detour drain ended errorAt failed
  filled findLines firstSize growTo head history host index input jump lend lineAt lineFinder machine
  manifest mark markAfter markAtEdge nextChunk open pageSize pin place placeAt position
  putLevels recent reserve rewind shared size slid source stack takeLevels tenant top vacate view
  vocabulary wideEnd`;

interface Options {
  /** Whether to shorten variables too, and drop white space. */
  readonly minify?: boolean;
  /** Imports to leave out. */
  readonly external?: string[];
}

/** `entry` is the text of a module that stands in the runtime's folder. */
export async function bundle(entry: string, options: Options = {}): Promise<string> {
  const settings = {
    stdin: { contents: entry, resolveDir: fileURLToPath(new URL('../runtime', import.meta.url)) },
    bundle: true,
    external: options.external,
    mangleProps: new RegExp(`^(${INTERNAL.trim().split(/\s+/).join('|')})$`),
    // A field that a constructor sets needs no declaration.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    format: 'esm',
    target: 'es2022',
    write: false,
  } satisfies BuildOptions;
  // Only when it minifies does esbuild choose the names that compress best.
  const minified = await build({ ...settings, minify: true, mangleCache: {} });
  const { outputFiles } = options.minify
    ? minified
    : await build({ ...settings, mangleCache: minified.mangleCache });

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
