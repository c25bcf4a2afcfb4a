// Runs the built command, as a user would. `npm test` builds it first.

import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

type Options = Pick<SpawnSyncOptions, 'input' | 'cwd' | 'env' | 'timeout'>;

export function run(program: string, args: readonly string[], options: Options = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 200_000,
    ...options,
  });
  if (error && status === null) throw error;
  return { status, stdout, stderr };
}

export function wasmlex(args: readonly string[], options?: Options) {
  return run(process.execPath, [MAIN, ...args], options);
}

/** The standard output of a command that must succeed. */
export function succeed(program: string, args: readonly string[], options?: Options): string {
  const { status, stdout, stderr } = run(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${status}\n${stdout}${stderr}`);
  return stdout;
}
