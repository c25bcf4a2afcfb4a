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
  /**
   * Scan only from this offset to that one, as if that were all. Offsets, lines and columns are those
   * of the whole input. A stream takes neither.
   */
  from?: number;
  to?: number;
}

/** Opaque and immutable. */
export interface State<Mode extends string = string> {
  readonly mode: Mode;
  /** Whether scanning would go on alike from both. Line and column don't count. */
  equals(other: State): boolean;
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
  /** The place just past the token. Not enumerable, so a copy of a token lacks these two. */
  readonly endLine?: number;
  readonly endColumn?: number;
}

/** A token as a lexer gives it. `Token` also fits a copy, or one that a program has made up. */
type Scanned<Type extends string, Value> = Required<Token<Type, Value>>;

/** The keys that an object is sure to have. */
type RequiredKeys<T> = { [Key in keyof T]-?: object extends Pick<T, Key> ? never : Key }[keyof T];

/** What a converter returns. */
type ResultOf<Converter> = ReturnType<Extract<Converter, (text: string) => unknown>>;

/** A union of tokens without these types. */
type Without<Item, Types> =
  Item extends Token<infer Type, infer Value>
    ? [Type] extends [Types]
      ? never
      : Scanned<Exclude<Type, Types>, Value>
    : never;

/** A union of tokens, with a member of its own for each type that has a converter. */
type Converted<Item, Converters> =
  | Without<Item, RequiredKeys<Converters>>
  | {
      [Type in keyof Converters]-?: Scanned<
        `${Type & (string | number)}`,
        ResultOf<Converters[Type]>
      >;
    }[keyof Converters];

export interface Tokens<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
  Item = Scanned<Type, Value>,
> extends Iterable<Item> {
  readonly length: number;
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** What `starts` and `ends` count from: 0, except in a stream. */
  readonly base: number;
  readonly errorCount: number;
  readonly endState: State<Mode>;
  /** As an array's `at`. */
  at(index: number): Item | undefined;
  /** The text of `at(index)`, with no object. Throws a RangeError if there is no such token. */
  text(index: number): string;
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
> extends Scanned<Type, Value> {
  /** Moves to the next token, if there is one. */
  next(): boolean;
  /** The type of the token that is `count` ahead, 1 by default, or `undefined` past the end. */
  peek(count?: number): Type | undefined;
  /** As `cursor.type === type`, whose narrowing would outlive `next`. */
  is(type: Type): boolean;
  /** The mode in which scanning goes on. */
  readonly mode: Mode;
  setMode(name: Mode): void;
  pushMode(name: Mode): void;
  popMode(): void;
  seek(offset: number): void;
  save(): SavedCursor;
  restore(saved: SavedCursor): void;
  /** A LexError to throw, at the current token, or at the end once `next` has returned false. */
  error(
    message: string,
  ): Error & { name: 'LexError'; offset: number; line: number; column: number };
}

/** Each call gives the tokens that no further input could change. */
export interface Stream<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
  Item = Scanned<Type, Value>,
> {
  write(chunk: Input): Tokens<Type, Mode, Value, Item>;
  /** Writes a last chunk, if there is one, and gives all the tokens that are left. */
  end(chunk?: Input): Tokens<Type, Mode, Value, Item>;
}

/** A Node stream, a web `ReadableStream`, or any other source of chunks. */
type Chunks =
  | AsyncIterable<Input>
  | { getReader(): { read(): Promise<{ done: boolean; value?: Input }>; cancel(): Promise<void> } };

/**
 * `Value` is any value of any token. `Item` is the union of the tokens, which tells what value goes
 * with what type; `withValues` works it out.
 */
export interface Lexer<
  Type extends string = string,
  Mode extends string = string,
  Value = string,
  Item = Scanned<Type, Value>,
> {
  /** Names by kind; the first is `error`. */
  readonly types: readonly Type[];
  readonly modes: readonly Mode[];
  readonly kind: Readonly<Record<Type, number>>;
  /** All the tokens, in arrays of their own. */
  tokenize(input: Input, options?: Options<Mode>): Tokens<Type, Mode, Value, Item>;
  /** The fast path. A batch is good until the iterator's next one, which reuses its arrays. */
  batches(input: Input, options?: Options<Mode>): Iterable<Tokens<Type, Mode, Value, Item>>;
  /** For parsers: no allocation per token. */
  cursor(input: Input, options?: Options<Mode>): Cursor<Type, Mode, Value>;
  stream(options?: Options<Mode>): Stream<Type, Mode, Value, Item>;
  /** The tokens of each chunk as it comes. Leaving the loop closes the source. */
  read(source: Chunks, options?: Options<Mode>): AsyncIterable<Tokens<Type, Mode, Value, Item>>;
  /** A lexer that computes `value` from the text for these types. */
  withValues<Converters extends { [T in Type]?: (text: string) => unknown }>(
    converters: Converters & Record<Exclude<keyof Converters, Type>, never>,
  ): Lexer<Type, Mode, Value | ResultOf<Converters[keyof Converters]>, Converted<Item, Converters>>;
  /**
   * No call needs this wider signature. With two, TypeScript compares them loosely, so that a lexer
   * fits a `Lexer` of wider types even if that comes from another copy of these declarations.
   */
  withValues(converters: Record<string, never>): Lexer<Type, Mode, Value>;
}
