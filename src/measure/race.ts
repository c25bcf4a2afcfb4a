// Checks and times scanners, for `wasmlex bench` and the project's own benchmark, in Node or in a
// browser. A pass is one scan of the input. The scanners of a race take turns, and each makes as many
// passes as fit in its turn. A scanner's result is the time of its fastest pass.

import type { Lexer, Tokens } from '../../runtime/contract/types.js';

/** Scans its input for about this long, at least once, and returns the time of the fastest pass. */
export type Timer = (milliseconds: number) => number | Promise<number>;

/** How long a race takes. In each round, every scanner has one turn. */
export interface Effort {
  /** Milliseconds that each scanner runs before the rounds, so that the engine optimises it. */
  readonly warmUp: number;
  readonly rounds: number;
  /** Milliseconds for each scanner in each round. */
  readonly turn: number;
}

export const DEFAULT_EFFORT: Effort = { warmUp: 100, rounds: 8, turn: 20 };

/** A browser's clock ticks so slowly that one short pass can seem to take no time at all. */
const SHORTEST_SAMPLE_MS = 1;

/** Makes a timer for `pass`. If it is short, several passes are timed together and averaged. */
export function timerOf(pass: () => unknown): Timer {
  return (milliseconds) => {
    let fastest = Infinity;
    let now = performance.now();
    const deadline = now + milliseconds;
    do {
      const start = now;
      let passes = 0;
      do {
        pass();
        passes++;
        now = performance.now();
      } while (now - start < SHORTEST_SAMPLE_MS);
      fastest = Math.min(fastest, (now - start) / passes);
    } while (now < deadline);
    return fastest;
  };
}

/**
 * The fastest pass of each timer, in milliseconds. They take turns, so that a drift in the
 * processor's speed affects all alike. Noise only ever adds time, so the minimum varies least.
 */
export async function race(timers: readonly Timer[], effort: Effort): Promise<number[]> {
  const fastest: number[] = [];
  for (const timer of timers) fastest.push(await timer(effort.warmUp));
  for (let round = 0; round < effort.rounds; round++) {
    for (const [i, timer] of timers.entries()) {
      fastest[i] = Math.min(fastest[i], await timer(effort.turn));
    }
  }
  return fastest;
}

/** Makes one pass through `batches`, the runtime's fastest way to scan. */
export function countTokens(lexer: Lexer, input: Uint8Array | string): number {
  let count = 0;
  for (const batch of lexer.batches(input)) count += batch.length;
  return count;
}

export function megabytesPerSecond(bytes: number, milliseconds: number): number {
  return bytes / milliseconds / 1000;
}

export type Batch = Pick<Tokens, 'length' | 'kinds' | 'starts' | 'ends'>;

/** Describes the first token that differs, however each side divides its tokens into batches. */
export function firstDifference(
  expected: Iterable<Batch>,
  actual: Iterable<Batch>,
): string | undefined {
  const [left, right] = [new TokenReader(expected), new TokenReader(actual)];
  for (let number = 1; ; number++) {
    left.advance();
    right.advance();
    if (left.kind !== right.kind || left.start !== right.start || left.end !== right.end) {
      return `token ${number} is ${right.describe()}, not ${left.describe()}`;
    }
    if (left.kind === PAST_THE_END) return undefined;
  }
}

const PAST_THE_END = -1;

class TokenReader {
  kind = PAST_THE_END;
  start = 0;
  end = 0;
  private readonly batches: Iterator<Batch, undefined>;
  private batch?: Batch;
  private index = 0;

  constructor(batches: Iterable<Batch>) {
    this.batches = batches[Symbol.iterator]();
    this.batch = this.batches.next().value;
  }

  advance(): void {
    while (this.batch?.length === this.index) {
      this.batch = this.batches.next().value;
      this.index = 0;
    }
    if (!this.batch) {
      this.kind = PAST_THE_END;
      return;
    }
    this.kind = this.batch.kinds[this.index];
    this.start = this.batch.starts[this.index];
    this.end = this.batch.ends[this.index++];
  }

  describe(): string {
    if (this.kind === PAST_THE_END) return 'the end of the input';
    return `kind ${this.kind} from ${this.start} to ${this.end}`;
  }
}
