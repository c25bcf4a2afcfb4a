// One cause in a file, such as a macro that many rules use, gives the same diagnostic at many places.
// A person needs to read it only once.

import type { Diagnostic } from './diagnostic.js';

export interface Repeated extends Diagnostic {
  /** Its other places in the same file, if it has any, as in `4:7, 9:7`. */
  readonly alsoAt?: string;
}

/** Keeps the first of the diagnostics that differ only in line and column. */
export function groupRepeats(diagnostics: readonly Diagnostic[]): Repeated[] {
  const groups = new Map<string, { first: Diagnostic; others: string[] }>();
  for (const diagnostic of diagnostics) {
    const { location, ...rest } = diagnostic;
    const key = JSON.stringify([location?.file, rest]);
    const group = groups.get(key);
    if (!group) groups.set(key, { first: diagnostic, others: [] });
    else if (location) group.others.push(`${location.line}:${location.column}`);
  }
  return Array.from(groups.values(), ({ first, others }) =>
    others.length > 0 ? { ...first, alsoAt: others.join(', ') } : first,
  );
}
