// The runtime's public types. Generated declarations hold a copy of this file, so it imports nothing.

export type Input = string | Uint8Array;

export interface Options<Mode extends string = string> {
  /** Throw a LexError at the first `error` token. */
  strict?: boolean;
  /** Give the tokens of `skip` rules too. */
  keepSkipped?: boolean;
  /** The mode to begin in. */
  mode?: Mode;
  /** Go on where earlier input ended: in its mode, with its mode stack, line and column. */
  state?: State<Mode>;
}

/** Opaque and immutable. */
export interface State<Mode extends string = string> {
  readonly mode: Mode;
}

export interface Token<Type extends string = string, Value = string> {
  readonly type: Type;
  readonly kind: number;
  readonly text: string;
  /** The text, unless `withValues` has a function for this type. */
  readonly value: Value;
  /** In bytes of a Uint8Array, or UTF-16 units of a string. */
  readonly start: number;
  readonly end: number;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 units. */
  readonly column: number;
}

export interface Tokens<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
> extends Iterable<Token<Type, Value>> {
  readonly length: number;
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** What `starts` and `ends` count from: 0, except in a stream. */
  readonly base: number;
  readonly errorCount: number;
  readonly endState: State<Mode>;
  /** As an array's `at`. */
  at(index: number): Token<Type, Value> | undefined;
}

/** Opaque: where a cursor stood. */
export interface SavedCursor {
  readonly offset: number;
}

/** Its fields are those of the current token. Steering takes effect right after that token. */
export interface Cursor<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
> extends Token<Type, Value> {
  /** Moves to the next token, if there is one. */
  next(): boolean;
  /** The mode in which scanning goes on. */
  readonly mode: Mode;
  setMode(name: Mode): void;
  pushMode(name: Mode): void;
  popMode(): void;
  seek(offset: number): void;
  save(): SavedCursor;
  restore(saved: SavedCursor): void;
}

/** Each call gives the tokens that no further input could change. */
export interface Stream<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
> {
  write(chunk: Input): Tokens<Type, Mode, Value>;
  end(): Tokens<Type, Mode, Value>;
}

export interface Lexer<Type extends string = string, Mode extends string = string, Value = string> {
  /** Names by kind; the first is `error`. */
  readonly types: readonly Type[];
  readonly modes: readonly Mode[];
  readonly kind: Readonly<Record<Type, number>>;
  /** All the tokens, in arrays of their own. */
  tokenize(input: Input, options?: Options<Mode>): Tokens<Type, Mode, Value>;
  /** The fast path. A batch is good until the iterator's next one, which reuses its arrays. */
  batches(input: Input, options?: Options<Mode>): Iterable<Tokens<Type, Mode, Value>>;
  /** For parsers: no allocation per token. */
  cursor(input: Input, options?: Options<Mode>): Cursor<Type, Mode, Value>;
  stream(options?: Options<Mode>): Stream<Type, Mode, Value>;
  /** A lexer that computes `value` from the text for these types. */
  withValues<Converters extends { [T in Type]?: (text: string) => unknown }>(
    converters: Converters & Record<Exclude<keyof Converters, Type>, never>,
  ): Lexer<
    Type,
    Mode,
    Value | ReturnType<Extract<Converters[keyof Converters], (text: string) => unknown>>
  >;
}
