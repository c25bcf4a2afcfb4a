// Prepares what `wasmlex build` puts into a generated module and its declarations. Runs after tsc.

import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import type { EmbeddedRuntime } from '../src/node/generated-module.js';

/** Members that are in no public type, no manifest and no built-in, and so may be renamed. */
const INTERNAL = `
  advance append arrays back batch begin converters count crowded depth drain endAddresses ended errorAt failed
  filled head host jump lend machine manifest mark moveTo nextChunk pin place recent reserve saved
  settle shared steer tenant vacate vocabulary wideEnd`;

const { outputFiles } = await build({
  stdin: {
    contents: "import { loadSync } from './index.js'; export default loadSync(wasm);",
    resolveDir: 'dist/runtime',
  },
  bundle: true,
  minify: true,
  mangleProps: new RegExp(`^(${INTERNAL.trim().split(/\s+/).join('|')})$`),
  format: 'esm',
  target: 'es2022',
  write: false,
});

const embedded: EmbeddedRuntime = {
  code: outputFiles[0].text,
  types: readFileSync('dist/runtime/contract/types.d.ts', 'utf8'),
};
writeFileSync('dist/embedded-runtime.json', JSON.stringify(embedded));
