import { existsSync, statSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { followLinks } from './links.js';
import { fileError } from './usage-error.js';

export type Files = ReadonlyMap<string, string | Uint8Array>;

/** Keeps temporary names apart, since a bundler may write one cache entry twice at a time. */
let temporaryFiles = 0;

/**
 * Writes all files under temporary names and then renames them, so no reader sees half of one. A
 * symbolic link stays as it is, and its target is replaced.
 */
export async function replaceFiles(files: Files): Promise<void> {
  const renames = new Map<string, { temporary: string; target: string }>();
  const forEachFile = async (step: (file: string) => Promise<unknown>): Promise<void> => {
    for (const file of files.keys()) {
      await step(file).catch((cause) => Promise.reject(fileError('write', file, cause)));
    }
  };
  try {
    await forEachFile(async (file) => {
      const target = replaceableTarget(file);
      if (target === undefined) return writeFile(file, files.get(file)!);
      const temporary = `${target}.${process.pid}-${temporaryFiles++}.tmp`;
      renames.set(file, { temporary, target });
      await makeFolder(dirname(target));
      await writeFile(temporary, files.get(file)!);
    });
    await forEachFile(async (file) => {
      const names = renames.get(file);
      if (names) await rename(names.temporary, names.target);
    });
  } finally {
    await Promise.allSettled([...renames.values()].map(({ temporary }) => rm(temporary)));
  }
}

/** The file that `path` leads to, unless that is a device, a pipe or a folder. */
function replaceableTarget(path: string): string | undefined {
  const isSpecial = existsSync(path) && !statSync(path).isFile();
  return isSpecial ? undefined : followLinks(path).target;
}

/**
 * Makes a folder and its parents. Node's recursive `mkdir` would never return below a folder that
 * exists but takes no new entries, such as /proc.
 */
async function makeFolder(folder: string): Promise<void> {
  if (existsSync(folder)) return;
  if (dirname(folder) !== folder) await makeFolder(dirname(folder));
  // Another build may have made it meanwhile.
  await mkdir(folder).catch((cause) => existsSync(folder) || Promise.reject(cause));
}
