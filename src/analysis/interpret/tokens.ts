// The tokens that a lexer gives for an input, worked out from its DFA without compiling it.

import type { Dfa } from '../../automata/dfa.js';
import type { Grammar } from '../../grammar/grammar.js';
import { type Encoding, REPLACEMENT_CHARACTER } from '../../pattern/code-set.js';
import { dfaMatcher } from './attempt.js';
import type { Effort } from './effort.js';
import { BYTE_ORDER_MARK, decodeStrictly } from './examples.js';
import { scan } from './scan.js';

/** Code points or bytes. Bytes for a `utf8` lexer must be well formed, or be one byte. */
export interface Input {
  readonly codes: readonly number[];
  readonly encoding: Encoding;
}

/** A token. Its offsets index the input's codes. */
export interface Span {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** The tokens that the compiled lexer would give. */
export function tokensOf(grammar: Grammar, dfa: Dfa, input: Input, effort?: Effort): Span[] {
  const { codes, offsets } = read(input, grammar.encoding);
  const matches = [...scan(grammar, dfaMatcher(dfa, codes, { effort }), codes)];
  return matches.flatMap(({ tokenKind, start, end }) =>
    tokenKind === undefined
      ? []
      : [{ type: grammar.types[tokenKind], start: offsets[start], end: offsets[end] }],
  );
}

/** The code points, or bytes, that a lexer with this encoding reads for a string. */
export function codesOf(text: string, encoding: Encoding): number[] {
  const bytes = new TextEncoder().encode(text);
  if (encoding === 'bytes') return [...bytes];
  // The round trip drops a byte-order mark, and replaces lone surrogates.
  return Array.from(new TextDecoder().decode(bytes), (character) => character.codePointAt(0)!);
}

/**
 * The codes that a lexer with this encoding reads, and for each (and the end) its offset in
 * `input`.
 */
function read(input: Input, encoding: Encoding): { codes: readonly number[]; offsets: number[] } {
  let { codes } = input;
  let offsets = [...codes.keys(), codes.length];
  if (encoding !== input.encoding) {
    const text = decodeStrictly(codes);
    if (text === undefined) return { codes: [REPLACEMENT_CHARACTER], offsets };
    offsets = offsets.filter((index) => (codes[index] & 0xc0) !== 0x80);
    codes = Array.from(text, (character) => character.codePointAt(0)!);
  }
  const skipped = codes[0] === BYTE_ORDER_MARK ? 1 : 0;
  return { codes: codes.slice(skipped), offsets: offsets.slice(skipped) };
}
