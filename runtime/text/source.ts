// A scan finds only kinds and offsets. A Source holds the input, and gives the text, the line and the
// column that go with an offset.

import { escapeControls } from './escape.js';
import { hasByteOrderMark, part } from './input.js';
import { LexError } from './lex-error.js';
import { type LineColumn, type LineFinder, Lines } from './lines.js';
import { SliceDecoder } from './slice-decoder.js';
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
  /** Whether the encoding is `utf8`, under which a byte-order mark is passed over. */
  readonly isUtf8: boolean;
  readonly lineFinder: LineFinder;
  readonly converters: Converters;
  /** The class of the tokens that have a converter. */
  readonly ConvertedToken: TokenClass;
}

/** An error shows up to 60 characters on each side, which this many units are sure to hold. */
const EXCERPT = 240;

/** Its methods take offsets into `input`, which begins at the caller's offset `base`. */
export class Source {
  private counter: Lines | undefined = undefined;
  private decoder: SliceDecoder | undefined = undefined;
  private readonly length: number;

  /** `first` is the line and column of offset 0, and the scan is of the part between `from` and `to`. */
  constructor(
    readonly vocabulary: Vocabulary,
    private readonly whole: Input,
    private readonly first: LineColumn,
    readonly base: number,
    readonly from: number,
    readonly to: number,
  ) {
    this.length = whole.length;
  }

  get lines(): Lines {
    return this.counter ?? this.makeLines();
  }

  /** Throws if the input has lost bytes, for which a scan would wait for ever. */
  get input(): Input {
    if (this.whole.length < this.length)
      throw new TypeError("wasmlex: the input's buffer was detached or shrunk.");
    return this.whole;
  }

  text(start: number, end: number): string {
    const input = this.whole;
    if (typeof input !== 'string')
      return (this.decoder ??= new SliceDecoder(this)).text(start, end);
    // Many tokens are one character, which V8 has ready.
    return end - start === 1 ? input[start] : input.slice(start, end);
  }

  private makeLines(): Lines {
    const { vocabulary, first } = this;
    // A byte-order mark takes no column.
    const skips =
      vocabulary.isUtf8 && this.base === 0 && hasByteOrderMark(part(this.whole, 0, this.to));
    const start = skips ? { ...first, column: first.column - 1 } : first;
    return (this.counter = new Lines(this, start, vocabulary.lineFinder));
  }

  /** An error whose message is followed by the excerpt at an offset, and then by any `note`. */
  errorAt(offset: number, message: string, note = ''): LexError {
    const { line, column } = this.lines.lineColumnAt(offset);
    const text = `${message} ${this.excerptAt(offset)}${note}`;
    return new LexError(text, this.base + offset, line, column);
  }

  /** Names the line and the column of an offset, and shows that line with a caret under it. */
  excerptAt(offset: number): string {
    const { line, column } = this.lines.lineColumnAt(offset);
    const lead = this.text(Math.max(0, offset - EXCERPT), offset);
    const rest = this.text(offset, Math.min(offset + EXCERPT, this.length));
    const before = printable(/(?!\ufeff).{0,60}$/u.exec(lead)![0]);
    const shown = before + printable(/.{0,60}/u.exec(rest)![0]);
    return `at line ${line}, column ${column}:\n${shown}\n${' '.repeat([...before].length)}^`;
  }
}

/** A part of a line as an error shows it. A tab or another control becomes a space, of one column. */
function printable(text: string): string {
  return escapeControls(text.replace(/\p{Cc}/gu, ' '));
}
