import { readFile } from 'node:fs/promises';
import { fileError } from './usage-error.js';

export async function readBytes(file: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return await readFile(file);
  } catch (cause) {
    throw fileError('read', file, cause);
  }
}
