// Makes example inputs readable. A search finds a series of symbols, each of which stands for a
// class of characters. Here the class [a-z] becomes the character "a", and characters become text.

import type { Alphabet } from '../../automata/alphabet.js';
import { type CodeSet, contains, type Encoding } from '../../pattern/code-set.js';
import { display, escape, quote } from '../../text/printable.js';

export const BYTE_ORDER_MARK = 0xfeff;

/** The characters that examples are made of where possible, the most readable first. */
const FAVOURITES = Array.from(
  'abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_!#$%&*+-./:;<=>?@^|~,()[]{}`\'"\\ \n\t\ré',
  (character) => character.codePointAt(0)!,
);
const LONGEST_SHOWN = 40;

/** A character for each symbol, the most readable first. */
export function samplesOf({ classes }: Alphabet): Map<number, number> {
  const ranked = classes.map((set, symbol) => {
    const rank = FAVOURITES.findIndex((code) => contains(set, code));
    return rank < 0
      ? { symbol, code: pickVisible(set), rank: FAVOURITES.length }
      : { symbol, code: FAVOURITES[rank], rank };
  });
  return new Map(ranked.sort((a, b) => a.rank - b.rank).map(({ symbol, code }) => [symbol, code]));
}

/**
 * Picks a character that is likely to print. It uses none of the host's Unicode tables, so that
 * diagnostics are the same everywhere.
 */
function pickVisible(set: CodeSet): number {
  const range = set.find(([first, last]) => last > 0xa0 && first !== BYTE_ORDER_MARK);
  return range ? Math.max(range[0], 0xa1) : set[0][0];
}

/** The string that a lexer reads as `codes`. There is none for bytes that aren't UTF-8. */
export function exampleOf(codes: readonly number[], encoding: Encoding): string | undefined {
  if (encoding === 'bytes') return decodeStrictly(codes);
  // A lexer passes over a leading byte-order mark, so one that it is to read needs another before
  // it.
  return (codes[0] === BYTE_ORDER_MARK ? '\ufeff' : '') + textOf(codes);
}

/** In quotes, with escapes for bytes that aren't UTF-8. */
export function showCodes(codes: readonly number[], encoding: Encoding): string {
  const text = encoding === 'bytes' ? decodeStrictly(codes) : textOf(codes);
  if (text !== undefined) return display(text);
  const shown = codes.map((code) =>
    code < 0x80 ? quote(textOf([code])).slice(1, -1) : escape(code),
  );
  return `"${shown.join('')}"`;
}

/** As `showCodes`, but short enough for a sentence. */
export function mention(codes: readonly number[], encoding: Encoding): string {
  const shown = showCodes(codes.slice(0, LONGEST_SHOWN), encoding);
  return codes.length > LONGEST_SHOWN ? `${shown}…` : shown;
}

function textOf(codes: readonly number[]): string {
  return codes.map((code) => String.fromCodePoint(code)).join('');
}

export function decodeStrictly(bytes: readonly number[]): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
      Uint8Array.from(bytes),
    );
  } catch {
    return undefined;
  }
}
