// Vite's dev server takes requests for any path, and applies `server.fs` only to the files that it
// reads itself. The plugin reads a spec on its own, and runs it, so it has to apply the same rules.
//
// Vite exports a function for this, but the plugin can't count on importing the copy of Vite that
// is running. So it reads the lists from the server, and refuses the file if it can't find them.

import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import type { ViteDevServer } from 'vite';

/** Vite 6 and later keep the lists in `config`. The other two places are those of Vite 5. */
interface Lists {
  readonly config: { fsDenyGlob?(path: string): boolean; safeModulePaths?: Set<string> };
  _fsDenyGlob?(path: string): boolean;
  readonly moduleGraph: { safeModulesPath?: Set<string> };
}

/** Whether the server may serve the absolute path `file`, and also its target if it is a link. */
export function mayServe(server: ViteDevServer, file: string): boolean {
  if (!server.config.server.fs.strict) return true;
  const [path, target] = [file, realPathOf(file)].map((it) => it.replaceAll(sep, '/'));
  if (isDenied(server, path) || isDenied(server, target)) return false;
  // Under `preserveSymlinks`, Vite counts a linked file as lying where the link does.
  const { preserveSymlinks } = server.config.resolve;
  return isAllowed(server, path) && (preserveSymlinks || isAllowed(server, target));
}

function isDenied(server: ViteDevServer, path: string): boolean {
  const lists = server as Lists;
  return (lists.config.fsDenyGlob ?? lists._fsDenyGlob)?.(path) ?? true;
}

function isAllowed(server: ViteDevServer, path: string): boolean {
  const lists = server as Lists;
  // A file outside the allowed folders is served once a served module has imported it.
  const imported = lists.config.safeModulePaths ?? lists.moduleGraph.safeModulesPath;
  const holdsPath = (folder: string): boolean => `${path}/`.startsWith(folder.replace(/\/?$/, '/'));
  return imported?.has(path) || server.config.server.fs.allow.some(holdsPath);
}

function realPathOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    // The file is missing, which loading it will report.
    return file;
  }
}
