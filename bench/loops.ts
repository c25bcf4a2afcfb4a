// The loops of a program that takes its tokens from a string, by name. A pass returns something of
// what it read, so that the engine cannot leave the reading out.

import { loadSync } from '../runtime/index.js';
import type { Batch } from '../src/measure/race.js';
import type { Grammar } from '../src/grammar/grammar.js';
import { collect, ignore, TWIN_MODES } from './contest.js';
import { chevrotainLoop } from './peers/chevrotain.js';
import { mooLoop, steeredMooLoop } from './peers/moo.js';

/** Plain data, which can be sent to another process. */
export interface Job {
  readonly loop: LoopName;
  /** The rules, as the peers take them and as the runtime does. */
  readonly grammar: Grammar;
  readonly wasm: Uint8Array;
  readonly input: string;
  /** The passes that are timed as one. */
  readonly passes: number;
}

export interface Loop {
  pass(): unknown;
  tokens?(): Iterable<Batch>;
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
