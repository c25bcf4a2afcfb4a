// A lexer with the interface that nearley expects, which is moo's.

import { STATE } from '../contract/hooks.js';
import type { Options, State, Token } from '../contract/types.js';
import { escapeControls } from '../text/escape.js';
import { splitLines } from '../text/input.js';
import type { AnyLexer, AnyState } from './any-lexer.js';

interface Place {
  readonly line: number;
  readonly col: number;
}

interface NearleyToken<Type extends string> extends Place {
  readonly type: Type;
  /** The text, unless `withValues` says otherwise. nearley's own types allow only a string. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  readonly value: any;
  readonly text: string;
  /** From the start of the chunk that was fed. */
  readonly offset: number;
  readonly lineBreaks: number;
}

/** What an error needs of a token. */
type Spot = Pick<NearleyToken<string>, 'offset' | 'line' | 'col'>;

interface NearleyLexer<Type extends string> extends Iterable<NearleyToken<Type>> {
  /** `from` is a `save`, or any of its members. As in moo, `state` may be the name of a mode. */
  reset(chunk?: string, from?: Partial<Place> & { state?: State | string }): this;
  next(): NearleyToken<Type> | undefined;
  save(): Place & { state: State };
  /** nearley's types allow a token with no place. The error is then at the end, as with no token. */
  formatError(token?: Spot | string | { value: string } | null, message?: string): string;
  has(type: string): boolean;
}

/** How much of a line an error shows on each side of the token's start. */
const CONTEXT = 40;

export default function toNearley<Type extends string, Mode extends string>(
  lexer: AnyLexer<Type, Mode>,
): NearleyLexer<Type> {
  let input = '';
  let options: Options<Mode> = {};
  let tokens = lexer.tokenize(input);
  let index = 0;
  // Where the chunk begins by the lexer's count, and by the caller's.
  let counted: Place = { line: 1, col: 1 };
  let wanted = counted;

  const adapter: NearleyLexer<Type> = {
    reset(chunk = '', from) {
      const state = from?.state as State<Mode> | Mode | undefined;
      input = chunk;
      options = typeof state === 'string' ? { mode: state } : { state };
      tokens = lexer.tokenize(input, options);
      index = 0;
      counted = placeOf(lexer, options.state);
      wanted = { line: from?.line ?? counted.line, col: from?.col ?? counted.col };
      return adapter;
    },

    next() {
      if (index === tokens.length) return undefined;
      const token = convert(tokens.at(index++)!, counted, wanted);
      if (token.type !== 'error') return token;
      throw Object.assign(new Error(formatError(input, token, 'Unexpected input')), { token });
    },

    *[Symbol.iterator]() {
      for (let token; (token = adapter.next());) yield token;
    },

    save() {
      // With `keepHistory` nearley saves after every token, and seldom goes back to one. So nothing
      // is worked out until it is read, by which time the adapter may have been reset.
      const then = { input, options, index, counted, wanted };
      let state = index === tokens.length ? tokens.endState : undefined;
      const stateThen = (): AnyState<Mode> =>
        (state ??= stateAfter(lexer, then.input, then.options, then.index));
      const placeThen = (): Place => moved(placeOf(lexer, stateThen()), then.counted, then.wanted);
      return {
        get line() {
          return placeThen().line;
        },
        get col() {
          return placeThen().col;
        },
        get state() {
          return stateThen() as State<Mode>;
        },
      };
    },

    formatError(token, message = 'Syntax error') {
      if (token && typeof token === 'object' && 'offset' in token)
        return formatError(input, token, message);
      const end = {
        ...moved(placeOf(lexer, tokens.endState), counted, wanted),
        offset: input.length,
      };
      return formatError(input, end, message);
    },

    has: (type) => (lexer.types as readonly string[]).includes(type),
  };
  return adapter;
}

/** The state after so many tokens. All the input is scanned, since a rule may look past its token. */
function stateAfter<Mode extends string>(
  lexer: AnyLexer<string, Mode>,
  input: string,
  options: Options<Mode>,
  count: number,
): AnyState<Mode> {
  const cursor = lexer.cursor(input, options);
  for (let taken = 0; taken < count; taken++) cursor.next();
  return (
    (cursor as { [STATE]?: State<Mode> })[STATE] ??
    lexer.tokenize(input.slice(0, cursor.end), options).endState
  );
}

/** The line and column at which input would begin in this state. */
function placeOf(lexer: AnyLexer, state: AnyState | undefined): Place {
  const { line, column } = state ? lexer.cursor('', { state }) : { line: 1, column: 1 };
  return { line, col: column };
}

/** A place by the caller's count, if the chunk begins at `wanted` and not at `counted`. */
function moved({ line, col }: Place, counted: Place, wanted: Place): Place {
  return {
    line: line + wanted.line - counted.line,
    col: line === counted.line ? col + wanted.col - counted.col : col,
  };
}

function convert<Type extends string>(
  token: Token<Type, unknown>,
  counted: Place,
  wanted: Place,
): NearleyToken<Type> {
  const { type, value, text, start: offset } = token;
  const { line, col } = moved({ line: token.line, col: token.column }, counted, wanted);
  const lineBreaks = /[\n\r]/.test(text) ? splitLines(text).length - 1 : 0;
  const converted = { type, value, text, offset, lineBreaks, line, col, toString };
  return converted;
}

/** Grammars written for moo join tokens as if they were strings. */
function toString(this: NearleyToken<string>): string {
  return String(this.value);
}

function formatError(input: string, { offset, line, col }: Spot, message: string): string {
  // Tabs stay, here and under the line, so that the caret is in place however wide they are.
  const shown = (text: string): string => text.replace(/[^\t]+/g, escapeControls);
  const before = shown(splitLines(input.slice(Math.max(0, offset - CONTEXT), offset)).pop()!);
  const after = shown(splitLines(input.slice(offset, offset + CONTEXT))[0]);
  const caret = `${before.replace(/[^\t]/g, ' ')}^`;
  return `${message} at line ${line} col ${col}:\n\n  ${before}${after}\n  ${caret}`;
}
