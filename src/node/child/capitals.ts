// Node and tsx know a script's language only by an ending in lower case. So a spec named `a.TS` is
// imported under the alias `a.TS.ts`, and the two module hooks here give the alias the file's text.

import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { extname } from 'node:path';

/** The path under which to import a spec. It is the spec's own unless the ending has capitals. */
export function aliasOf(path: string): string {
  const ending = extname(path).toLowerCase();
  return path.endsWith(ending) ? path : path + ending;
}

/** Undoes `aliasOf`, for a path or a URL. Any other is returned as it is. */
export function withoutAlias(path: string): string {
  const original = path.replace(/\.m?[jt]s$/, '');
  return aliasOf(original) === path ? original : path;
}

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier.startsWith('file:') && withoutAlias(specifier) !== specifier
    ? { url: specifier, format: 'module', shortCircuit: true }
    : next(specifier, context);

export const load: LoadHook = (url, context, next) =>
  withoutAlias(url) !== url
    ? { source: readFileSync(new URL(withoutAlias(url))), format: 'module', shortCircuit: true }
    : next(url, context);
