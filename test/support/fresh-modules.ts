// Runs before each test file where files share a process. The project's own modules are then loaded
// anew, so no state passes from file to file, and hooks such as that of project.ts are registered
// again. Packages stay loaded.

import { vi } from 'vitest';

vi.resetModules();
