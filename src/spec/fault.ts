import type { Location } from '../grammar/diagnostic.js';
import { describe, suggest, type Fields } from './values.js';

/** An error, before it is known whose. `problem` is a clause, to follow `In rule "x", `. */
export interface Fault {
  readonly code: string;
  readonly problem: string;
  readonly hint?: string;
  /** The part at fault, within the value that was being read. */
  readonly path?: Path;
  /** The position in the source of a RegExp. */
  readonly offset?: number;
}

export type Report = (fault: Fault) => void;

/** The keys that lead from a value to a part of it. */
export type Path = readonly (string | number)[];

/** Where a part of the definition is written, if that is known. */
export type Locate = (path: Path, offset?: number) => Location | undefined;

/** Takes the faults of the part at `path`. */
export function within(report: Report, ...path: Path): Report {
  return (fault) => report({ ...fault, path: [...path, ...(fault.path ?? [])] });
}

export function wrongType(what: string, expected: string, value: unknown, hint?: string): Fault {
  const problem = `${what} must be ${expected}, but is ${describe(value)}`;
  return { code: 'wrong-type', problem, ...(hint && { hint }) };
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

/** What people bring along from moo and Chevrotain. */
const FOREIGN_FIELDS = new Map([
  ['next', 'To change mode, write `mode`.'],
  ['pattern', 'Write `match`.'],
  ['lineBreaks', 'Remove it: lines are always counted.'],
  ['value', 'Convert values in the runtime, with `lexer.withValues`.'],
  ['type', 'For keywords, spread `literals([…])` before the rule for names.'],
  ['error', 'Remove it: unmatched text becomes tokens of type `error`.'],
]);
