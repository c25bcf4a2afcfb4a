import { codesOf, tokensOf } from '../../src/analysis/interpret/tokens.js';
import type { Automata } from '../../src/pipeline.js';
import { type Span, spansOf } from './reference.js';

/** The tokens that the minimal DFA gives, with no module. The text must hold no astral character. */
export function interpretedScan({ grammar, minimal }: Automata, text: string): Span[] {
  return spansOf(tokensOf(grammar, minimal, { codes: codesOf(text, 'utf8'), encoding: 'utf8' }));
}
