// The package as plain JavaScript. The benchmark itself runs through tsx, which starts slowly and
// adds a call wherever a closure is made; nothing that is timed should pay for that.

import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { bundle, PUBLIC_ENTRY } from '../../scripts/bundle-runtime.js';
import { cacheFolder, ROOT } from './host.js';

const folder = cacheFolder('package');

export function builtPath(path: string): string {
  return join(folder, 'dist', path);
}

copyFileSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
await build({
  absWorkingDir: ROOT,
  entryPoints: ['src/**/*.ts', 'runtime/**/*.ts', 'bench/**/*.ts'],
  outdir: builtPath(''),
  target: 'es2022',
});

// The runtime is timed as it ships: in one file, with its constants written in place.
const runtime = builtPath('runtime/index.js');
writeFileSync(runtime, await bundle(PUBLIC_ENTRY));

export const RUNTIME_URL = pathToFileURL(runtime).href;
