// Time against the length of the input, which should be a straight line.

import { countTokens, race, timerOf } from '../../src/measure/race.js';
import { checkTokens, throughBatches } from '../contest.js';
import { ATTACKS } from '../inputs/hostile.js';
import { lexerOf } from '../modules.js';
import type { Rows } from '../report/table.js';
import { COUNTRIES, HOSTILE, HOSTILE_LENGTH, SQLITE, type Workload } from '../workloads.js';
import { pick, pickLayouts, type Section } from './section.js';

const FACTOR = 10;

export const ORDINARY = [COUNTRIES, SQLITE];

/** A longer attack, or several copies of a real file. */
function lengthened({ name, input }: Workload): Uint8Array {
  return ATTACKS[name]
    ? Buffer.from(ATTACKS[name].text(FACTOR * HOSTILE_LENGTH))
    : Buffer.concat(Array(FACTOR).fill(input.read()));
}

export const scaling: Section = async (settings) => {
  const { effort, workloads } = settings;
  const rows: Rows = {};
  for (const workload of pick([...ORDINARY, ...HOSTILE], workloads)) {
    const { name, spec } = workload;
    const [short, long] = [workload.input.read(), lengthened(workload)];
    const judge = await lexerOf(spec);
    rows[name] = {};
    for (const layout of pickLayouts(settings)) {
      const lexer = await lexerOf(spec, layout);
      const entrant = throughBatches(lexer, long);
      checkTokens({ name, bytes: long, judge, entrants: { [layout]: entrant } });
      // Passes of equal length, since a short one has more chances to meet no noise.
      const repeated = timerOf(() => {
        for (let i = 0; i < FACTOR; i++) countTokens(lexer, short);
      });
      const [shortTimes, longTime] = await race([repeated, entrant.timer], {
        ...effort,
        warmUp: 0,
      });
      rows[name][layout] =
        (FACTOR * (longTime / long.length)) / (shortTimes / FACTOR / short.length);
    }
  }
  const caption = 'How many times as long ten times the input takes:';
  return { scaling: { caption, corner: 'workload', rows } };
};
