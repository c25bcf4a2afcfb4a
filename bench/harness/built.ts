// The package as plain JavaScript. The benchmark itself runs through tsx, which starts slowly and
// adds a call wherever a closure is made; nothing that is timed should pay for that.

import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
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

export const RUNTIME_URL = pathToFileURL(builtPath('runtime/load.js')).href;
