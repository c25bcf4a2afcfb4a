// The first section of a Lex file: definitions, start conditions and options.

import { MAIN_MODE } from '../../grammar/grammar.js';
import { DEFAULT_OPTIONS, readOptions, type Options } from './options.js';
import type { SourceReader, Span } from './source.js';
import { nameOfOddSpace } from './spaces.js';

export interface Declarations {
  readonly options: Options;
  /** The named patterns, as text. One is parsed only where it is used, with the flags there. */
  readonly definitions: ReadonlyMap<string, Definition>;
  /** The start conditions, Lex's word for modes, by name and in order. The first is INITIAL. */
  readonly conditions: ReadonlyMap<string, StartCondition>;
  /** Where the section has C, which flex copies to the top of the scanner. */
  readonly code: readonly Span[];
}

export interface Definition {
  readonly text: string;
  readonly offset: number;
}

export interface StartCondition {
  readonly mode: number;
  /** Whether it is declared by `%x`, so that rules which name no condition don't apply in it. */
  readonly exclusive: boolean;
  /** Where it is declared in the file. INITIAL has no declaration. */
  readonly offset?: number;
}

export const NAME = /[A-Za-z_][\w-]*/y;

/** Reads up to and including the line of the first `%%`. */
export function readDeclarations(reader: SourceReader): Declarations {
  let options = DEFAULT_OPTIONS;
  const definitions = new Map<string, Definition>();
  const conditions = new Map<string, StartCondition>([
    ['INITIAL', { mode: MAIN_MODE, exclusive: false }],
  ]);
  const code: Span[] = [];

  while (!reader.eat(/%%[^\n]*\n/y)) {
    if (reader.done) {
      reader.syntaxError(reader.offset - 1, 'The file ends before the %% that begins the rules.');
      break;
    }
    if (skipCode(reader, code)) continue;
    if (reader.eat(/%options?\b/iy)) options = readOptions(reader, options);
    else if (reader.sees(/%[sx]/iy)) declareConditions(reader, conditions);
    else if (reader.sees(NAME)) define(reader, definitions);
    finishLine(reader);
  }
  return { options, definitions, conditions, code };
}

/** The start condition of a name. `YYINITIAL` is what JFlex calls the first. */
export function conditionNamed(
  name: string,
  conditions: Declarations['conditions'],
): StartCondition | undefined {
  return conditions.get(name) ?? (name === 'YYINITIAL' ? conditions.get('INITIAL') : undefined);
}

/**
 * Skips the lines that are only for the C compiler or flex's table sizes, if they come next. It adds
 * those for the compiler to `code`.
 */
function skipCode(reader: SourceReader, code: Span[]): boolean {
  const start = reader.offset;
  if (reader.sees(/#[ \t]*line\b|%(?:array|pointer|[aceknopr][\s\d])/iy)) {
    reader.skipPast('\n');
  } else if (reader.eat(/[ \t]+|(?=[\f\n])/y)) {
    reader.skipBlock('/*', '*/');
    reader.skipPast('\n');
    // Indented lines in a row are one piece, since a comment or a macro may go on over several.
    const joined = code.at(-1)?.end === start ? code.pop() : undefined;
    code.push({ start: joined?.start ?? start, end: reader.offset });
  } else if (reader.skipBlock('%{', '\n%}') || skipTop(reader)) {
    const fence = reader.textFrom(start).startsWith('%{') ? '%}' : '}';
    const inside = reader.source.text.indexOf('{', start) + 1;
    code.push({ start: inside, end: reader.offset - fence.length });
    reader.skipPast('\n');
  } else {
    return false;
  }
  return true;
}

/** Skips a `%top{ … }` block. Like flex, it counts every brace, even in strings and comments. */
function skipTop(reader: SourceReader): boolean {
  const start = reader.offset;
  if (!reader.eat(/%top[ \t]*\{/iy)) return false;
  for (let depth = 1; depth > 0;) {
    const brace = reader.eat(/[^{}]*([{}])/y)?.[1];
    if (!brace) {
      reader.syntaxError(start, 'This %top{ has no }.');
      break;
    }
    depth += brace === '{' ? 1 : -1;
  }
  return true;
}

function declareConditions(reader: SourceReader, conditions: Map<string, StartCondition>): void {
  const exclusive = reader.sees(/%x/iy);
  reader.eat(/%[\w-]+/y);
  while (reader.eat(/[ \t]+/y)) {
    const start = reader.offset;
    const name = reader.eat(NAME)?.[0];
    if (name === undefined) return;
    if (conditions.has(name)) {
      const message = `The start condition ${name} is already declared.`;
      reader.source.warn(start, 'lex-duplicate', message);
      continue;
    }
    if (name === 'main') {
      const message = 'A start condition cannot be named main, which is the mode of INITIAL.';
      reader.source.error(start, 'lex-name-clash', message, 'Rename it.');
    }
    conditions.set(name, { mode: conditions.size, exclusive, offset: start });
  }
}

function define(reader: SourceReader, definitions: Map<string, Definition>): void {
  const start = reader.offset;
  reader.eat(NAME);
  const name = reader.textFrom(start);
  reader.eat(/[ \t]+/y);
  const offset = reader.offset;
  const text = reader.eat(/[^\n]*[^ \t\n]/y)?.[0];
  if (text === undefined) {
    reader.syntaxError(start, `The definition of ${name} has no pattern.`);
  } else if (definitions.has(name)) {
    reader.source.error(start, 'lex-duplicate', `The name ${name} is already defined.`);
  } else {
    definitions.set(name, { text, offset });
  }
}

/** Moves to the next line, past nothing but comments. */
export function finishLine(reader: SourceReader, hint?: string): void {
  do reader.eat(/[ \t]+/y);
  while (reader.skipBlock('/*', '*/'));
  const start = reader.offset;
  const unexpected = reader.eat(/(?!\/\/)[^ \t\n]{1,40}/uy);
  const space = unexpected && nameOfOddSpace(unexpected[0][0]);
  if (space) reader.syntaxError(start, `${space} is not expected here.`, 'Replace it by a space.');
  else if (unexpected) reader.syntaxError(start, `${unexpected[0]} is not expected here.`, hint);
  reader.skipPast('\n');
}
