import type { Diagnostic, Location } from '../../grammar/diagnostic.js';
import { showUnprintable } from './decode.js';

/** A stretch of a file, by offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The text of a Lex file, with `\n` ending every line, and what has been found wrong with it. */
export class Source {
  readonly text: string;
  /**
   * How many errors were reported, repeats included. Callers compare it to learn if a step failed.
   */
  errorCount = 0;
  private readonly lineStarts = [0];
  /**
   * The diagnostics by place and message, so that a definition read many times is reported once.
   */
  private readonly found = new Map<string, { offset: number; diagnostic: Diagnostic }>();

  constructor(
    text: string,
    private readonly file: string,
  ) {
    const lineEnds = text.includes('\n') ? /\r?\n/ : /\r/;
    const lines = text.replace(/^\ufeff/, '').split(lineEnds);
    if (lines.at(-1) === '') lines.pop();
    this.text = `${lines.join('\n')}\n`;
    for (const line of lines.slice(0, -1)) {
      this.lineStarts.push(this.lineStarts[this.lineStarts.length - 1] + line.length + 1);
    }
  }

  locate(offset: number): Location {
    const index = lastAtOrBefore(this.lineStarts, offset);
    // The end of the file is shown at the end of its last line.
    const column = Math.min(offset, this.text.length - 1) - this.lineStarts[index] + 1;
    return { file: this.file, line: index + 1, column };
  }

  error(offset: number, code: string, message: string, hint?: string): void {
    this.report(offset, { severity: 'error', code, message, ...(hint && { hint }) });
  }

  warn(offset: number, code: string, message: string, hint?: string): void {
    this.report(offset, { severity: 'warning', code, message, ...(hint && { hint }) });
  }

  report(offset: number, finding: Omit<Diagnostic, 'location'>): void {
    if (finding.severity === 'error') this.errorCount++;
    const message = showUnprintable(finding.message);
    const diagnostic = { ...finding, message, location: this.locate(offset) };
    this.found.set(`${offset} ${message}`, { offset, diagnostic });
  }

  /** All that has been reported, in the order of the file. */
  diagnostics(): Diagnostic[] {
    const inOrder = [...this.found.values()].sort((a, b) => a.offset - b.offset);
    return inOrder.map(({ diagnostic }) => diagnostic);
  }
}

/** The index of the last of some ascending offsets that is not past `offset`, or -1. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let low = -1;
  let high = offsets.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (offsets[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A position that moves through a source. The regular expressions it is given must be sticky. */
export class SourceReader {
  constructor(
    readonly source: Source,
    public offset = 0,
  ) {}

  get done(): boolean {
    return this.offset >= this.source.text.length;
  }

  sees(expected: string | RegExp): boolean {
    return this.peek(expected) !== undefined;
  }

  /** Moves past `expected` if it comes next, and returns its text and groups. */
  eat(expected: string | RegExp): readonly string[] | undefined {
    const match = this.peek(expected);
    if (match) this.offset += match[0].length;
    return match;
  }

  /** Moves past the next `delimiter`, or to the end of the text if there is none. */
  skipPast(delimiter: string): boolean {
    const index = this.source.text.indexOf(delimiter, this.offset);
    this.offset = index < 0 ? this.source.text.length : index + delimiter.length;
    return index >= 0;
  }

  /** Moves past a block that begins here, if one does. */
  skipBlock(open: string, close: string): boolean {
    const start = this.offset;
    if (!this.eat(open)) return false;
    if (!this.skipPast(close)) this.syntaxError(start, `This ${open} has no ${close.trim()}.`);
    return true;
  }

  textFrom(start: number): string {
    return this.source.text.slice(start, this.offset);
  }

  syntaxError(offset: number, message: string, hint?: string): void {
    this.source.error(offset, 'lex-syntax', message, hint);
  }

  private peek(expected: string | RegExp): readonly string[] | undefined {
    if (typeof expected === 'string') {
      return this.source.text.startsWith(expected, this.offset) ? [expected] : undefined;
    }
    expected.lastIndex = this.offset;
    return expected.exec(this.source.text) ?? undefined;
  }
}
