// A rule with `split` against one sticky RegExp with the same groups.

import { megabytesPerSecond, race } from '../../src/measure/race.js';
import { defineLexer } from '../../src/spec/define.js';
import { apart } from '../competitors/apart.js';
import { LOG_LOOPS } from '../competitors/log-loops.js';
import { lexerOf } from '../harness/modules.js';
import type { Rows } from '../harness/table.js';
import { LOGS } from '../inputs/logs.js';
import { grammarOf } from '../inputs/specs.js';
import type { Section } from './section.js';

const LENGTH = 2_000_000;
const FIELDS = ['field1', 'field2', 'field3', 'field4', 'field5', 'field6'];

export const groups: Section = async ({ effort }) => {
  const rows: Rows = {};
  for (const [name, { line, text }] of Object.entries(LOGS)) {
    const spec = defineLexer({ tokens: { line: { match: line, split: FIELDS, skip: true } } });
    const input = text(LENGTH);
    const lexer = await lexerOf(spec);
    const job = { grammar: grammarOf(spec), load: () => lexer, input };
    const [ours, theirs] = Object.values(LOG_LOOPS).map((loop) => loop(job).pass());
    if (ours !== theirs || !ours)
      throw new Error(`On the ${name}, the sums are ${ours} and ${theirs}.`);

    const entrants = [
      await apart('sumByCursor', spec, input),
      await apart('sumByRegExp', spec, input),
    ];
    const timers = entrants.map(({ timer }) => timer);
    // Each process starts cold, and has a module or a RegExp to optimise.
    const [cursor, regExp] = await race(timers, { ...effort, warmUp: 3 * effort.warmUp });
    for (const { retire } of entrants) retire?.();
    const bytes = Buffer.byteLength(input);
    rows[name] = {
      'cursor, MB/s': megabytesPerSecond(bytes, cursor),
      'sticky RegExp, MB/s': megabytesPerSecond(bytes, regExp),
      'times as fast': regExp / cursor,
    };
  }
  const caption = 'Summing one field of a generated log in a string, by a rule with six groups:';
  return { sums: { caption, corner: 'log', rows } };
};
