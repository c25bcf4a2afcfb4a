import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of the first of these programs that is installed. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Whether to run tests that need these programs. Under CI they run, and fail if one is missing. */
export function needs(...programs: string[]): boolean {
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0 || process.env.CI) return true;
  console.warn(`Skipping the tests that need ${missing.join(' and ')}, which is not installed.`);
  return false;
}
