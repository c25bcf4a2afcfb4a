// Imports a spec through tsx, so that `import` and `require` understand TypeScript and the `paths`
// of a tsconfig.json. Every file that is read meanwhile is reported, so that it can be watched.

import fs from 'node:fs';
import Module, { createRequire, syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { aliasOf } from './capitals.js';

type OnFile = (path: string) => void;

/** The start of the path of the folder in which tsx keeps the files that it has translated. */
const TSX_CACHE = join(tmpdir(), 'tsx-');

/** What a spec's file exports. In a CommonJS project, `default` holds the real exports. */
type Exports = { readonly default?: Exports };

export async function importReporting(spec: string, onFile: OnFile): Promise<Exports> {
  await prepareImports(spec, onFile);
  const { cache } = createRequire(import.meta.url);
  const loadedBefore = new Set(Object.keys(cache));
  try {
    return await import(pathToFileURL(aliasOf(spec)).href);
  } finally {
    // Bun loads modules without `fs` or tsx, but lists them all here.
    for (const path of Object.keys(cache)) {
      if (!loadedBefore.has(path) && isFile(path)) onFile(path);
    }
  }
}

async function prepareImports(spec: string, onFile: OnFile): Promise<void> {
  // These libraries hold on to the functions of `fs`, so those must be wrapped before they load.
  let isReporting = false;
  reportReads((path) => isReporting && !path.startsWith(TSX_CACHE) && onFile(path));
  const { tsconfigWithPaths } = await import('./tsconfig.js');
  const forImport = await import('tsx/esm/api');
  const forRequire = await import('tsx/cjs/api');
  isReporting = true;

  // For `require`, tsx takes its configuration only from this variable.
  const tsconfig = process.env.TSX_TSCONFIG_PATH ?? tsconfigWithPaths(spec);
  if (tsconfig) process.env.TSX_TSCONFIG_PATH = tsconfig;
  if (aliasOf(spec) !== spec) Module.register('./capitals.js', import.meta.url);
  forRequire.register();
  forImport.register({ onImport: (url) => url.startsWith('file:') && onFile(fileURLToPath(url)) });
}

/**
 * Reports each existing file that is read whole through `fs`. That is how `require` reads, how a
 * tsconfig.json is read, and how a spec reads a list of keywords.
 */
function reportReads(onFile: OnFile): void {
  const reporting = <Read extends (...args: never[]) => unknown>(read: Read): Read =>
    new Proxy(read, {
      apply(target, self, args) {
        const [source] = args;
        const path = source instanceof URL ? fileURLToPath(source) : source;
        if (typeof path === 'string' && isFile(path)) onFile(resolve(path));
        return Reflect.apply(target, self, args);
      },
    });
  fs.readFileSync = reporting(fs.readFileSync);
  fs.readFile = reporting(fs.readFile);
  fs.promises.readFile = reporting(fs.promises.readFile);
  syncBuiltinESMExports();
}

function isFile(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isFile();
}
