import { existsSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError } from './usage-error.js';

export type Files = ReadonlyMap<string, string | Uint8Array>;

/** Writes all files under temporary names and then renames them, so no reader sees half of one. */
export async function replaceFiles(files: Files): Promise<void> {
  const aside = (file: string): string => `${file}.${process.pid}.tmp`;
  const forEachFile = async (step: (file: string) => Promise<unknown>): Promise<void> => {
    for (const file of files.keys()) {
      await step(file).catch((cause) => Promise.reject(fileError('write', file, cause)));
    }
  };
  try {
    await forEachFile((file) => makeFolder(dirname(file)));
    await forEachFile((file) => writeFile(aside(file), files.get(file)!));
    await forEachFile((file) => rename(aside(file), file));
  } finally {
    await Promise.allSettled([...files.keys()].map((file) => rm(aside(file))));
  }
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
