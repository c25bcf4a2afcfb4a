// Prepares what `wasmlex build` puts into a generated module and its declarations. Runs after tsc.

import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import type { EmbeddedRuntime } from '../src/node/generated-module.js';

/** Members that are in no public type, no manifest and no built-in, and so may be renamed. */
const INTERNAL = `
  advance append arrays back batch begin below context contextAfter converters count crowded
  depthBelow drain ended errorAt failed filled findLines firstSize growTo head history host jump lend
  lineAt columnAt lineFinder machine manifest markAfter markAtEdge nextChunk pageSize pin place
  placeAt position recent reserve rewind shared slid tenant vacate view vocabulary wideEnd`;

const { outputFiles } = await build({
  stdin: {
    contents: "import { loadOwn } from './load-own.js'; export default loadOwn(wasm);",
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
