// Runs before each test file, since files share a process. The project's own modules are loaded anew,
// so that no state passes from file to file, and hooks such as that of project.ts are registered
// again. Packages stay loaded.

import { vi } from 'vitest';

vi.resetModules();
vi.unstubAllGlobals();
vi.unstubAllEnvs();
vi.restoreAllMocks();
