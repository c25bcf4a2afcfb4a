// A parser for CodeMirror's `StreamLanguage.define`. CodeMirror hands over one line at a time,
// without its line break, and then asks for its tokens one by one. So no match can span two lines;
// `wasmlex/lezer` has no such limit.

import { INSIDE_MATCH, STATE } from '../contract/hooks.js';
import type { AnyLexer, AnyState } from './any-lexer.js';

/** The part of CodeMirror's `StringStream` that is used here. */
interface LineStream {
  readonly string: string;
  pos: number;
}

interface Line<Type extends string, Mode extends string> {
  /** The tokens that are not empty. Their ends count from the line's start. */
  readonly tokens: readonly { readonly type: Type; readonly end: number }[];
  readonly endState: AnyState<Mode>;
}

interface LineState<Type extends string, Mode extends string> {
  line?: Line<Type, Mode>;
  /** The index of the line's next token. */
  next: number;
}

interface StreamParser<State> {
  startState(): State;
  token(stream: LineStream, state: State): string | null;
  blankLine(state: State): void;
}

/**
 * `styles` gives the highlighting tag of each token type, such as `keyword`. `modeStyles` gives one
 * for a mode: a token that runs over the end of a line in that mode, as `more` text does, takes it.
 * Without `modeStyles`, modes too are looked up in `styles`.
 */
export default function toCodeMirror<Type extends string, Mode extends string>(
  lexer: AnyLexer<Type, Mode>,
  styles: { readonly [Name in NoInfer<Type | Mode>]?: string },
  modeStyles?: { readonly [Name in NoInfer<Mode>]?: string },
): StreamParser<LineState<Type, Mode>> {
  const styleOf = new Map(Object.entries({ error: 'invalid', ...styles }) as [string, string][]);
  const styleOfMode = modeStyles
    ? new Map(Object.entries<string | undefined>(modeStyles))
    : styleOf;

  const scan = (text: string, state: LineState<Type, Mode>): void => {
    state.line = scanLine(lexer, text, state.line?.endState);
    state.next = 0;
  };

  return {
    startState: () => ({ next: 0 }),
    blankLine: (state) => scan('', state),

    token(stream, state) {
      if (stream.pos === 0) scan(stream.string, state);
      const { tokens, endState } = state.line!;
      // A line that holds only a byte-order mark may have no token left.
      const { type = 'error', end = Infinity } = tokens[state.next++] ?? {};
      stream.pos = Math.min(end, stream.string.length);
      const unfinished = end > stream.string.length ? styleOfMode.get(endState.mode) : undefined;
      return unfinished ?? styleOf.get(type) ?? null;
    },
  };
}

/**
 * Scans a line as a part of a longer text. It gets its line break back, which a rule may need, and
 * lookbehind sees the one before it. The scan stops short of the end of the input, which would close
 * the levels of indentation and make an `endOfInput` token the previous one.
 */
function scanLine<Type extends string, Mode extends string>(
  lexer: AnyLexer<Type, Mode>,
  text: string,
  state: AnyState<Mode> | undefined,
): Line<Type, Mode> {
  const before = state ? '\n' : '';
  const input = `${before}${text}\n`;
  const options = { state, keepSkipped: true };
  const cursor = lexer.cursor(input, options);
  if (before) cursor.seek(before.length);
  const hooks = cursor as { [INSIDE_MATCH]?: boolean; [STATE]?: AnyState<Mode> };
  const tokens = [];
  while ((cursor.end < input.length || hooks[INSIDE_MATCH]) && cursor.next()) {
    const { type, start, end } = cursor;
    if (end > start) tokens.push({ type, end: end - before.length });
  }
  // The cursors of the first release don't tell their state.
  return { tokens, endState: hooks[STATE] ?? lexer.tokenize(`${text}\n`, options).endState };
}
