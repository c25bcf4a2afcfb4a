import { defineConfig } from 'vite';
import wasmlex from 'wasmlex/vite';

export default defineConfig({
  base: './',
  plugins: [wasmlex()],
  // Binaryen awaits at its top level, which only a module can.
  worker: { format: 'es' },
  optimizeDeps: { entries: ['index.html', 'worker.ts'] },
  build: { chunkSizeWarningLimit: 16_000, reportCompressedSize: false },
});
