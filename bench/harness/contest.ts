// A contest times several scanners, its entrants, on one input, in Node or in a browser: `code`,
// re2c and moo on sqlite3.c, say. Each must first find the same tokens as a trusted lexer, the
// judge.

import type { Lexer } from '../../runtime/contract/types.js';
import {
  type Batch,
  countTokens,
  type Effort,
  firstDifference,
  megabytesPerSecond,
  race,
  type Timer,
  timerOf,
} from '../../src/measure/race.js';

export interface Entrant {
  readonly timer: Timer;
  /** The tokens that it finds. This is absent for the plain copy, which finds none. */
  tokens?(): Iterable<Batch>;
  /** What it scans, if not the contest's bytes: offsets into a string count UTF-16 units. */
  readonly input?: string;
  /** Frees what the timer holds, once the race is over. */
  retire?(): void;
}

export interface Contest {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Gives the tokens that every entrant must find. */
  readonly judge: Lexer;
  readonly entrants: Readonly<Record<string, Entrant>>;
}

/** MB/s, by contest and then by entrant. */
export type Speeds = Record<string, Record<string, number>>;

/** Checks every entrant's tokens, then races them all in the same rounds. */
export async function hold(contests: readonly Contest[], effort: Effort): Promise<Speeds> {
  contests.forEach(checkTokens);
  const entries = contests.flatMap((contest) =>
    Object.entries(contest.entrants).map(([name, entrant]) => ({ contest, name, ...entrant })),
  );
  const timers = entries.map(({ timer }) => timer);
  const times = await race(timers, effort).finally(() => entries.forEach((it) => it.retire?.()));
  const speeds: Speeds = {};
  times.forEach((time, i) => {
    const { contest, name } = entries[i];
    (speeds[contest.name] ??= {})[name] = megabytesPerSecond(contest.bytes.length, time);
  });
  return speeds;
}

export function checkTokens({ name, bytes, judge, entrants }: Contest): void {
  for (const [entrant, { tokens, input = bytes }] of Object.entries(entrants)) {
    const difference = tokens && firstDifference(judge.batches(input), tokens());
    if (difference) throw new Error(`${entrant} disagrees on ${name}: ${difference}.`);
  }
}

/** Gathers tokens that are found one at a time. */
export function collect(
  scan: (add: (kind: number, start: number, end: number) => void) => void,
): Batch[] {
  const [kinds, starts, ends]: number[][] = [[], [], []];
  scan((kind, start, end) => {
    kinds.push(kind);
    starts.push(start);
    ends.push(end);
  });
  return [
    {
      length: kinds.length,
      kinds: Uint16Array.from(kinds),
      starts: Uint32Array.from(starts),
      ends: Uint32Array.from(ends),
    },
  ];
}

export function throughBatches(lexer: Lexer, input: Uint8Array | string): Entrant {
  return {
    input: typeof input === 'string' ? input : undefined,
    tokens: () => lexer.batches(input),
    timer: timerOf(() => countTokens(lexer, input)),
  };
}

export function throughTokenize(lexer: Lexer, input: Uint8Array): Entrant {
  return { tokens: () => [lexer.tokenize(input)], timer: timerOf(() => lexer.tokenize(input)) };
}

/**
 * The most that any scanner could reach: the input is copied through a buffer that fits the cache,
 * and nothing is scanned.
 */
export function plainCopy(input: Uint8Array): Entrant {
  const window = new Uint8Array(65536);
  return {
    timer: timerOf(() => {
      for (let start = 0; start < input.length; start += window.length) {
        window.set(input.subarray(start, start + window.length));
      }
    }),
  };
}

/** Two modes with the same rules. A steered loop switches between them after every token. */
export const TWIN_MODES = ['twin', 'main'];

/** Receives the tokens of a pass that is timed but not checked. */
export function ignore(): void {}
