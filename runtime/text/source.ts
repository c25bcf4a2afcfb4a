// What tokens need to give their text, value, line and column.

import { LexError } from './lex-error.js';
import { Lines, type Place } from './lines.js';
import type { Input } from '../contract/types.js';

export type Converter = (text: string) => unknown;

export interface Vocabulary {
  readonly types: readonly string[];
  readonly modes: readonly string[];
  /** By kind. */
  readonly converters: readonly (Converter | undefined)[];
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A call to the decoder costs as much as this many bytes. */
const BLOCK_SIZE = 1024;

/** An error shows up to 60 characters on each side, which this many units are sure to hold. */
const EXCERPT = 240;

/** Its methods take offsets into `input`, which begins at the caller's offset `base`. */
export class Source {
  declare readonly vocabulary: Vocabulary;
  declare readonly input: Input;
  declare readonly base: number;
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

  /** Good until the next call. */
  place(offset: number): Place {
    return (this.#lines ??= new Lines(this.input, this.#first)).moveTo(offset);
  }

  errorAt(offset: number): LexError {
    const { line, column } = this.place(offset);
    const lead = this.text(Math.max(0, offset - EXCERPT), offset);
    const rest = this.text(offset, offset + EXCERPT);
    const [before] = /(?!\ufeff).{0,60}$/u.exec(lead)!;
    const [character] = rest;
    const shown = (before + /.{0,60}/u.exec(rest)![0]).replace(/\p{Cc}/gu, ' ');
    const what = character ? JSON.stringify(character) : 'end of input';
    const message = `Unexpected ${what} at line ${line}, column ${column}:\n${shown}\n${' '.repeat([...before].length)}^`;
    return new LexError(message, this.base + offset, line, column);
  }
}
