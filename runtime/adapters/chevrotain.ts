// A lexer whose `tokenize` returns what Chevrotain's own does.

import { CONVERTERS } from '../contract/hooks.js';
import { escapeControls } from '../text/escape.js';
import { splitLines } from '../text/input.js';
import type { Converters } from '../text/source.js';
import type { AnyCursor, AnyLexer } from './any-lexer.js';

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

type End = Required<Pick<AnyCursor, 'endLine' | 'endColumn'>>;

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

  return {
    tokenize(text, mode) {
      const groups = Object.fromEntries(groupNames.map((name) => [name, []]));
      const result: LexingResult<Definition> = { tokens: [], groups, errors: [] };
      // The list that takes each kind of token. A skipped kind has none.
      const lists = byKind.map((definition) =>
        definition?.GROUP === undefined ? result.tokens : result.groups[definition.GROUP],
      );

      for (const cursor = lexer.cursor(text, { mode }); cursor.next();) {
        const { kind } = cursor;
        const definition = byKind[kind];
        const list = lists[kind];
        if (kind === 0) addError(result.errors, cursor);
        else if (!definition)
          throw new TypeError(`The vocabulary has no token type for '${cursor.type}'.`);
        else if (list) list.push(convert(cursor, definition, converters));
      }
      for (const error of result.errors) {
        const run = text.slice(error.offset, error.offset + Math.min(error.length, QUOTED));
        error.message = `unexpected ${escapeControls(JSON.stringify(run))} at line ${error.line}, column ${error.column}`;
      }
      return result;
    },
  };
}

/** As in Chevrotain, one error covers a whole run of unmatched characters. */
function addError(errors: LexingError[], { start, end, line, column }: AnyCursor): void {
  const last = errors.at(-1);
  if (last && last.offset + last.length === start) last.length += end - start;
  else errors.push({ offset: start, length: end - start, line, column, message: '' });
}

function convert<Definition extends TokenType>(
  cursor: AnyCursor,
  tokenType: Definition,
  converters: Converters | undefined,
): ChevrotainToken<Definition> {
  const { text, start, end, line, column } = cursor;
  const token: ChevrotainToken<Definition> = {
    image: text,
    startOffset: start,
    endOffset: end - 1,
    startLine: line,
    endLine: line,
    startColumn: column,
    endColumn: column + end - start - 1,
    tokenTypeIdx: tokenType.tokenTypeIdx!,
    tokenType,
  };
  if (text.length > 1) moveEnd(token, cursor);
  // Without the converters, only a value that differs from the text shows that there is one.
  if (converters ? converters[cursor.kind] : cursor.value !== text) token.payload = cursor.value;
  return token;
}

/**
 * A line break belongs to the line that it ends, so one at the very end of a token does not count.
 * If others come before that one, Chevrotain gives the column 1, however long the last line is.
 */
function moveEnd(token: ChevrotainToken<unknown>, cursor: AnyCursor): void {
  const { endLine, endColumn } = cursor.endColumn ? (cursor as End) : placeAfter(token);
  if (endColumn > 1) {
    token.endLine = endLine;
    token.endColumn = endColumn - 1;
  } else if (endLine > token.startLine + 1 || splitLines(token.image).length > 2) {
    token.endLine = endLine - 1;
    token.endColumn = 1;
  }
}

/** What a cursor tells as `endLine` and `endColumn`, for an older generated module that can't. */
function placeAfter({ image, startLine, startColumn }: ChevrotainToken<unknown>): End {
  const lines = splitLines(image);
  const endLine = startLine + lines.length - 1;
  return { endLine, endColumn: (endLine > startLine ? 1 : startColumn) + lines.pop()!.length };
}
