import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbidImports = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

export default defineConfig(
  { ignores: ['**/dist/', '.cache/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // Control characters in patterns are a lexer's daily work.
  { rules: { 'no-control-regex': 'off' } },
  {
    files: ['{src,runtime,bench}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['runtime/**'],
    rules: forbidImports('^(?!\\.)|/src/', 'The runtime imports nothing outside itself.'),
  },
  {
    files: ['src/**'],
    ignores: ['src/wasm/**'],
    rules: forbidImports('^binaryen$', 'Only src/wasm imports Binaryen.'),
  },
);
