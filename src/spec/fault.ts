// Errors in the argument of `defineLexer`. The code that finds one knows only the value in its
// hands, and each caller adds the key that led there. So a fault at `['push']` arrives as one at
// `['tokens', 'open', 'push']`, from which read.ts finds its line and column.

import type { Location } from '../grammar/diagnostic.js';
import { describe, suggest, type Fields } from './values.js';

/** An error that names no rule yet. `problem` is a clause, to follow `In rule "x", `. */
export interface Fault {
  /** An error, unless this says otherwise. */
  readonly severity?: 'warning' | 'note';
  readonly code: string;
  readonly problem: string;
  readonly hint?: string;
  /** The part at fault, within the value that was being read. */
  readonly path?: Path;
  /** If that part is a RegExp, the position of the fault in its source. */
  readonly offset?: number;
}

export type Report = (fault: Fault) => void;

/** The keys that lead from a value to a part of it. */
export type Path = readonly (string | number)[];

/** Where a part of the definition is written, if that is known. */
export type Locate = (path: Path, offset?: number) => Location | undefined;

/** Makes a `Report` for the part at `path`: it puts `path` before each fault's own. */
export function within(report: Report, ...path: Path): Report {
  return (fault) => report({ ...fault, path: [...path, ...(fault.path ?? [])] });
}

export function wrongType(what: string, expected: string, value: unknown, hint?: string): Fault {
  const problem = `${what} must be ${expected}, but is ${describe(value)}`;
  return { code: 'wrong-type', problem, ...(hint && { hint }) };
}

export function unknownType(what: string, name: string, types: readonly string[]): Fault {
  const problem = `${what} names the unknown token type ${describe(name)}`;
  return { code: 'unknown-type', problem, hint: suggest(name, types, 'types') };
}

export function unknownFields(fields: Fields, known: readonly string[]): Fault[] {
  return Object.keys(fields)
    .filter((name) => !known.includes(name))
    .map((name) => ({
      code: 'unknown-field',
      path: [name],
      problem: `the field ${describe(name)} is unknown`,
      hint: FOREIGN_FIELDS.get(name) ?? suggest(name, known, 'fields'),
    }));
}

/** Hints for the fields that moo and Chevrotain have, and that their users may try here. */
const FOREIGN_FIELDS = new Map([
  ['next', 'To change mode, write `mode`.'],
  ['pattern', 'Write `match`.'],
  ['lineBreaks', 'Remove it: lines are always counted.'],
  ['value', 'Convert values in the runtime, with `lexer.withValues`.'],
  ['type', 'For keywords, spread `literals([…])` before the rule for names.'],
  ['error', 'For one error for each bad run, write error: { match: fallback }.'],
  ['fallback', 'Write { match: fallback }.'],
]);
