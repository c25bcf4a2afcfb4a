// The two symbols that a rule's `match` may be in place of a pattern.

import { endOfInput, fallback } from './define.js';

export type SymbolMatch = typeof endOfInput | typeof fallback;

export function isSymbolMatch(value: unknown): value is SymbolMatch {
  return value === endOfInput || value === fallback;
}

/** The name under which the symbol is exported. */
export function nameOfSymbol(symbol: SymbolMatch): string {
  return symbol === endOfInput ? 'endOfInput' : 'fallback';
}
