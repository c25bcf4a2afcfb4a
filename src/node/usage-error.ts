import { getSystemErrorMap } from 'node:util';

/** A mistake outside the spec, such as a missing file. Its message is all that the user sees. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For example: "cannot read a.c: no such file or directory". */
export function fileError(verb: 'read' | 'write', file: string, cause: unknown): UsageError {
  const { errno = 0 } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? messageOf(cause);
  return new UsageError(`cannot ${verb} ${file}: ${reason}`, { cause });
}
