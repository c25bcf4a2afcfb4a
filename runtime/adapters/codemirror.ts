// A parser for CodeMirror's `StreamLanguage.define`. CodeMirror hands over one line at a time,
// without its line break, and then asks for its tokens one by one.

import type { AnyLexer, AnyTokens } from './any-lexer.js';

/** The part of CodeMirror's `StringStream` that is used here. */
interface LineStream {
  readonly string: string;
  pos: number;
}

interface LineState<Type extends string, Mode extends string> {
  /** The tokens of the current line. Their `endState` starts the next one. */
  tokens?: AnyTokens<Type, Mode>;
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

  // The line break goes back in, since a rule may need it to match or to leave a mode.
  const scan = (line: string, state: LineState<Type, Mode>): void => {
    state.tokens = lexer.tokenize(`${line}\n`, {
      state: state.tokens?.endState,
      keepSkipped: true,
    });
    state.next = 0;
  };

  return {
    startState: () => ({ next: 0 }),
    blankLine: (state) => scan('', state),

    token(stream, state) {
      if (stream.pos === 0) scan(stream.string, state);
      const { kinds, ends, endState } = state.tokens!;
      while (ends[state.next] <= stream.pos) state.next++;

      // A line that holds only a byte-order mark may have no token left.
      const end = ends[state.next] ?? Infinity;
      stream.pos = Math.min(end, stream.string.length);
      const type = lexer.types[kinds[state.next]];
      const unfinished = end > stream.string.length ? styleOfMode.get(endState.mode) : undefined;
      return unfinished ?? styleOf.get(type) ?? null;
    },
  };
}
