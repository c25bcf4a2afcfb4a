import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError } from './usage-error.js';

export type Files = ReadonlyMap<string, string | Uint8Array>;

/** Writes every file aside before it replaces any, so that no reader ever sees half of one. */
export async function replaceFiles(files: Files): Promise<void> {
  const aside = (file: string): string => `${file}.${process.pid}.tmp`;
  const forEachFile = async (step: (file: string) => Promise<unknown>): Promise<void> => {
    for (const file of files.keys()) {
      await step(file).catch((cause) => Promise.reject(fileError('write', file, cause)));
    }
  };
  try {
    await forEachFile((file) => mkdir(dirname(file), { recursive: true }));
    await forEachFile((file) => writeFile(aside(file), files.get(file)!));
    await forEachFile((file) => rename(aside(file), file));
  } finally {
    await Promise.allSettled([...files.keys()].map((file) => rm(aside(file))));
  }
}
