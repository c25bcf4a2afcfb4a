// Lines and columns for offsets into a string that come in order. An adapter that needs both ends of
// every token is quicker with this than with a cursor, whose answers must allow for any order.

export class LineCounter {
  /** The line of the latest offset, from 1. */
  line = 1;
  /** The offset of the break that ends that line, or the length of the text. */
  lineEnd = 0;
  #lineStart: number;
  #nextLineStart = 0;
  readonly #text: string;
  /** Finds the breaks, unless the text has no CR and `indexOf` will do. */
  readonly #breaks?: RegExp;

  constructor(text: string) {
    this.#text = text;
    this.#breaks = text.includes('\r') ? /\r\n?|\n/g : undefined;
    this.#lineStart = text[0] === '\ufeff' ? 1 : 0;
    this.#findEnd();
  }

  /** Moves on to an offset and gives its column. As in a token, the LF of a CR LF takes none. */
  columnAt(offset: number): number {
    while (offset > this.lineEnd) {
      this.line++;
      this.#lineStart = this.#nextLineStart;
      this.#findEnd();
    }
    return Math.max(offset - this.#lineStart, 0) + 1;
  }

  #findEnd(): void {
    const text = this.#text;
    const breaks = this.#breaks;
    const at = breaks ? (breaks.exec(text)?.index ?? -1) : text.indexOf('\n', this.#lineStart);
    this.lineEnd = at < 0 ? text.length : at;
    this.#nextLineStart = breaks ? breaks.lastIndex : at + 1;
  }
}
