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

/** Only `load` uses this type, and it is not public. */
const LEXER_OF = /^(?:\/\*\*.*\n)?export type LexerOf\b[^]*?: Lexer;\n/m;

const embedded: EmbeddedRuntime = {
  code: outputFiles[0].text,
  types: readFileSync('dist/runtime/types.d.ts', 'utf8').replace(LEXER_OF, ''),
};
writeFileSync('dist/embedded-runtime.json', JSON.stringify(embedded));
