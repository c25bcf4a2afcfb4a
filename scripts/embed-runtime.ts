// Bundles the runtime twice: as `wasmlex/runtime`, and as the code that `wasmlex build` puts into a
// generated module, with its declarations. Runs after tsc.

import { readFileSync, writeFileSync } from 'node:fs';
import type { EmbeddedRuntime } from '../src/node/generated-module.js';
import { bundle, OWN_ENTRY, PUBLIC_ENTRY } from './bundle-runtime.js';

const embedded: EmbeddedRuntime = {
  code: await bundle(OWN_ENTRY, { minify: true }),
  types: readFileSync('dist/runtime/contract/types.d.ts', 'utf8'),
};
writeFileSync('dist/embedded-runtime.json', JSON.stringify(embedded));
writeFileSync('dist/runtime/index.js', await bundle(PUBLIC_ENTRY));
