import { resolve } from 'node:path';
import { beforeAll, vi } from 'vitest';
import * as loader from '../../src/node/import-spec.js';

/** Saves starting a process for each spec, in a file whose tests are not about how specs load. */
export function importSpecsInProcess(): void {
  beforeAll(() => {
    const spy = vi.spyOn(loader, 'importSpec');
    spy.mockImplementation(async (file) => (await import(resolve(file))).default);
    return () => spy.mockRestore();
  });
}
