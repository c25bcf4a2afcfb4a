// Reads the second section of a Lex file, the rules. Each is a pattern and an action in C, after
// the start conditions (modes) in which it applies: `<STR>\" BEGIN(INITIAL);`. A scope, `<STR>{ …
// }`, gives its start conditions to all the rules inside.

import type { Origin } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { Block } from './actions/code.js';
import { readCode, type CodeToken } from './c/tokens.js';
import { conditionNamed, finishLine, NAME, type Declarations } from './file/declarations.js';
import { showUnprintable } from './file/decode.js';
import { PatternParser, type RulePattern } from './patterns/pattern-parser.js';
import type { SourceReader, Span } from './file/source.js';
import { nameOfOddSpace } from './file/spaces.js';

export interface RulesSection {
  readonly rules: readonly WrittenRule[];
  /** All the code of the section, in order. The first block is what comes before the first rule. */
  readonly blocks: readonly Block[];
  /** What follows the section. */
  readonly userCode: Span;
}

export interface WrittenRule {
  readonly offset: number;
  readonly origin: Origin;
  /** The modes named by the rule and its scopes, if any are. */
  readonly modes?: readonly number[];
  /** What the rule matches. It is absent if the pattern has a fault. */
  readonly match?: RulePattern | typeof END_OF_FILE;
  /** The rules that are joined by `|` share one. */
  readonly action: Block;
}

interface Scope {
  readonly offset: number;
  readonly modes?: readonly number[];
}

export const END_OF_FILE = '<<EOF>>';

const LONGEST_NAME = 60;

/** A brace that opens a scope. After start conditions, any does that begins no name or count. */
const LONE_BRACE = /\{(?=\s|\/[*/])/y;
const OPENING_BRACE = /\{(?![A-Za-z_][\w-]*\}|\d|[-+]\})/y;
/** What ends the rules on the line of a scope's brace. flex copies the rest of the line as C. */
const AFTER_BRACE = /\s|\/[*/]/y;
const RULE_AFTER_SPACE =
  'After a space, flex takes the rest of this line for C. Put the rule on a line of its own.';

/** Reads up to the second `%%`, or the end. */
export function readRules(
  reader: SourceReader,
  declarations: Declarations,
  limits: Limits,
): RulesSection {
  const blocks: Block[] = [{ role: 'entry', offset: reader.offset, code: readEntryCode(reader) }];
  const patterns = new PatternParser(reader.source, declarations, limits);
  const rules: WrittenRule[] = [];
  const scopes: Scope[] = [];
  /** The rules whose action is `|`, waiting for the next that has code. */
  const sharing: Omit<WrittenRule, 'action'>[] = [];

  while (skipToRule(reader, blocks)) {
    const offset = reader.offset;
    // Right after a brace of a scope, flex reads on as in the middle of a pattern.
    const followsBrace = reader.sees(/(?<=[{}])/y);
    if (scopes.length > 0 && reader.eat('}')) {
      scopes.pop();
      if (reader.sees(AFTER_BRACE)) readCode(reader);
      continue;
    }
    const outer = scopes.at(-1)?.modes;
    const modes = followsBrace ? outer : readConditions(reader, declarations, outer);
    if (reader.eat(modes === outer ? LONE_BRACE : OPENING_BRACE)) {
      scopes.push({ offset, modes });
      if (reader.sees(AFTER_BRACE)) finishLine(reader, RULE_AFTER_SPACE);
      continue;
    }
    sharing.push({ modes, ...readMatch(reader, patterns, followsBrace) });
    reader.eat(/[ \t]+/y);
    if (reader.eat('|')) {
      readCode(reader);
      continue;
    }
    const role = sharing.at(-1)?.match === END_OF_FILE ? 'end' : 'action';
    const action: Block = { role, offset: reader.offset, code: readCode(reader) };
    blocks.push(action);
    for (const rule of sharing.splice(0)) rules.push({ ...rule, action });
  }

  for (const { offset } of scopes) reader.syntaxError(offset, 'This scope has no closing }.');
  const last = sharing.at(-1);
  if (last) reader.syntaxError(last.offset, 'The action of this rule is |, but no rule follows.');
  reader.skipPast('\n');
  return { rules, blocks, userCode: { start: reader.offset, end: reader.source.text.length } };
}

/** Before the first rule, an indented line is code. After it, flex reads it as a rule. */
function readEntryCode(reader: SourceReader): CodeToken[] {
  const blocks: CodeToken[][] = [];
  while (reader.eat(/\s+|(?=%\{)/y) && !reader.done) {
    if (reader.sees(/(?<=\n)(?!%\{)/y)) break;
    warnOfOddIndent(reader);
    blocks.push(readCode(reader));
  }
  return blocks.flat();
}

function warnOfOddIndent({ source, offset }: SourceReader): void {
  const start = source.text.lastIndexOf('\n', offset - 1) + 1;
  const space = nameOfOddSpace(source.text[start]);
  if (!space) return;
  const message = `${space} indents this line, so it is read as code. flex reads it as a rule.`;
  source.warn(start, 'lex-encoding', message, 'Remove it, or replace it by a space.');
}

/**
 * Moves past blank lines, comments and code, which it adds to `blocks`. Returns whether the section
 * goes on.
 */
function skipToRule(reader: SourceReader, blocks: Block[] = []): boolean {
  for (;;) {
    reader.eat(/[ \t\n]+/y);
    if (reader.done || reader.sees(/(?<=\n)%%/y)) return false;
    if (!reader.sees(/%\{|\/[*/]/y)) return true;
    blocks.push({ role: 'between', offset: reader.offset, code: readCode(reader) });
  }
}

/** Reads `<A,B>` or `<*>`, if it comes next, and adds its modes to those of the scope. */
function readConditions(
  reader: SourceReader,
  { conditions }: Declarations,
  scope: readonly number[] | undefined,
): readonly number[] | undefined {
  const start = reader.offset;
  if (reader.sees(/<<EOF>>/iy) || !reader.eat('<')) return scope;
  const modes = new Set(scope);
  do {
    reader.eat(/\s+/y);
    const offset = reader.offset;
    const name = (reader.eat('*') ?? reader.eat(NAME))?.[0];
    const condition = conditionNamed(name ?? '', conditions);
    if (condition) modes.add(condition.mode);
    else if (name === '*') for (const { mode } of conditions.values()) modes.add(mode);
    else if (name !== undefined) {
      const message = `The start condition ${name} is not declared.`;
      reader.source.error(offset, 'lex-unknown-mode', message, `Declare it: %x ${name}`);
    } else reader.offset = start;
  } while (reader.offset > start && reader.eat(/\s*,/y));

  if (!reader.eat(/\s*>/y)) {
    const message = 'This < does not begin a list of start conditions, such as <A,B>.';
    reader.syntaxError(start, message, 'To match a <, put it in quotes.');
    reader.offset = start;
  }
  // The pattern or the scope's brace may follow on a later line.
  if (reader.sees(/[ \t]*(?:\n|\/[*/])/y)) skipToRule(reader);
  else reader.eat(/[ \t]+(?=\{\s)/y);
  return [...modes].sort((a, b) => a - b);
}

function readMatch(
  reader: SourceReader,
  patterns: PatternParser,
  followsBrace: boolean,
): Pick<WrittenRule, 'offset' | 'origin' | 'match'> {
  const offset = reader.offset;
  const match = reader.eat(/<<EOF>>/iy) ? END_OF_FILE : patterns.read(reader, !followsBrace);
  const source = showUnprintable(reader.textFrom(offset));
  const location = reader.source.locate(offset);
  return { offset, match, origin: { name: shorten(source), source, syntax: 'lex', location } };
}

function shorten(pattern: string): string {
  const codePoints = [...pattern.replace(/\n\s*/g, ' ')];
  if (codePoints.length > LONGEST_NAME) codePoints.splice(LONGEST_NAME - 1, Infinity, '…');
  return codePoints.join('');
}
