/** Lines and columns count from 1, columns in UTF-16 units. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** Stable, in kebab case; docs/cli.md lists them. */
  readonly code: string;
  readonly message: string;
  readonly rule?: string;
  readonly location?: Location;
  /** An input that shows the problem. */
  readonly example?: string;
  readonly hint?: string;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** Thrown by `compile`, with every fault of the spec. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.filter(isError).map(summarise).join('\n'));
  }
}

export function summarise({ location, message }: Diagnostic): string {
  return location ? `${location.file}:${location.line}:${location.column}: ${message}` : message;
}
