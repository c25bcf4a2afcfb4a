import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';

/**
 * The configuration that maps the imports of `file`: the nearest tsconfig.json, or one that it
 * refers to and that includes the file, as tsconfig.app.json does in Vite's templates. It is
 * undefined if none of them maps anything.
 */
export function tsconfigWithPaths(file: string): string | undefined {
  const nearest = unlessBroken(() => getTsconfig(dirname(file)));
  if (!nearest) return undefined;
  const including = (nearest.config.references ?? []).flatMap(
    ({ path }) =>
      unlessBroken(() => {
        const referred = readReference(resolve(dirname(nearest.path), path));
        return createFilesMatcher(referred)(file) && referred;
      }) ?? [],
  );
  return [...including, nearest].find(
    ({ config: { compilerOptions } }) => compilerOptions?.paths ?? compilerOptions?.baseUrl,
  )?.path;
}

/** A reference names a configuration, or the folder that holds it. */
function readReference(target: string): TsConfigResult {
  const path = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
  return { path, config: parseTsconfig(path) };
}

/** A broken configuration is passed over: it may extend a file that a later build step writes. */
function unlessBroken<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
