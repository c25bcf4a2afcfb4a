// Whether time stays linear for a parser that looks one token ahead at every token. It does only if
// `restore` keeps what the scanner has learnt about the text ahead.

import type { Lexer } from '../../runtime/contract/types.js';
import { countTokens, type Effort, race, timerOf } from '../../src/measure/race.js';
import { peek } from '../competitors/caller-loops.js';

/** A pass is given up after this long, since a quadratic one could take hours. */
const PATIENCE_SECONDS = 10;
const TOKENS_PER_LOOK_AT_CLOCK = 64;

class TooSlow extends Error {}

/** How many times as long the long input takes as the short one, which is `factor` times shorter. */
export async function growthWhenLookingAhead(
  lexer: Lexer,
  [short, long]: readonly Uint8Array[],
  factor: number,
  effort: Effort,
): Promise<number | string> {
  const passesOver = (input: Uint8Array, passes: number): (() => void) => {
    const expected = countTokens(lexer, input);
    return () => {
      const deadline = performance.now() + 1000 * PATIENCE_SECONDS;
      for (let i = 0; i < passes; i++) {
        const count = countLookingAhead(lexer, input, deadline);
        if (count !== expected)
          throw new Error(`Looking ahead gave ${count} of ${expected} tokens.`);
      }
    };
  };
  try {
    const timers = [passesOver(short, factor), passesOver(long, 1)].map(timerOf);
    const [shortTimes, longTime] = await race(timers, effort);
    return longTime / (shortTimes / factor);
  } catch (error) {
    if (error instanceof TooSlow) return `over ${PATIENCE_SECONDS} s`;
    throw error;
  }
}

function countLookingAhead(lexer: Lexer, input: Uint8Array, deadline: number): number {
  let count = 0;
  for (const cursor = lexer.cursor(input); cursor.next(); count++) {
    peek(cursor);
    if (count % TOKENS_PER_LOOK_AT_CLOCK === 0 && performance.now() > deadline) throw new TooSlow();
  }
  return count;
}
