// What the runtime must do, written with no thought for speed.

import type { Input, Options } from 'wasmlex/runtime';
import type { Action } from '../../src/grammar/action.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import {
  BEGINNING,
  changed,
  ReferenceScanner,
  type Span,
  type Standing,
} from '../support/reference.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function textOf(input: Input, start: number, end: number): string {
  return typeof input === 'string'
    ? input.slice(start, end)
    : decoder.decode(input.subarray(start, end));
}

export function placeOf({ encoding }: Pick<Grammar, 'encoding'>, input: Input, offset: number) {
  const before = textOf(input, 0, offset);
  const lines = (encoding === 'utf8' ? before.replace(/^\ufeff/, '') : before).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function tokenOf(grammar: Grammar, input: Input, { type, start, end }: Span) {
  const text = textOf(input, start, end);
  const kind = grammar.types.indexOf(type);
  return { type, kind, text, value: text, start, end, ...placeOf(grammar, input, start) };
}

/** Reads nothing ahead. */
export class NaiveCursor {
  /** Where it can seek to. */
  readonly offsets: number[];
  standing: Standing & { readonly token: Span };
  private readonly scanner: ReferenceScanner;

  constructor(
    grammar: Grammar,
    input: Input,
    private readonly options: Options,
  ) {
    this.scanner = new ReferenceScanner(grammar, input, options.keepSkipped);
    this.offsets = this.scanner.offsets;
    const [start] = this.offsets;
    this.standing = { ...BEGINNING, token: { type: 'error', start, end: start } };
  }

  /** Whether there was a token, or the offset of a strict error. */
  next(): boolean | number {
    const [token, standing] = this.scanner.next(this.standing);
    if (token?.type === 'error' && this.options.strict) return token.start;
    this.standing = { ...standing, token: token ?? this.standing.token };
    return token !== undefined;
  }

  steer(change: Action['change']): void {
    this.standing = { ...this.standing, ...changed(this.standing, change), rest: undefined };
  }

  seek(offset: number): void {
    const at = this.offsets.lastIndexOf(offset);
    this.standing = { ...this.standing, at, given: undefined, rest: undefined, ended: false };
  }
}
