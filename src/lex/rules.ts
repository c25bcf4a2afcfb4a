// The second section of a Lex file: rules, with the start conditions and scopes around them.

import type { Origin } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import { readCode, type CodeToken } from './actions/c-code.js';
import { finishLine, NAME, type Declarations } from './file/declarations.js';
import { showStrayBytes } from './file/decode.js';
import { PatternParser, type RulePattern } from './patterns/pattern-parser.js';
import type { Scanner } from './file/source.js';

export interface RulesSection {
  /** The code before the first rule, which runs at every call of the scanner. */
  readonly entryCode: readonly CodeToken[];
  readonly rules: readonly WrittenRule[];
}

export interface WrittenRule {
  readonly offset: number;
  readonly origin: Origin;
  /** The modes named by the rule and its scopes, if any are. */
  readonly modes?: readonly number[];
  /** Absent if the pattern has a fault. */
  readonly match?: RulePattern | typeof END_OF_FILE;
  readonly code: readonly CodeToken[];
}

interface Scope {
  readonly offset: number;
  readonly modes?: readonly number[];
}

export const END_OF_FILE = '<<EOF>>';

const LONGEST_NAME = 60;

/** Reads up to the second `%%`, or the end. */
export function readRules(
  scanner: Scanner,
  declarations: Declarations,
  limits: Limits,
): RulesSection {
  const entryCode = readEntryCode(scanner);
  const patterns = new PatternParser(scanner.source, declarations, limits);
  const rules: WrittenRule[] = [];
  const scopes: Scope[] = [];
  /** The rules whose action is `|`, waiting for the next that has code. */
  const sharing: Omit<WrittenRule, 'code'>[] = [];

  while (skipToRule(scanner)) {
    const offset = scanner.offset;
    if (scopes.length > 0 && scanner.eat('}')) {
      scopes.pop();
      readCode(scanner);
      continue;
    }
    const modes = readConditions(scanner, declarations, scopes.at(-1)?.modes);
    if (scanner.eat(/\{(?=\s|\/[*/])/y)) {
      scopes.push({ offset, modes });
      finishLine(scanner, 'Begin each rule of a scope on a line of its own.');
      continue;
    }
    sharing.push({ modes, ...readMatch(scanner, patterns) });
    scanner.eat(/[ \t]+/y);
    if (scanner.eat('|')) {
      readCode(scanner);
      continue;
    }
    const code = readCode(scanner);
    for (const rule of sharing.splice(0)) rules.push({ ...rule, code });
  }

  for (const { offset } of scopes) scanner.syntaxError(offset, 'This scope has no closing }.');
  const last = sharing.at(-1);
  if (last) scanner.syntaxError(last.offset, 'The action of this rule is |, but no rule follows.');
  return { entryCode, rules };
}

/** Before the first rule, an indented line is code. After it, flex reads it as a rule. */
function readEntryCode(scanner: Scanner): CodeToken[] {
  const blocks: CodeToken[][] = [];
  while (scanner.eat(/\s+|(?=%\{)/y) && !scanner.done) {
    if (scanner.sees(/(?<=\n)(?!%\{)/y)) break;
    blocks.push(readCode(scanner));
  }
  return blocks.flat();
}

/** Moves past blank lines, comments and code. Returns whether the section goes on. */
function skipToRule(scanner: Scanner): boolean {
  for (;;) {
    scanner.eat(/[ \t\n]+/y);
    if (scanner.done || scanner.sees(/(?<=\n)%%/y)) return false;
    if (!scanner.sees(/%\{|\/[*/]/y)) return true;
    readCode(scanner);
  }
}

/** Reads `<A,B>` or `<*>`, if it comes next, and adds its modes to those of the scope. */
function readConditions(
  scanner: Scanner,
  { conditions }: Declarations,
  scope: readonly number[] | undefined,
): readonly number[] | undefined {
  const start = scanner.offset;
  if (scanner.sees(/<<EOF>>/iy) || !scanner.eat('<')) return scope;
  const modes = new Set(scope);
  do {
    scanner.eat(/\s+/y);
    const offset = scanner.offset;
    const name = (scanner.eat('*') ?? scanner.eat(NAME))?.[0];
    const condition = conditions.get(name ?? '');
    if (condition) modes.add(condition.mode);
    else if (name === '*') for (const { mode } of conditions.values()) modes.add(mode);
    else if (name !== undefined) {
      const message = `The start condition ${name} is not declared.`;
      scanner.source.error(offset, 'lex-unknown-mode', message, `Declare it: %x ${name}`);
    } else scanner.offset = start;
  } while (scanner.offset > start && scanner.eat(/\s*,/y));

  if (!scanner.eat(/\s*>/y)) {
    const message = 'This < does not begin a list of start conditions, such as <A,B>.';
    scanner.syntaxError(start, message, 'To match a <, put it in quotes.');
    scanner.offset = start;
  }
  // The pattern or the scope's brace may follow on a later line.
  if (scanner.sees(/[ \t]*(?:\n|\/[*/])/y)) skipToRule(scanner);
  else scanner.eat(/[ \t]+(?=\{\s)/y);
  return [...modes].sort((a, b) => a - b);
}

function readMatch(
  scanner: Scanner,
  patterns: PatternParser,
): Pick<WrittenRule, 'offset' | 'origin' | 'match'> {
  const offset = scanner.offset;
  const match = scanner.eat(/<<EOF>>/iy) ? END_OF_FILE : patterns.read(scanner);
  const source = showStrayBytes(scanner.textFrom(offset));
  const location = scanner.source.locate(offset);
  return { offset, match, origin: { name: shorten(source), source, syntax: 'lex', location } };
}

function shorten(pattern: string): string {
  const characters = [...pattern.replace(/\n\s*/g, ' ')];
  if (characters.length > LONGEST_NAME) characters.splice(LONGEST_NAME - 1, Infinity, '…');
  return characters.join('');
}
