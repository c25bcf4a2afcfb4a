// Builds another commit of this project in the cache, so that its compiler and runtime can race
// today's in the same rounds. It is built with the packages that are installed today.

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { compile } from '../../src/compile.js';
import { cacheFolder, run } from './host.js';

export interface Commit {
  /** The start of its hash. */
  readonly name: string;
  readonly compile: typeof compile;
  /** The URL of its runtime, which a process of its own can import too. */
  readonly runtime: string;
}

export async function buildCommit(revision: string): Promise<Commit> {
  const hash = hashOf(revision);
  const folder = cacheFolder('commits', hash);
  const finished = join(folder, 'finished');
  if (!existsSync(finished)) {
    const archive = join(folder, 'source.tar');
    run('git', ['archive', '--output', archive, hash]);
    run('tar', ['-xf', archive], folder);
    run('npm', ['run', 'build'], folder);
    writeFileSync(finished, '');
  }
  const urlOf = (path: string): string => pathToFileURL(join(folder, 'dist', path)).href;
  const { compile } = await import(urlOf('src/index.js'));
  return { name: hash.slice(0, 7), compile, runtime: urlOf('runtime/index.js') };
}

function hashOf(revision: string): string {
  try {
    const hash = run('git', ['rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`]);
    return hash.toString().trim();
  } catch (cause) {
    throw new Error(`git finds no commit ${JSON.stringify(revision)}.`, { cause });
  }
}
