// A scan finds only kinds and offsets. A Source holds the input, and gives the text, the line and the
// column that go with an offset.

import { escapeControls } from './escape.js';
import { LexError } from './lex-error.js';
import { type LineFinder, Lines, type Place } from './lines.js';
import { decode } from './utf8.js';
import type { Input, Token } from '../contract/types.js';

export type Converter = (text: string) => unknown;

/** The functions given to `withValues`, indexed by the kind of token. */
export type Converters = readonly (Converter | undefined)[];

/** See `convertedTokenClass` in token.ts. */
export type TokenClass = new (token: Token<string, unknown>) => Required<Token<string, unknown>>;

/** What all the tokens of one lexer share. */
export interface Vocabulary {
  readonly types: readonly string[];
  readonly modes: readonly string[];
  /** As the manifest's. */
  readonly modeShift: number;
  readonly lineFinder: LineFinder;
  readonly converters: Converters;
  /** The class of the tokens that have a converter. */
  readonly ConvertedToken: TokenClass;
}

/**
 * Bytes are decoded a block at a time, and tokens are sliced from the result, because each call to
 * the decoder costs about as much as decoding this many bytes.
 */
const BLOCK_SIZE = 1024;

/** An error shows up to 60 characters on each side, which this many units are sure to hold. */
const EXCERPT = 240;

/** Its methods take offsets into `input`, which begins at the caller's offset `base`. */
export class Source {
  readonly vocabulary: Vocabulary;
  readonly base: number;
  readonly lines: Lines;
  #blockStart = 0;
  #blockEnd = 0;
  /** The decoded block, if each of its bytes is one unit. */
  #block?: string;
  readonly #input: Input;
  readonly #length: number;

  constructor(vocabulary: Vocabulary, input: Input, first: Place, base: number) {
    this.vocabulary = vocabulary;
    this.#input = input;
    this.#length = input.length;
    this.base = base;
    this.lines = new Lines(this, first, vocabulary.lineFinder);
  }

  /** Throws if the input has lost bytes, for which a scan would wait for ever. */
  get input(): Input {
    if (this.#input.length < this.#length)
      throw new TypeError("wasmlex: the input's buffer was detached or shrunk.");
    return this.#input;
  }

  text(start: number, end: number): string {
    const input = this.#input;
    if (typeof input !== 'string') return this.#decode(start, end);
    // Many tokens are one character, which V8 has ready.
    return end - start === 1 ? input[start] : input.slice(start, end);
  }

  #decode(start: number, end: number): string {
    const bytes = this.input as Uint8Array;
    if (end > this.#blockEnd && end - start < BLOCK_SIZE) {
      this.#blockStart = start;
      this.#blockEnd = Math.min(start + BLOCK_SIZE, bytes.length);
      const block = decode(bytes, start, this.#blockEnd);
      this.#block = block.length === this.#blockEnd - start ? block : undefined;
    }
    return this.#block && start >= this.#blockStart && end <= this.#blockEnd
      ? this.#block.slice(start - this.#blockStart, end - this.#blockStart)
      : decode(bytes, start, end);
  }

  errorAt(offset: number): LexError {
    const { line, column } = this.lines.placeAt(offset);
    const lead = this.text(Math.max(0, offset - EXCERPT), offset);
    const rest = this.text(offset, Math.min(offset + EXCERPT, this.#length));
    const before = printable(/(?!\ufeff).{0,60}$/u.exec(lead)![0]);
    const [character] = rest;
    const shown = before + printable(/.{0,60}/u.exec(rest)![0]);
    const what = character ? escapeControls(JSON.stringify(character)) : 'end of input';
    const caret = `${' '.repeat([...before].length)}^`;
    const message = `Unexpected ${what} at line ${line}, column ${column}:\n${shown}\n${caret}`;
    return new LexError(message, this.base + offset, line, column);
  }
}

/** A part of a line as an error shows it. A tab or another control becomes a space, of one column. */
function printable(text: string): string {
  return escapeControls(text.replace(/\p{Cc}/gu, ' '));
}
