// Turns a test that would hang into one that fails. Vitest's own timeout is a timer, which can't
// fire while synchronous code runs. That of `node:vm` is kept by another thread, which interrupts
// JavaScript and WebAssembly alike:
//
//   test('a long word', () => expect(inTime(() => lexer.tokenize(word)).length).toBe(1));
//
// This measures no speed. Choose an input that takes about a second if all is well, and minutes
// or hours if it is not.

import { runInNewContext } from 'node:vm';

const SECONDS = 30;

/** Once one test has run out of time the run has failed, so later ones are waited for less. */
const SECONDS_AFTER_A_FAILURE = 5;

let seconds = SECONDS;

/**
 * Returns what the synchronous `work` returns, or stops it and throws. Work that was stopped runs
 * no `finally`, so don't share with other tests a lexer that it uses.
 */
export function inTime<Result>(work: () => Result): Result {
  try {
    return runInNewContext('work()', { work }, { timeout: 1000 * seconds });
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const message = `Stopped after ${seconds} s: this no longer seems to take linear time.`;
    seconds = SECONDS_AFTER_A_FAILURE;
    throw new Error(message, { cause: error });
  }
}
