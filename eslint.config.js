import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { layersRule } from './scripts/eslint-layers.js';

/**
 * The direction of imports: a file may import from its own layer and from those listed before it.
 * A layer is one file, or one folder without its subfolders. A new folder needs a place here.
 */
const LAYERS = [
  'runtime/contract',
  'runtime/text',
  'runtime/engine',
  'runtime/formats',
  'runtime',
  'runtime/adapters',
  'runtime/editors',

  'src/pattern',
  'src/text',
  'src/grammar',

  'src/spec',
  'src/spec/locations',
  'src/lex/file',
  'src/lex/patterns',
  'src/lex/c',
  'src/lex/actions',
  'src/lex',

  'src/automata',
  'src/automata/threads',
  'src/automata/subset.ts',
  'src/automata/taggers',
  'src/automata/keywords.ts',
  'src/automata/lanes',
  'src/analysis/interpret',
  'src/analysis/search',
  'src/analysis/checks',
  'src/analysis/diff',

  'src/plan',
  'src/plan/splits',
  'src/plan/code',
  'src/plan/lanes',
  'src/plan/plan.ts',
  'src/explain',

  'src/wasm/dsl',
  'src/wasm/tables',
  'src/wasm/scanner',
  'src/wasm/closers',
  'src/wasm/delimiters',
  'src/wasm/indentation',
  'src/wasm/layouts/fast-path.ts',
  'src/wasm/splits',
  'src/wasm/layouts',
  'src/wasm/layouts/lanes',
  'src/wasm',

  'src/pipeline.ts',
  'src/compile.ts',
  'src/index.ts',

  'src/node',
  'src/node/child',
  'src/measure',
  'src/cli/shared',
  'src/cli/commands',
  'src/cli',
  'src/plugin',

  'examples',
  'scripts',
  'bench/harness',
  'bench/inputs',
  'bench/peers',
  'bench/peers/ports',
  'bench/competitors',
  'bench/browser',
  'bench/sections',
  'bench/report',
  'bench',
];

const layers = layersRule({
  layers: LAYERS,
  apart: ['src/spec', 'src/lex'],
  entries: ['src/index.ts', 'runtime/index.ts'],
});

const forbidImports = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

export default defineConfig(
  { ignores: ['**/dist/', '.cache/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // Control characters in patterns are a lexer's daily work.
  { rules: { 'no-control-regex': 'off' } },
  { rules: { 'max-lines': ['error', 400] } },
  {
    files: ['{src,runtime,bench}/**/*.ts'],
    plugins: { wasmlex: { rules: { layers } } },
    rules: {
      'wasmlex/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['runtime/**'],
    rules: forbidImports('^(?!\\.)|/src/', 'The runtime imports nothing outside itself.'),
  },
  {
    files: ['runtime/editors/{lezer,lezer-tree,joined-ranges,tags}.ts'],
    rules: forbidImports(
      '^(?!\\.|@lezer/)|/src/',
      'This entry imports only the runtime and Lezer.',
    ),
  },
  {
    files: ['src/**'],
    ignores: ['src/wasm/**'],
    rules: forbidImports('^binaryen$', 'Only src/wasm imports Binaryen.'),
  },
);
