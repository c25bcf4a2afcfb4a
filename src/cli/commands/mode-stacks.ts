// For `tokenize --modes`. A stream knows its modes only at the end of a chunk, so a cursor walks
// through the same input beside it, one token at a time.

import { STATE } from '../../../runtime/contract/hooks.js';
import type { Cursor, Lexer, Options, State } from '../../../runtime/contract/types.js';
import { modeStackOf } from '../../../runtime/state.js';
import type { Chunk } from './input.js';

/** Each call moves on by one token, and returns the mode stack after it, the current mode last. */
export type NextModes = () => string[];

export function followModes(lexer: Lexer, chunks: readonly Chunk[], options: Options): NextModes {
  const input =
    typeof chunks[0] === 'string' ? chunks.join('') : Buffer.concat(chunks as Uint8Array[]);
  const cursor = lexer.cursor(input, options) as Cursor & { [STATE]: State };
  return () => {
    cursor.next();
    return modeStackOf(cursor[STATE]);
  };
}
