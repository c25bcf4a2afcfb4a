// `npm run test:engines`: the tests that need Bun, Deno and workerd, which that script fetches.

import { defineConfig } from 'vitest/config';
import whole from './vitest.config.js';

export default defineConfig({
  ...whole,
  test: { ...whole.test, include: ['test/shipping/engines.ts'] },
});
