import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { defineConfig, type Plugin } from 'vite';
import wasmlex from 'wasmlex/vite';

/**
 * Makes `import text from './file.ts?script'` the text of one script, with all that the file
 * imports. The sandbox can fetch nothing, so it has to be handed its code.
 */
function scriptAsText(): Plugin {
  return {
    name: 'script-as-text',
    enforce: 'pre',
    async load(id) {
      const [file, query] = id.split('?');
      if (query !== 'script') return null;
      this.addWatchFile(file);
      const { outputFiles } = await build({ entryPoints: [file], bundle: true, write: false });
      return `export default ${JSON.stringify(outputFiles[0].text)};`;
    },
  };
}

const BINARYEN = fileURLToPath(new URL('workers/binaryen.ts', import.meta.url));

export default defineConfig(({ command }) => ({
  base: './',
  plugins: [wasmlex(), scriptAsText()],
  resolve: command === 'build' ? { alias: { binaryen: BINARYEN } } : {},
  worker: {
    // Loading Binaryen needs an `await` at the top level, which only a module can have.
    format: 'es',
    // Searching the compiler and its parsers for unused code takes long, and finds little.
    rollupOptions: { treeshake: false },
  },
  optimizeDeps: { entries: ['index.html', 'workers/*.worker.ts'] },
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false },
}));
