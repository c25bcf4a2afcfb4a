// Stands in for src/node/import-spec.ts, in tests that load many specs and are not about how that
// is done. It saves starting a process for each.

import { resolve } from 'node:path';

export const importSpec = async (file: string) => (await import(resolve(file))).default;
