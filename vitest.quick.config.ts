// `npm run test:quick`: every stage, in about a minute. It runs a tenth of the random cases,
// and leaves out the files below. A new test file is in it unless it is listed here.

import { defineConfig, mergeConfig } from 'vitest/config';
import whole from './vitest.config.js';

const LEFT_OUT = [
  // These need flex, a C compiler, a browser, bundlers or npm.
  'test/{bench,plugin,shipping}/**',
  'test/runtime/editors/browser.test.ts',
  'test/lex/{conditions,debian-examples,flex,idioms,macros,spellings}.test.ts',
  // These start the command many times. test/cli/commands.test.ts stands in for them.
  'test/cli/{bench,build,check,diff,explain,tokenize}.test.ts',
  'test/analysis/budgets.test.ts',
  'test/node/cache.test.ts',
  'test/lex/examples.test.ts',
  // These have large inputs or large specs.
  'test/examples/**',
  'test/automata/growth.test.ts',
  'test/runtime/{declarations,hosts,memory,strings}.test.ts',
  'test/stored/**',
  'test/wasm/module.test.ts',
  'test/wasm/layouts/{lanes,shortcuts}.test.ts',
  // These run the TypeScript compiler.
  'test/node/generated-module.test.ts',
  'test/{runtime,spec}/*types.test.ts',
  // These need all of their random cases, to meet every kind of diagnostic and verdict.
  'test/analysis/{declarations,examples}.test.ts',
];

export default mergeConfig(
  whole,
  defineConfig({
    test: {
      exclude: LEFT_OUT,
      env: { FUZZ_SCALE: process.env.FUZZ_SCALE ?? '0.1' },
    },
  }),
);
