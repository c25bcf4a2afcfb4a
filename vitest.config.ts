import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^wasmlex$/, replacement: source('src/index.ts') },
      { find: /^wasmlex\/runtime$/, replacement: source('runtime/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Vitest would leave a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Files share a process, so that Binaryen is loaded and warmed up once and not for each of them.
    isolate: false,
    setupFiles: ['test/support/fresh-modules.ts'],
  },
});
