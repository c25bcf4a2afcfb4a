// The first section of a Lex file: definitions, start conditions and options.

import { MAIN_MODE } from '../../grammar/grammar.js';
import { DEFAULT_OPTIONS, readOptions, type Options } from './options.js';
import type { Scanner } from './source.js';

export interface Declarations {
  readonly options: Options;
  /** Only a definition that is used is read, and then with the flags of the place of use. */
  readonly definitions: ReadonlyMap<string, Definition>;
  /** By name, in the order of their modes. The first is INITIAL. */
  readonly conditions: ReadonlyMap<string, StartCondition>;
}

export interface Definition {
  readonly text: string;
  readonly offset: number;
}

export interface StartCondition {
  readonly mode: number;
  readonly exclusive: boolean;
  /** Of its declaration, which INITIAL lacks. */
  readonly offset?: number;
}

export const NAME = /[A-Za-z_][\w-]*/y;

/** Reads up to and including the line of the first `%%`. */
export function readDeclarations(scanner: Scanner): Declarations {
  let options = DEFAULT_OPTIONS;
  const definitions = new Map<string, Definition>();
  const conditions = new Map<string, StartCondition>([
    ['INITIAL', { mode: MAIN_MODE, exclusive: false }],
  ]);

  while (!scanner.eat(/%%[^\n]*\n/y)) {
    if (scanner.done) {
      scanner.syntaxError(scanner.offset - 1, 'The file ends before the %% that begins the rules.');
      break;
    }
    if (skipCode(scanner)) continue;
    if (scanner.eat(/%options?\b/iy)) options = readOptions(scanner, options);
    else if (scanner.sees(/%[sx]/iy)) declareConditions(scanner, conditions);
    else if (scanner.sees(NAME)) define(scanner, definitions);
    finishLine(scanner);
  }
  return { options, definitions, conditions };
}

/** Skips the lines that are only for the C compiler or flex's table sizes, if they come next. */
function skipCode(scanner: Scanner): boolean {
  if (scanner.eat(/[ \t]+(?=\/\*)/y) && scanner.skipBlock('/*', '*/')) {
    scanner.skipPast('\n');
  } else if (scanner.sees(/[ \t\f\n]|#[ \t]*line\b|%(?:array|pointer|[aceknopr][\s\d])/iy)) {
    scanner.skipPast('\n');
  } else if (scanner.skipBlock('%{', '\n%}') || skipTop(scanner)) {
    scanner.skipPast('\n');
  } else {
    return false;
  }
  return true;
}

/** Like flex, this counts every brace, even in strings and comments. */
function skipTop(scanner: Scanner): boolean {
  const start = scanner.offset;
  if (!scanner.eat(/%top[ \t]*\{/iy)) return false;
  for (let depth = 1; depth > 0;) {
    const brace = scanner.eat(/[^{}]*([{}])/y)?.[1];
    if (!brace) {
      scanner.syntaxError(start, 'This %top{ has no }.');
      break;
    }
    depth += brace === '{' ? 1 : -1;
  }
  return true;
}

function declareConditions(scanner: Scanner, conditions: Map<string, StartCondition>): void {
  const exclusive = scanner.sees(/%x/iy);
  scanner.eat(/%[\w-]+/y);
  while (scanner.eat(/[ \t]+/y)) {
    const start = scanner.offset;
    const name = scanner.eat(NAME)?.[0];
    if (name === undefined) return;
    if (conditions.has(name)) {
      const message = `The start condition ${name} is already declared.`;
      scanner.source.warn(start, 'lex-duplicate', message);
      continue;
    }
    if (name === 'main') {
      const message = 'A start condition cannot be named main, which is the mode of INITIAL.';
      scanner.source.error(start, 'lex-name-clash', message, 'Rename it.');
    }
    conditions.set(name, { mode: conditions.size, exclusive, offset: start });
  }
}

function define(scanner: Scanner, definitions: Map<string, Definition>): void {
  const start = scanner.offset;
  scanner.eat(NAME);
  const name = scanner.textFrom(start);
  scanner.eat(/[ \t]+/y);
  const offset = scanner.offset;
  const text = scanner.eat(/[^\n]*[^ \t\n]/y)?.[0];
  if (text === undefined) {
    scanner.syntaxError(start, `The definition of ${name} has no pattern.`);
  } else if (definitions.has(name)) {
    scanner.source.error(start, 'lex-duplicate', `The name ${name} is already defined.`);
  } else {
    definitions.set(name, { text, offset });
  }
}

/** Moves to the next line, past nothing but comments. */
export function finishLine(scanner: Scanner, hint?: string): void {
  do scanner.eat(/[ \t]+/y);
  while (scanner.skipBlock('/*', '*/'));
  const start = scanner.offset;
  const unexpected = scanner.eat(/(?!\/\/)[^ \t\n]{1,40}/uy);
  if (unexpected) scanner.syntaxError(start, `${unexpected[0]} is not expected here.`, hint);
  scanner.skipPast('\n');
}
