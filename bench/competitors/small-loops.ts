// The loops of the section `small` that no other section has.

import type { Job, Loop } from '../harness/loop.js';
import { stickyLoop } from '../peers/sticky.js';

/** Stops at the last token, as a parser does at its token for the end, and abandons the cursor. */
function leavesCursor({ load, input }: Job): Loop {
  const lexer = load();
  let count = 0;
  for (const cursor = lexer.cursor(input); cursor.next();) count++;
  return {
    pass() {
      const cursor = lexer.cursor(input);
      let sum = 0;
      for (let i = 0; i < count && cursor.next(); i++) sum += cursor.kind + cursor.end;
      return sum;
    },
  };
}

function readsText({ load, input, asBytes }: Job): Loop {
  const [lexer, text] = [load(), asBytes ? Buffer.from(input) : input];
  return {
    pass() {
      let sum = 0;
      for (const cursor = lexer.cursor(text); cursor.next();) sum += cursor.text.length;
      return sum;
    },
  };
}

export const SMALL_LOOPS = { sticky: stickyLoop, leavesCursor, readsText };
