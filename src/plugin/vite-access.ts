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

/** Throws unless the server may serve the absolute path `file`, and its target if it is a link. */
export function checkAccess(server: ViteDevServer, file: string): void {
  if (!server.config.server.fs.strict) return;
  const [path, target] = [file, realPathOf(file)].map((it) => it.replaceAll(sep, '/'));
  // Under `preserveSymlinks`, Vite counts a linked file as lying where the link does.
  const places = server.config.resolve.preserveSymlinks ? [path] : [path, target];
  const refused =
    [path, target].find((it) => isDenied(server, it)) ??
    places.find((it) => !isAllowed(server, it));
  if (refused === undefined) return;
  // Vite answers an error with this code as it does its own, with the status 403.
  const message = `${file} is outside Vite's server.fs.allow, or in its server.fs.deny.`;
  throw Object.assign(new Error(message), { code: 'ERR_DENIED_ID', id: refused });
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
