import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of `name` in `start`, or else in the nearest folder above that has it. */
export function findAbove(start: string, name: string): string | undefined {
  const path = join(start, name);
  if (existsSync(path)) return path;
  return dirname(start) === start ? undefined : findAbove(dirname(start), name);
}
