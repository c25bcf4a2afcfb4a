// A lexer whose `tokenize` returns what Chevrotain's own does.

import { CONVERTERS } from '../contract/hooks.js';
import { escapeControls } from '../text/escape.js';
import { splitLines } from '../text/input.js';
import type { Converters } from '../text/source.js';
import type { AnyLexer, AnyTokens } from './any-lexer.js';
import { LineCounter } from './line-counter.js';

/** What `createToken` returns. */
interface TokenType {
  readonly name: string;
  readonly tokenTypeIdx?: number;
  readonly GROUP?: string;
}

/** Ends are inclusive: they are the place of the token's last UTF-16 unit. */
interface ChevrotainToken<Definition> {
  image: string;
  startOffset: number;
  endOffset: number;
  startLine: number;
  endLine: number;
  startColumn: number;
  endColumn: number;
  tokenTypeIdx: number;
  tokenType: Definition;
  payload?: unknown;
}

interface LexingError {
  offset: number;
  length: number;
  line: number;
  column: number;
  message: string;
}

interface LexingResult<Definition> {
  tokens: ChevrotainToken<Definition>[];
  groups: Record<string, ChevrotainToken<Definition>[]>;
  errors: LexingError[];
}

/**
 * What becomes of the tokens of one kind. Chevrotain's token types differ in shape, which makes them
 * slow to read at every token.
 */
interface Route<Definition> {
  readonly tokenType: Definition;
  readonly tokenTypeIdx: number;
  /** Where the tokens go. A skipped type has no list. */
  readonly list?: ChevrotainToken<Definition>[];
  readonly mayHaveValue: boolean;
}

/** How the sentence begins that is Chevrotain's `Lexer.SKIPPED`. Chevrotain is not imported. */
const SKIPPED = 'This marks a skipped Token pattern';

/** How much of a run of unmatched characters its error quotes. */
const QUOTED = 40;

/** `vocabulary` gives the Chevrotain token type for each type that is not skipped. */
export default function toChevrotain<
  Type extends string,
  Mode extends string,
  Definition extends TokenType,
>(
  lexer: AnyLexer<Type, Mode>,
  vocabulary: { readonly [Name in NoInfer<Type>]?: Definition },
): { tokenize(text: string, mode?: Mode): LexingResult<Definition> } {
  const byType = new Map(Object.entries(vocabulary) as [string, Definition | undefined][]);
  const byKind = lexer.types.map((type) => byType.get(type));
  const groupNames = [...byType.values()].flatMap((definition) =>
    definition?.GROUP === undefined || definition.GROUP.startsWith(SKIPPED) ? [] : definition.GROUP,
  );
  const converters = (lexer as { [CONVERTERS]?: Converters })[CONVERTERS];

  function routeOf(kind: number, { tokens, groups }: LexingResult<Definition>): Route<Definition> {
    const tokenType = byKind[kind];
    if (!tokenType)
      throw new TypeError(`The vocabulary has no token type for '${lexer.types[kind]}'.`);
    return {
      tokenType,
      tokenTypeIdx: tokenType.tokenTypeIdx!,
      list: tokenType.GROUP === undefined ? tokens : groups[tokenType.GROUP],
      // A module that hides its converters shows one only by a value that is not the text.
      mayHaveValue: !converters || Boolean(converters[kind]),
    };
  }

  function addBatch(
    text: string,
    batch: AnyTokens<Type, Mode>,
    lines: LineCounter,
    routes: Route<Definition>[],
    result: LexingResult<Definition>,
  ): void {
    const { length, kinds, starts, ends } = batch;
    for (let index = 0; index < length; index++) {
      const kind = kinds[index];
      if (kind === 0) {
        addError(result.errors, starts[index], ends[index], lines);
        continue;
      }
      const route = (routes[kind] ??= routeOf(kind, result));
      if (!route.list) continue;
      const token = convert(text, starts[index], ends[index], route, lines);
      if (route.mayHaveValue) {
        const { value } = batch.at(index)!;
        if (converters || value !== token.image) token.payload = value;
      }
      // V8 compiles this store in place, where `push` stays a call.
      route.list[route.list.length] = token;
    }
  }

  return {
    tokenize(text, mode) {
      const groups = Object.fromEntries(groupNames.map((name) => [name, []]));
      const result: LexingResult<Definition> = { tokens: [], groups, errors: [] };
      const lines = new LineCounter(text);
      // A route is made at the first token of its kind, since a short text has few of the kinds.
      const routes = new Array<Route<Definition>>(byKind.length);
      for (const batch of lexer.batches(text, { mode }))
        addBatch(text, batch, lines, routes, result);
      for (const error of result.errors) {
        const run = text.slice(error.offset, error.offset + Math.min(error.length, QUOTED));
        error.message = `unexpected ${escapeControls(JSON.stringify(run))} at line ${error.line}, column ${error.column}`;
      }
      return result;
    },
  };
}

/** As in Chevrotain, one error covers a whole run of unmatched characters. */
function addError(errors: LexingError[], start: number, end: number, lines: LineCounter): void {
  const column = lines.columnAt(start);
  const last = errors.at(-1);
  if (last && last.offset + last.length === start) last.length += end - start;
  else errors.push({ offset: start, length: end - start, line: lines.line, column, message: '' });
}

/**
 * Makes a token of one line, as a plain object. V8 would come to put those of an object literal in
 * its old generation, since they outlive the scan, and that takes twice as long.
 */
const PlainToken = function (
  this: ChevrotainToken<TokenType>,
  image: string,
  first: number,
  last: number,
  line: number,
  column: number,
  { tokenType, tokenTypeIdx }: Route<TokenType>,
): void {
  this.image = image;
  this.startOffset = first;
  this.endOffset = last;
  this.startLine = line;
  this.endLine = line;
  this.startColumn = column;
  this.endColumn = column + last - first;
  this.tokenTypeIdx = tokenTypeIdx;
  this.tokenType = tokenType;
} as unknown as new <Definition>(
  ...fields: [string, number, number, number, number, Route<Definition>]
) => ChevrotainToken<Definition>;
PlainToken.prototype = Object.prototype;

function convert<Definition extends TokenType>(
  text: string,
  start: number,
  end: number,
  route: Route<Definition>,
  lines: LineCounter,
): ChevrotainToken<Definition> {
  const image = end - start === 1 ? text[start] : text.slice(start, end);
  const column = lines.columnAt(start);
  const token = new PlainToken(image, start, end - 1, lines.line, column, route);
  if (image.length > 1 && (end > lines.lineEnd || image[0] === '\n')) moveEnd(token, lines);
  return token;
}

/**
 * A line break belongs to the line that it ends, so one at the very end of a token does not count.
 * If others come before that one, Chevrotain gives the column 1, however long the last line is.
 */
function moveEnd(token: ChevrotainToken<unknown>, lines: LineCounter): void {
  const columnAfter = lines.columnAt(token.endOffset + 1);
  if (columnAfter > 1) {
    token.endLine = lines.line;
    token.endColumn = columnAfter - 1;
  } else if (splitLines(token.image).length > 2) {
    token.endLine = lines.line - 1;
    token.endColumn = 1;
  }
}
