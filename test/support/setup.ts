// Runs before each test file. Files share a process and its modules, so this clears up after each.
// A hook at the top level of a helper would be registered for only the first file that imports it.

import { afterAll, vi } from 'vitest';
import { removeTemporaryFolders } from './project.js';

afterAll(() => {
  removeTemporaryFolders();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
