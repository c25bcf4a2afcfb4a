// Prepares what `wasmlex build` puts into a generated module and its declarations. Runs after tsc.

import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import type { EmbeddedRuntime } from '../src/output/module.js';

const { outputFiles } = await build({
  stdin: {
    contents: "import { loadSync } from './index.js'; export default loadSync(wasm);",
    resolveDir: 'dist/runtime',
  },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
});

const embedded: EmbeddedRuntime = {
  code: outputFiles[0].text,
  types: readFileSync('dist/runtime/types.d.ts', 'utf8'),
};
writeFileSync('dist/embedded-runtime.json', JSON.stringify(embedded));
