// Facts about this copy of the package.

import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

export const MANIFEST = require.resolve('wasmlex/package.json');
export const PACKAGE_FOLDER = dirname(MANIFEST);
export const VERSION: string = require(MANIFEST).version;

/** The path of a name in the `exports` or `imports` of the manifest. */
export function resolveOwn(name: string): string {
  return require.resolve(name);
}
