import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of the first of these programs that is installed. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The path of a file of a Debian package: where .ci/run has unpacked it, or else as installed. */
export function debianPath(path: string): string {
  const unpacked = fileURLToPath(new URL(`../../.cache/debian/${path}`, import.meta.url));
  return existsSync(unpacked) ? unpacked : `/${path}`;
}

/** Whether to run tests that need these programs. Under CI they run, and fail if one is missing. */
export function needs(...programs: string[]): boolean {
  return mayRunWithout(programs.filter((program) => !findProgram(program)));
}

/** As `needs`, for files and folders. */
export function needsPaths(...paths: string[]): boolean {
  return mayRunWithout(paths.filter((path) => !existsSync(path)));
}

function mayRunWithout(missing: readonly string[]): boolean {
  if (missing.length === 0 || process.env.CI) return true;
  console.warn(`Skipping the tests that need ${missing.join(' and ')}, which is not installed.`);
  return false;
}
