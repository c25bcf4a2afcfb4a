// Logs whose lines one rule with six groups takes apart, and the field of each that is summed.

import { entry } from '../../examples/access-log.js';
import { accessLog } from './access-log.js';
import { fill } from './generated.js';

export interface Log {
  /** It matches a whole line. The sixth group is the field that is summed. */
  readonly line: RegExp;
  text(length: number): string;
}

export const LOGS = {
  'access log': { line: entry, text: (length) => accessLog(length) },
  'access log, short lines': { line: entry, text: (length) => accessLog(length, true) },
  // The message may hold any text, so only the end of the line tells where it stops.
  'service log, not one-pass': {
    line: /(\d+-\d+-\d+)T([\d:.]+)Z +([A-Z]+) \[([\w.]+)\] (.*) took=(\d+)ms\n/,
    text: (length) =>
      fill(length, (random) => {
        const time = `2026-12-25T0${random.below(10)}:${10 + random.below(50)}:07.${random.below(1000)}Z`;
        const source = random.some(3, '.', () => random.word('db http auth cache queue'));
        const words = 'request to the upstream timed out for user session was renewed id=7 café';
        const message = random.some(12, ' ', () => random.word(words));
        return `${time} ${random.word('INFO INFO WARN DEBUG').padStart(5)} [${source}] ${message} took=${random.below(2000)}ms\n`;
      }),
  },
} satisfies Record<string, Log>;
