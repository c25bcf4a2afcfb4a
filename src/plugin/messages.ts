// Diagnostics in the form that bundlers take.

import { type Diagnostic, type Location, summarise } from '../grammar/diagnostic.js';
import type { Repeated } from '../grammar/repeats.js';
import { printable, quote } from '../text/printable.js';

export function isWarning(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'warning';
}

/** The text of a diagnostic, for a message that has the place in a field of its own. */
export function textOf({ code, message, example, hint, alsoAt }: Repeated): string {
  const lines = [`${printable(message)} [${code}]`];
  if (alsoAt !== undefined) lines.push(`  also at: ${alsoAt}`);
  if (example !== undefined) lines.push(`  example: ${quote(example)}`);
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return lines.join('\n');
}

export function textWithPlace(diagnostic: Repeated): string {
  return textOf({ ...diagnostic, message: summarise(diagnostic) });
}

/** The place of a diagnostic. Bundlers count columns from 0. */
export function placeOf({ location }: Diagnostic): Location | undefined {
  return location && { ...location, column: location.column - 1 };
}
