// Finds a place in a stack trace, such as `at main (/app/json.ts:3:16)`. That is how `defineLexer`
// learns which file called it, so that diagnostics can point into that file.

import type { Location } from '../grammar/diagnostic.js';

const FRAME = /^\s*at (?:async )?(?:.*? \()??((?:file:|\/|[A-Za-z]:[\\/]).*):(\d+):(\d+)\)?$/;

/** The file of the second frame in a V8 stack trace, if that frame is in a file. */
export function callerFile(stack: unknown): string | undefined {
  return placeOfFrame(String(stack).split('\n')[2] ?? '')?.file;
}

/** Reads one line of a V8 stack trace. */
export function placeOfFrame(frame: string): Location | undefined {
  const [, name, line, column] = FRAME.exec(frame) ?? [];
  const file = name?.startsWith('file:') ? pathOfUrl(name) : name;
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}

function pathOfUrl(url: string): string | undefined {
  try {
    return decodeURIComponent(new URL(url).pathname).replace(/^\/(?=[A-Za-z]:)/, '');
  } catch {
    return undefined;
  }
}
