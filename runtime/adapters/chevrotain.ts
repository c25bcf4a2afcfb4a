// A lexer whose `tokenize` returns what Chevrotain's own does.

import type { Lexer, Token } from '../contract/types.js';

/** What `createToken` returns. */
interface TokenType {
  readonly name: string;
  readonly tokenTypeIdx?: number;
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
  groups: Record<string, never>;
  errors: LexingError[];
}

/** `vocabulary` gives the Chevrotain token type for each type that is not skipped. */
export default function toChevrotain<
  Type extends string,
  Mode extends string,
  Definition extends TokenType,
>(
  lexer: Lexer<Type, Mode, unknown>,
  vocabulary: { readonly [Name in NoInfer<Type>]?: Definition },
): { tokenize(text: string, mode?: Mode): LexingResult<Definition> } {
  const byType = new Map(Object.entries(vocabulary) as [string, Definition][]);
  const byKind = lexer.types.map((type) => byType.get(type));

  return {
    tokenize(text, mode) {
      const result: LexingResult<Definition> = { tokens: [], groups: {}, errors: [] };
      for (const token of lexer.tokenize(text, { mode })) {
        const definition = byKind[token.kind];
        if (token.type === 'error') addError(result.errors, token);
        else if (definition) result.tokens.push(convert(token, definition));
        else throw new TypeError(`The vocabulary has no token type for '${token.type}'.`);
      }
      for (const error of result.errors) {
        const skipped = text.slice(error.offset, error.offset + Math.min(error.length, 40));
        error.message = `unexpected ${JSON.stringify(skipped)} at line ${error.line}, column ${error.column}`;
      }
      return result;
    },
  };
}

/** As in Chevrotain, one error covers a whole run of unmatched characters. */
function addError(
  errors: LexingError[],
  { start, end, line, column }: Token<string, unknown>,
): void {
  const last = errors.at(-1);
  if (last && last.offset + last.length === start) last.length += end - start;
  else errors.push({ offset: start, length: end - start, line, column, message: '' });
}

function convert<Definition extends TokenType>(
  { text, value, start, end, line, column }: Token<string, unknown>,
  tokenType: Definition,
): ChevrotainToken<Definition> {
  const token: ChevrotainToken<Definition> = {
    image: text,
    startOffset: start,
    endOffset: end - 1,
    startLine: line,
    endLine: line,
    startColumn: column,
    endColumn: column + text.length - 1,
    tokenTypeIdx: tokenType.tokenTypeIdx!,
    tokenType,
  };
  // A line break belongs to the line that it ends, so one at the very end does not count.
  for (let i = 1; i < text.length; i++) {
    if (text[i - 1] === '\n' || (text[i - 1] === '\r' && text[i] !== '\n')) {
      token.endLine++;
      token.endColumn = text.length - i;
    }
  }
  if (value !== text) token.payload = value;
  return token;
}
