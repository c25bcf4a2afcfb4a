// Two programs that sum the sixth field of each line of a log: one by a rule with `split`, and one by
// the same RegExp.

import type { Job, Loop } from '../harness/loop.js';

export const LOG_LOOPS = { sumByCursor, sumByRegExp };

function sumByCursor({ load, input }: Job): Loop {
  const lexer = load();
  const summed = (lexer.types as readonly string[]).indexOf('field6');
  return {
    pass() {
      let sum = 0;
      for (const cursor = lexer.cursor(input); cursor.next();) {
        if (cursor.kind === summed) sum += Number(cursor.text) || 0;
      }
      return sum;
    },
  };
}

function sumByRegExp({ grammar, input }: Job): Loop {
  const line = new RegExp(grammar.rules[0].origin.source.slice(1, -1), 'y');
  return {
    pass() {
      let sum = 0;
      line.lastIndex = 0;
      for (let match; (match = line.exec(input));) sum += Number(match[6]) || 0;
      return sum;
    },
  };
}
