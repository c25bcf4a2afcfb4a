// Finds where a part of a definition, the argument of `defineLexer`, is written: the path
// `['tokens', 'name']` gives the line and column of `name:`. It parses the file that made the call.
// That text is trusted only as far as it agrees with the value, since code may have built or
// changed the value in any way.

import type { Program } from '@babel/types';
import type { Location } from '../../grammar/diagnostic.js';
import type { Locate, Path } from '../fault.js';
import { wordOf } from '../literals.js';
import { isRegExp } from '../values.js';
import { definitionsIn, type Shape } from './spec-syntax.js';

/** The calls of `defineLexer` in a file, and the offsets at which its lines start. */
interface Parsed {
  readonly lineStarts: readonly number[];
  readonly definitions: readonly Shape[];
}

/** The file that was parsed last is kept, since a program may compile many specs from one file. */
let last: { readonly text: string; readonly parsed: Parsed } | undefined;

/**
 * Reads `file`, and makes the function that locates parts of `definition` in it. It is undefined
 * where files can't be read, as in a browser.
 */
export async function locatorFor(definition: unknown, file: string): Promise<Locate | undefined> {
  try {
    const { readFileSync } = await importBuiltIn<typeof import('node:fs')>('node:fs');
    const text = readFileSync(file, 'utf8');
    return locatorIn(await parseOnce(text.replace(/^\ufeff/, '')), definition, file);
  } catch {
    return undefined;
  }
}

/** The locator is undefined unless exactly one call of `defineLexer` fits the definition. */
export function locatorIn(parsed: Parsed, definition: unknown, file: string): Locate | undefined {
  const fitting = parsed.definitions.filter((shape) => agrees(shape, definition));
  if (fitting.length !== 1) return undefined;
  return (path, offset) => {
    const index = follow(fitting[0], definition, path, offset);
    return index === undefined ? undefined : locationOf(index, parsed.lineStarts, file);
  };
}

/** What a locator needs of a file, from its text and Babel's tree of it. */
export function parsedFile(text: string, program: Program): Parsed {
  const lineEnds = Array.from(text.matchAll(/\r\n?|\n/g), (it) => it.index + it[0].length);
  return { lineStarts: [0, ...lineEnds], definitions: definitionsIn(program) };
}

async function parseOnce(text: string): Promise<Parsed> {
  if (last?.text === text) return last.parsed;
  // Babel is loaded with `require`, as importing it takes five times as long: Node would first
  // search all its
  // text for exports.
  const { createRequire } = await importBuiltIn<typeof import('node:module')>('node:module');
  const { parse }: typeof import('@babel/parser') = createRequire(import.meta.url)('@babel/parser');
  const { program } = parse(text, { sourceType: 'unambiguous', plugins: ['typescript'] });
  last = { text, parsed: parsedFile(text, program) };
  return last.parsed;
}

/**
 * Imports a module of Node's by a computed name, so that a bundler for browsers leaves it alone.
 */
function importBuiltIn<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

/**
 * Whether code of this shape could have made the value. With `surely`, the code must also show all
 * of the value, with no unknown part.
 */
function agrees(shape: Shape, value: unknown, surely = false): boolean {
  switch (shape.type) {
    case 'unknown':
      return !surely;
    case 'constant':
      return shape.value === value;
    case 'regexp':
      return isRegExp(value) && value.source === shape.source;
    case 'container': {
      if (typeof value !== 'object' || value === null) return false;
      const { members, gaps } = shape;
      if (gaps.length > 0 ? surely : members.size !== Object.keys(value).length) return false;
      return [...members].every(
        ([key, member]) =>
          Object.hasOwn(value, key) &&
          (member.doubtful || agrees(member.shape, Reflect.get(value, key), surely)),
      );
    }
  }
}

/** The index in the text of the last step of `path` that the text shows. */
function follow(shape: Shape, value: unknown, path: Path, offset?: number): number | undefined {
  let index: number | undefined;
  for (const key of path) {
    if (shape.type !== 'container') return index;
    const member = shape.members.get(String(key));
    value = Reflect.get(value as object, key);
    if (!member) return shape.gaps.length === 1 ? shape.gaps[0] : index;
    // A word of `literals` can only be replaced by the same word.
    const isSafe = !member.doubtful || wordOf(String(key)) !== undefined;
    if (!isSafe && !agrees(member.shape, value, true)) return index;
    ({ start: index, shape } = member);
  }
  return shape.type === 'regexp' && offset !== undefined ? shape.start + offset : index;
}

function locationOf(index: number, lineStarts: readonly number[], file: string): Location {
  let line = 0;
  for (let past = lineStarts.length; line + 1 < past;) {
    const middle = (line + past) >> 1;
    if (lineStarts[middle] <= index) line = middle;
    else past = middle;
  }
  return { file, line: line + 1, column: index - lineStarts[line] + 1 };
}
