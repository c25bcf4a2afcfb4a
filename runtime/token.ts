import type { Source } from './text/source.js';
import type { Token } from './contract/types.js';

/** A token that stores its kind and offsets, and works out the rest only when it is read. */
export class LazyToken implements Token<string, unknown> {
  // These begin as numbers, not `undefined`, so that the engine stores them as plain integers.
  kind = 0;
  start = 0;
  end = 0;
  readonly #source: Source;

  constructor(source: Source, kind: number, start: number, end: number) {
    this.#source = source;
    this.kind = kind;
    this.start = source.base + start;
    this.end = source.base + end;
  }

  get type(): string {
    return this.#source.vocabulary.types[this.kind];
  }

  get text(): string {
    return this.#source.text(this.start - this.#source.base, this.end - this.#source.base);
  }

  get value(): unknown {
    const convert = this.#source.vocabulary.converters[this.kind];
    return convert ? convert(this.text) : this.text;
  }

  get line(): number {
    return this.#source.lines.lineAt(this.start - this.#source.base);
  }

  get column(): number {
    return this.#source.lines.columnAt(this.start - this.#source.base);
  }

  toJSON(): Token<string, unknown> {
    const { type, kind, text, value, start, end, line, column } = this;
    return { type, kind, text, value, start, end, line, column };
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Token<string, unknown> {
    return this.toJSON();
  }
}
