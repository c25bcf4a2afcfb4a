// Time against the length of the input, which should be a straight line.

import { countTokens, race, timerOf } from '../../src/measure/race.js';
import { checkTokens, throughBatches } from '../harness/contest.js';
import { ATTACKS } from '../inputs/hostile.js';
import { lexerOf } from '../harness/modules.js';
import type { Rows } from '../harness/table.js';
import { COUNTRIES, HOSTILE, HOSTILE_LENGTH, SQLITE, type Workload } from '../inputs/workloads.js';
import { pick, pickLayouts, type Section } from './section.js';

const FACTOR = 10;

export const ORDINARY = [COUNTRIES, SQLITE];

/** An input FACTOR times as long: more of a hostile one, or several copies of a real file. */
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
      // The short input is repeated, so that both are timed for equally long. A shorter measurement
      // would more often escape the machine's noise.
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
