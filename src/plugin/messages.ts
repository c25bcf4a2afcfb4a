// Diagnostics in the form that bundlers take.

import { type Diagnostic, type Location, summarise } from '../grammar/diagnostic.js';
import { printable, quote } from '../text/printable.js';

export function isWarning(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'warning';
}

/** The text of a diagnostic, for a message that has the place in a field of its own. */
export function textOf({ code, message, example, hint }: Diagnostic): string {
  const lines = [`${printable(message)} [${code}]`];
  if (example !== undefined) lines.push(`  example: ${quote(example)}`);
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return lines.join('\n');
}

export function textWithPlace(diagnostic: Diagnostic): string {
  return textOf({ ...diagnostic, message: summarise(diagnostic) });
}

/** The place of a diagnostic. Bundlers count columns from 0. */
export function placeOf({ location }: Diagnostic): Location | undefined {
  return location && { ...location, column: location.column - 1 };
}
