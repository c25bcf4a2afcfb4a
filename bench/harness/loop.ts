// A loop is a small program that takes the tokens of a string, through the runtime or through
// another JavaScript lexer. Each is made from a job, and timed in a process of its own.

import type { Lexer } from '../../runtime/contract/types.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import type { Batch } from '../../src/measure/race.js';

/** What a loop is made from. */
export interface Job {
  /** The rules, in the form from which moo's and Chevrotain's lexers are built. */
  readonly grammar: Grammar;
  /** Loads the same rules into the runtime. */
  load(): Lexer;
  readonly input: string;
  /** Whether to scan the input's UTF-8 instead. Only the loops of the section `callers` can. */
  readonly asBytes?: boolean;
}

export interface Loop {
  /** Scans the input once. It returns some of what it read, so that no engine can skip the work. */
  pass(): unknown;
  /** The tokens that a pass finds, to be checked before it is timed. */
  tokens?(): Iterable<Batch>;
}
