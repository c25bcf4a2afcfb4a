// A token holds only its kind and offsets. It asks its Source, which holds the input, for its text,
// value, line and column when they are read.

import { LexError } from './lex-error.js';
import { type LineFinder, Lines, type Place } from './lines.js';
import type { Input } from '../contract/types.js';

export type Converter = (text: string) => unknown;

/** What all the tokens of one lexer share. */
export interface Vocabulary {
  readonly types: readonly string[];
  readonly modes: readonly string[];
  /** As the manifest's. */
  readonly modeShift: number;
  readonly lineFinder: LineFinder;
  /** The functions given to `withValues`, indexed by the kind of token. */
  readonly converters: readonly (Converter | undefined)[];
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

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
  readonly input: Input;
  readonly base: number;
  #lines?: Lines;
  #blockStart = 0;
  #blockEnd = 0;
  /** The decoded block, if each of its bytes is one unit. */
  #block?: string;
  readonly #first: Place;

  constructor(vocabulary: Vocabulary, input: Input, first: Place, base: number) {
    this.vocabulary = vocabulary;
    this.input = input;
    this.base = base;
    this.#first = first;
  }

  text(start: number, end: number): string {
    const { input } = this;
    if (typeof input === 'string') return input.slice(start, end);
    if (end > this.#blockEnd && end - start < BLOCK_SIZE) {
      const bytes = input.subarray(start, start + BLOCK_SIZE);
      const block = decoder.decode(bytes);
      this.#block = block.length === bytes.length ? block : undefined;
      this.#blockStart = start;
      this.#blockEnd = start + bytes.length;
    }
    return this.#block && start >= this.#blockStart && end <= this.#blockEnd
      ? this.#block.slice(start - this.#blockStart, end - this.#blockStart)
      : decoder.decode(input.subarray(start, end));
  }

  get lines(): Lines {
    this.#lines ??= new Lines(this.input, this.#first, this.vocabulary.lineFinder);
    return this.#lines;
  }

  errorAt(offset: number): LexError {
    const { line, column } = this.lines.placeAt(offset);
    const lead = this.text(Math.max(0, offset - EXCERPT), offset);
    const rest = this.text(offset, offset + EXCERPT);
    const [before] = /(?!\ufeff).{0,60}$/u.exec(lead)!;
    const [character] = rest;
    const shown = (before + /.{0,60}/u.exec(rest)![0]).replace(/\p{Cc}/gu, ' ');
    const what = character ? JSON.stringify(character) : 'end of input';
    const caret = `${' '.repeat([...before].length)}^`;
    const message = `Unexpected ${what} at line ${line}, column ${column}:\n${shown}\n${caret}`;
    return new LexError(message, this.base + offset, line, column);
  }
}
