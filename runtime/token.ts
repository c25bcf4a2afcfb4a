// A token is a value: it has eight properties of its own and no hidden state, so it can be compared,
// spread, cloned and put in a Proxy. `endLine` and `endColumn` are getters of its prototype, which
// work from those eight, because adding a property that is not enumerable takes several times as
// long as making the whole token.

import type { Token, Tokens } from './contract/types.js';
import { splitLines } from './text/input.js';
import type { Lines } from './text/lines.js';
import type { Converters, Source, TokenClass } from './text/source.js';

type Fields = Token<string, unknown>;
type Scanned = Required<Fields>;

/** The method that tells Node's `console.log` what to show. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The fields of a token or a cursor, as a plain object. */
export function fieldsOf({ type, kind, text, value, start, end, line, column }: Fields): Fields {
  return { type, kind, text, value, start, end, line, column };
}

class ValueToken implements Scanned {
  declare readonly type: string;
  declare readonly kind: number;
  declare readonly text: string;
  declare readonly value: unknown;
  declare readonly start: number;
  declare readonly end: number;
  declare readonly line: number;
  declare readonly column: number;

  // V8 fills an object fastest if nothing is computed between its stores, and it has no base class.
  constructor(
    type: string,
    kind: number,
    text: string,
    start: number,
    end: number,
    line: number,
    column: number,
  ) {
    this.type = type;
    this.kind = kind;
    this.text = text;
    this.value = text;
    this.start = start;
    this.end = end;
    this.line = line;
    this.column = column;
  }

  get endLine(): number {
    return this.line + splitLines(this.text).length - 1;
  }

  get endColumn(): number {
    const lines = splitLines(this.text);
    return (lines.length > 1 ? 1 : this.column) + lines.pop()!.length;
  }

  toJSON(): Fields {
    return fieldsOf(this);
  }

  [INSPECT](): Fields {
    return fieldsOf(this);
  }
}

// Test frameworks take two objects to be of one type if they have the same constructor.
ValueToken.prototype.constructor = Object;

/** Makes the tokens of a list, from an index on. A generator would take as long as they do. */
export class TokenIterator implements IterableIterator<Scanned> {
  #index: number;
  readonly #list: Tokens<string, string, unknown>;
  readonly #source: Source;
  readonly #lines: Lines;
  /** Whether a token may need `#amend` even if it does not begin a line with a line feed. */
  readonly #amendsAll: boolean;

  constructor(list: Tokens<string, string, unknown>, source: Source, index: number) {
    this.#index = index;
    this.#list = list;
    this.#source = source;
    this.#lines = source.lines;
    this.#amendsAll = typeof source.input !== 'string' || source.vocabulary.converters.length > 0;
  }

  // This is kept so small that V8 inlines it into the caller's loop, and then makes no result object.
  next(): IteratorResult<Scanned> {
    const index = this.#index++;
    const done = index >= this.#list.length;
    return { value: done ? undefined : this.#tokenAt(index), done } as IteratorResult<Scanned>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  #tokenAt(index: number): Scanned {
    const list = this.#list;
    const source = this.#source;
    const lines = this.#lines;
    const { base } = source;
    const kind = list.kinds[index];
    const start = list.starts[index];
    const end = list.ends[index];
    const column = lines.columnAt(start);
    const type = source.vocabulary.types[kind];
    const text = source.text(start, end);
    const line = lines.lineAt(start);
    const token = new ValueToken(type, kind, text, base + start, base + end, line, column);
    const mayMislead = this.#amendsAll || (column === 1 && text[0] === '\n');
    return mayMislead ? this.#amend(token, end) : token;
  }

  /**
   * Gives a token its converter, and its true end if its text would mislead. That happens where it
   * begins inside a CR LF or a UTF-8 character, whose rest starts no line and takes no column.
   */
  #amend(token: Scanned, end: number): Scanned {
    const { lines, vocabulary } = this.#source;
    if (vocabulary.converters[token.kind]) token = new vocabulary.ConvertedToken(token);
    if (token.text[0] === '\n' || token.text[0] === '\ufffd') {
      correct(token, 'endLine', lines.lineAt(end));
      correct(token, 'endColumn', lines.columnAt(end));
    }
    return token;
  }
}

function correct(token: Scanned, name: 'endLine' | 'endColumn', value: number): void {
  if (token[name] !== value) Object.defineProperty(token, name, { value });
}

/**
 * Makes a class that copies a token, with a `value` that runs its converter whenever it is read.
 * Each lexer needs its own, since V8 turns the objects of a class into slow hash tables if they
 * differ in a getter. All have one prototype, so that equal tokens are deeply equal.
 */
export function convertedTokenClass(converters: Converters): TokenClass {
  const value = {
    configurable: true,
    enumerable: true,
    get(this: Fields): unknown {
      const convert = converters[this.kind]!;
      return convert(this.text);
    },
  };
  function ConvertedToken(this: Record<keyof Fields, unknown>, token: Fields): void {
    this.type = token.type;
    this.kind = token.kind;
    this.text = token.text;
    Object.defineProperty(this, 'value', value);
    this.start = token.start;
    this.end = token.end;
    this.line = token.line;
    this.column = token.column;
  }
  ConvertedToken.prototype = ValueToken.prototype;
  return ConvertedToken as unknown as TokenClass;
}
