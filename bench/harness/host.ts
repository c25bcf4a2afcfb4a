// The machine that the benchmark runs on: its tools, and the git-ignored cache.

import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const IS_DEBIAN_12 =
  existsSync('/etc/debian_version') &&
  readFileSync('/etc/debian_version', 'utf8').startsWith('12.');

export function cacheFolder(...names: string[]): string {
  const folder = join(ROOT, '.cache', ...names);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export function run(command: string, args: readonly string[], cwd = ROOT): Buffer<ArrayBuffer> {
  return execFileSync(command, args, { cwd, maxBuffer: Infinity, stdio: 'pipe' });
}

const versions = new Map<string, string | undefined>();

/** The version of a command, or undefined if it is not installed. */
export function versionOf(command: string): string | undefined {
  if (!versions.has(command)) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
    versions.set(command, status === 0 ? /\d+(\.\d+)+/.exec(stdout)?.[0] : undefined);
  }
  return versions.get(command);
}

export function sha256(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex');
}
