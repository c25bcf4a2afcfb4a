// The loops of the section `callers`: what parsers do with a lexer, and the plain loops that they
// are compared with.

import type { Cursor, Input, Tokens } from '../../runtime/contract/types.js';
import { countTokens } from '../../src/measure/race.js';
import { collect, ignore, TWIN_MODES } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';

const CHUNK_LENGTH = 65536;

/** How many tokens in a row `seldomChangesMode` asks for the same mode. */
export const TOKENS_PER_CHANGE = 64;

function inputOf({ input, asBytes }: Job): Input {
  return asBytes ? Buffer.from(input) : input;
}

/** Makes a loop of a walk, which calls `see` at each token so that its tokens can be checked. */
function overCursor(walk: (cursor: Cursor, see: () => void) => number): (job: Job) => Loop {
  return (job) => {
    const [lexer, input] = [job.load(), inputOf(job)];
    return {
      pass: () => walk(lexer.cursor(input), ignore),
      tokens: () =>
        collect((add) => {
          const cursor = lexer.cursor(input);
          walk(cursor, () => add(cursor.kind, cursor.start, cursor.end));
        }),
    };
  };
}

/** Looks one token ahead, and comes back. */
export function peek(cursor: Cursor): number {
  const saved = cursor.save();
  const kind = cursor.next() ? cursor.kind : 0;
  cursor.restore(saved);
  return kind;
}

/** Calls `setMode` at every token, and asks for the other mode after each `period` of them. */
function settingMode(period: number): (job: Job) => Loop {
  return overCursor((cursor, see) => {
    let [sum, mode, left] = [0, 0, period];
    while (cursor.next()) {
      see();
      sum += cursor.kind;
      cursor.setMode(TWIN_MODES[mode]);
      if (--left === 0) {
        mode ^= 1;
        left = period;
      }
    }
    return sum;
  });
}

function batchLoop(job: Job): Loop {
  const [lexer, input] = [job.load(), inputOf(job)];
  return { pass: () => countTokens(lexer, input), tokens: () => lexer.batches(input) };
}

function streamLoop(job: Job): Loop {
  const [lexer, input] = [job.load(), inputOf(job)];
  const chunks = Array.from({ length: Math.ceil(input.length / CHUNK_LENGTH) }, (_, i) =>
    input.slice(i * CHUNK_LENGTH, (i + 1) * CHUNK_LENGTH),
  );
  const scan = (see: (tokens: Tokens) => void): void => {
    const stream = lexer.stream();
    for (const chunk of chunks) see(stream.write(chunk));
    see(stream.end());
  };
  return {
    pass() {
      let count = 0;
      scan((tokens) => (count += tokens.length));
      return count;
    },
    tokens: () =>
      collect((add) =>
        scan(({ length, kinds, starts, ends, base }) => {
          for (let i = 0; i < length; i++) add(kinds[i], base + starts[i], base + ends[i]);
        }),
      ),
  };
}

export const CALLER_LOOPS = {
  batches: batchLoop,
  stream: streamLoop,
  readsKinds: overCursor((cursor, see) => {
    let sum = 0;
    while (cursor.next()) {
      see();
      sum += cursor.kind;
    }
    return sum;
  }),
  readsPlaces: overCursor((cursor, see) => {
    let sum = 0;
    while (cursor.next()) {
      see();
      sum ^= cursor.kind + cursor.line + cursor.column;
    }
    return sum;
  }),
  looksAhead: overCursor((cursor, see) => {
    let sum = 0;
    while (cursor.next()) {
      sum += cursor.kind + peek(cursor);
      see();
    }
    return sum;
  }),
  alwaysChangesMode: settingMode(1),
  seldomChangesMode: settingMode(TOKENS_PER_CHANGE),
};
