// Every loop that the benchmark times, by name. harness/loop.ts says what a loop is.

import { loadSync } from '../../runtime/load.js';
import { collect, ignore, TWIN_MODES } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { chevrotainLoop } from '../peers/chevrotain.js';
import { mooLoop, steeredMooLoop } from '../peers/moo.js';

/** A job as it is sent to the process that times it. */
export interface Assignment extends Job {
  readonly loop: LoopName;
  /** How many passes are timed as one. */
  readonly passes: number;
}

export type LoopName = keyof typeof LOOPS;

export const LOOPS = {
  tokenize: tokenizeLoop,
  tokenObjects: tokenObjectLoop,
  cursor: cursorLoop,
  steeredCursor: steeredCursorLoop,
  moo: mooLoop,
  steeredMoo: steeredMooLoop,
  chevrotain: chevrotainLoop,
};

function tokenizeLoop({ wasm, input }: Job): Loop {
  const lexer = loadSync(wasm);
  return { pass: () => lexer.tokenize(input) };
}

function tokenObjectLoop({ wasm, input }: Job): Loop {
  const lexer = loadSync(wasm);
  return {
    pass() {
      let sum = 0;
      for (const token of lexer.tokenize(input)) sum += token.text.length;
      return sum;
    },
  };
}

function cursorLoop({ wasm, input }: Job): Loop {
  const lexer = loadSync(wasm);
  return {
    pass() {
      let sum = 0;
      for (const cursor = lexer.cursor(input); cursor.next();) sum += cursor.kind + cursor.end;
      return sum;
    },
  };
}

/** Changes mode after every token, between two modes with the same rules. */
function steeredCursorLoop({ wasm, input }: Job): Loop {
  const lexer = loadSync(wasm);
  const scan = (add: (kind: number, start: number, end: number) => void): void => {
    for (let cursor = lexer.cursor(input), count = 0; cursor.next(); count++) {
      add(cursor.kind, cursor.start, cursor.end);
      cursor.setMode(TWIN_MODES[count & 1]);
    }
  };
  return { tokens: () => collect(scan), pass: () => scan(ignore) };
}
