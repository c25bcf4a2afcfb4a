// Turns what a spec file threw into a diagnostic, with a place wherever one can be found.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Diagnostic, Location } from '../../grammar/diagnostic.js';
import { placeOfFrame } from '../../spec/caller.js';

const FAILURE = { severity: 'error', code: 'spec-failed' } as const;

/** The compiler's own files, which are not under node_modules when the package is linked. */
const COMPILER_FOLDER = fileURLToPath(new URL('../..', import.meta.url));

/** The diagnostic for `error`. `loaded` holds the absolute paths of the files that were read. */
export function describeFailure(
  file: string,
  { error, message }: { error: unknown; message: string },
  loaded: string[],
): Diagnostic {
  // tsx passes on the text of esbuild's errors, but not their fields.
  const syntax = /^(.+):(\d+):(\d+): ERROR: (.+)$/m.exec(message);
  if (syntax) {
    const [, path, line, column, cause] = syntax;
    const location = { file: path, line: Number(line), column: Number(column) + 1 };
    return { ...FAILURE, message: `Syntax error: ${cause}.`, location };
  }

  const stack = error instanceof Error ? String(error.stack) : '';
  // V8 gives no place for a syntax error in a module, so each of the user's files is parsed again.
  // For a CommonJS module, Node at least names the file at the start of the stack.
  const suspects = [...(/^.+(?=:\d+\n)/.exec(stack) ?? []), ...loaded].filter(isUsers);
  const location =
    placeFromBun(error) ||
    (error instanceof SyntaxError &&
      suspects.map((path) => findSyntaxError(path, message)).find(Boolean)) ||
    findThrow(stack);
  return {
    ...FAILURE,
    message: `${file} failed to run: ${message.split('\n')[0]}`,
    ...(location && { location }),
  };
}

/** Bun parses a file by itself, and gives a syntax error a `position`. */
function placeFromBun(error: unknown): Location | undefined {
  const { file, line, column }: Location = Object(error).position ?? {};
  return typeof file === 'string' ? { file, line, column } : undefined;
}

function isUsers(path: string): boolean {
  return !/[\\/]node_modules[\\/]/.test(path) && !path.startsWith(COMPILER_FOLDER);
}

/** The innermost frame in the user's code. Frames below Node's loader are the compiler's. */
function findThrow(stack: string): Location | undefined {
  const [aboveLoader] = stack.split('node:internal/modules/');
  return aboveLoader
    .split('\n')
    .flatMap((frame) => placeOfFrame(frame) ?? [])
    .find(({ file }) => isUsers(file));
}

/** Where the file can't be parsed, or has the RegExp that `message` complains of. */
function findSyntaxError(file: string, message: string): Location | undefined {
  const { parse }: typeof import('@babel/parser') = createRequire(import.meta.url)('@babel/parser');
  const at = (place?: { line: number; column: number }): Location | undefined =>
    place && { file, line: place.line, column: place.column + 1 };
  const isTypeScript = /\.[cm]?ts$/i.test(file);
  try {
    const { tokens } = parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''), {
      sourceType: 'unambiguous',
      plugins: isTypeScript ? ['typescript'] : [],
      tokens: true,
    });
    const isBlamed = ({ pattern, flags }: { pattern?: string; flags?: string } = {}): boolean =>
      message.startsWith(`Invalid regular expression: /${pattern}/${flags}: `);
    return at(
      tokens?.find(({ type, value }) => type.label === 'regexp' && isBlamed(value))?.loc.start,
    );
  } catch (error) {
    // esbuild has already accepted any TypeScript file, so an error in one is only a gap in Babel.
    return /\.[cm]?js$/i.test(file) ? at((error as { loc?: Location }).loc) : undefined;
  }
}
