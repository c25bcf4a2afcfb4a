// The two sides of a comparison with re2c. Each function takes the speeds on one file, by scanner,
// and gives NaN if a scanner that it needs did not run.

import { RE2C_BUILDS } from '../peers/compiled.js';

type Row = Readonly<Record<string, number>>;

/** The heading of a column that holds `betterLayout`. */
export const BETTER = 'better of the two';

export function betterLayout({ code, lanes }: Row): number {
  return Math.max(code, lanes);
}

/** The speed of the file's rival: the fastest build of re2c on it. */
export function bestRe2c(row: Row): number {
  return Math.max(...Object.keys(RE2C_BUILDS).map((name) => row[name]));
}
