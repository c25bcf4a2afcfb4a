// Every loop that the benchmark times, by name. harness/loop.ts says what a loop is.

import type * as Runtime from '../../runtime/load.js';
import { collect, ignore, TWIN_MODES } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { acornLoop } from '../peers/acorn.js';
import { chevrotainLoop } from '../peers/chevrotain.js';
import { mooLoop, steeredMooLoop } from '../peers/moo.js';
import { ADAPTER_LOOPS } from './adapter-loops.js';
import { CALLER_LOOPS } from './caller-loops.js';
import { SMALL_LOOPS } from './small-loops.js';
import { LOG_LOOPS } from './log-loops.js';

/** A job as plain data, which can be sent to the process that times it. */
export interface Assignment extends Omit<Job, 'load'> {
  readonly wasm: Uint8Array;
  /** The URL of the runtime that loads `wasm`. */
  readonly runtime: string;
  readonly loop: LoopName;
  /** How many passes are timed as one. */
  readonly passes: number;
}

export type LoopName = keyof typeof LOOPS;

const LOOPS = {
  tokenize: tokenizeLoop,
  tokenObjects: tokenObjectLoop,
  cursor: cursorLoop,
  steeredCursor: steeredCursorLoop,
  moo: mooLoop,
  steeredMoo: steeredMooLoop,
  chevrotain: chevrotainLoop,
  acorn: acornLoop,
  ...CALLER_LOOPS,
  ...ADAPTER_LOOPS,
  ...SMALL_LOOPS,
  ...LOG_LOOPS,
};

export async function makeLoop(job: Assignment): Promise<Loop> {
  const { loadSync }: typeof Runtime = await import(job.runtime);
  return LOOPS[job.loop]({ ...job, load: () => loadSync(job.wasm) });
}

function tokenizeLoop({ load, input }: Job): Loop {
  const lexer = load();
  return { pass: () => lexer.tokenize(input) };
}

function tokenObjectLoop({ load, input }: Job): Loop {
  const lexer = load();
  return {
    pass() {
      let sum = 0;
      for (const token of lexer.tokenize(input)) sum += token.text.length;
      return sum;
    },
  };
}

function cursorLoop({ load, input }: Job): Loop {
  const lexer = load();
  return {
    pass() {
      let sum = 0;
      for (const cursor = lexer.cursor(input); cursor.next();) sum += cursor.kind + cursor.end;
      return sum;
    },
  };
}

/** Changes mode after every token, between two modes with the same rules. */
function steeredCursorLoop({ load, input }: Job): Loop {
  const lexer = load();
  const scan = (add: (kind: number, start: number, end: number) => void): void => {
    for (let cursor = lexer.cursor(input), count = 0; cursor.next(); count++) {
      add(cursor.kind, cursor.start, cursor.end);
      cursor.setMode(TWIN_MODES[count & 1]);
    }
  };
  return { tokens: () => collect(scan), pass: () => scan(ignore) };
}
