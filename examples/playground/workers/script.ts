// The compiler's part in loading a TypeScript spec. Before the sandbox runs it, this checks its
// syntax and strips its types. Afterwards it makes a spec of the outcome. Both steps throw a
// CompileError, with a place in the text as the visitor wrote it.

import { parse } from '@babel/parser';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transform, type TransformResult } from 'sucrase';
import { CompileError } from '../../../src/grammar/diagnostic.js';
import { SOURCE, type Spec } from '../../../src/grammar/spec.js';
import { restoreSnapshot } from '../../../src/node/snapshot.js';
import { locatorIn, parsedFile } from '../../../src/spec/locations/locator.js';
import type { Outcome } from '../sandbox/run-spec.js';

/** As Babel and source maps have it: the line counts from 1, and the column from 0. */
interface Position {
  readonly line: number;
  readonly column: number;
}

const FILE = 'spec.ts';
const HOW_TO_BEGIN =
  'Write: export default defineLexer({ tokens: { … } }). A Lex file has a line %% before its rules.';

/** The spec as a CommonJS module, for the sandbox. */
export function toRunnable(text: string): string {
  // A browser would refuse a bad RegExp too, but without saying where it is.
  for (const { type, value, loc } of parseScript(text).tokens!) {
    try {
      if (type.label === 'regexp') new RegExp(value.pattern, value.flags);
    } catch (error) {
      throw syntaxError(error, loc.start);
    }
  }
  return stripTypes(text).code;
}

export function specOfOutcome(text: string, outcome: Outcome): Spec {
  if ('failure' in outcome) {
    const { failure, place } = outcome;
    const message = `The spec failed to run: ${String(failure).replace(/\.?$/, '.')}`;
    throw refusal('spec-failed', message, place && originalPosition(text, place));
  }
  if (!outcome.source) {
    throw refusal('no-spec', 'The default export is not a spec.', undefined, HOW_TO_BEGIN);
  }
  const { definition } = restoreSnapshot(outcome.source) as { definition: unknown };
  const locate = locatorIn(parsedFile(text, parseScript(text).program), definition, FILE);
  return { [SOURCE]: { format: 'definition', definition, locate } };
}

function parseScript(text: string): ReturnType<typeof parse> {
  try {
    return parse(text, { sourceType: 'module', plugins: ['typescript'], tokens: true });
  } catch (error) {
    const hint = text.includes('defineLexer') ? undefined : HOW_TO_BEGIN;
    throw syntaxError(error, (error as { loc?: Position }).loc, hint);
  }
}

function stripTypes(text: string): TransformResult {
  return transform(text, {
    transforms: ['typescript', 'imports'],
    disableESTransforms: true,
    filePath: FILE,
    sourceMapOptions: { compiledFilename: FILE },
  });
}

/** Where a place in a stack trace was, before the types were stripped. */
function originalPosition(text: string, place: Position): Position | undefined {
  if (place.line < 1) return undefined;
  const map = new TraceMap(JSON.stringify(stripTypes(text).sourceMap));
  const { column } = originalPositionFor(map, { line: place.line, column: place.column - 1 });
  // Sucrase keeps each line where it was.
  return { line: place.line, column: column ?? 0 };
}

function syntaxError(error: unknown, position?: Position, hint?: string): CompileError {
  // Babel ends its messages with the position.
  const cause = (error as Error).message.replace(/\.?(?: \(\d+:\d+\))?$/, '');
  return refusal('spec-failed', `Syntax error: ${cause}.`, position, hint);
}

function refusal(code: string, message: string, position?: Position, hint?: string): CompileError {
  const location = position && { file: FILE, line: position.line, column: position.column + 1 };
  return new CompileError([{ severity: 'error', code, message, location, hint }]);
}
