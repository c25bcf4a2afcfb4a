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
    // Files share a process, so that the compiler and Binaryen are loaded and warmed up only once.
    isolate: false,
    // Compiling makes much short-lived garbage. On small specs, this saves a fifth of the time.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
    setupFiles: ['test/support/setup.ts'],
  },
});
