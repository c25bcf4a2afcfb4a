// Lets the fast path write a fallback's token before it is sure where that ends, and take it back
// (see plan/code/searches.ts). The progress of the scan before that token is kept in registers, since
// it is seldom read, and the processor's own registers are scarce.

import type { Int, Statement } from '../dsl/language.js';
import { cells, eq } from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';
import { changingProgress, type Locals } from './fast-path.js';

export interface Speculation {
  /** Has to run as the fast path begins. */
  readonly reset: Statement;
  /** Has to run just before the token is written. */
  readonly begin: Statement;
  /** Whether no match has followed that token yet. */
  readonly isOpen: Int;
  readonly takeBack: Statement;
}

/** Gives nothing if the spec has no fallback. */
export function speculationOf({ plan }: Parts, locals: Locals): Speculation | undefined {
  const registers = plan.searches?.speculation;
  if (!registers) return undefined;
  const { end, ...saved } = cells(registers);
  const names = changingProgress(plan);
  return {
    reset: end.set(0),
    begin: [end.set(locals.address), names.map((name) => saved[name].set(locals[name]))],
    isOpen: eq(locals.position, end),
    takeBack: names.map((name) => locals[name].set(saved[name])),
  };
}
