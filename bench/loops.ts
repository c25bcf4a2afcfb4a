// The loops of a parser that takes one token at a time. Each returns a sum of what it read, so that
// the engine cannot leave the reading out.

import type moo from 'moo';
import type { Lexer } from '../runtime/index.js';
import { timerOf } from '../src/cli/bench-measure.js';
import { collect, type Entrant } from './contest.js';
import { SKIPPED } from './peers/moo.js';

export function scanWithCursor(lexer: Lexer, input: string): number {
  let sum = 0;
  for (const cursor = lexer.cursor(input); cursor.next();) sum += cursor.kind + cursor.end;
  return sum;
}

export function cursorLoop(lexer: Lexer, input: string): Entrant {
  return { timer: timerOf(() => scanWithCursor(lexer, input)) };
}

export function tokenLoop(lexer: Lexer, input: string): Entrant {
  return {
    timer: timerOf(() => {
      let sum = 0;
      for (const token of lexer.tokenize(input)) sum += token.text.length;
      return sum;
    }),
  };
}

const MODES = ['twin', 'main'];

/** Changes mode after every token, between two modes with the same rules. */
export function steeredCursor(lexer: Lexer, input: string): Entrant {
  const scan = (add: (kind: number, start: number, end: number) => void): void => {
    for (let cursor = lexer.cursor(input), count = 0; cursor.next(); count++) {
      add(cursor.kind, cursor.start, cursor.end);
      cursor.setMode(MODES[count & 1]);
    }
  };
  return { input, tokens: () => collect(scan), timer: timerOf(() => scan(ignore)) };
}

function ignore(): void {}

export function steeredMoo(lexer: moo.Lexer, input: string): Entrant {
  return {
    timer: timerOf(() => {
      let count = 0;
      lexer.reset(input);
      for (let token; (token = lexer.next());) {
        if (token.type !== SKIPPED) lexer.setState(MODES[count++ & 1]);
      }
      return count;
    }),
  };
}
