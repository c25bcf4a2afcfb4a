// Time against the length of the input, which should be a straight line.

import { countTokens, race, timerOf } from '../../src/measure/race.js';
import { checkTokens, throughBatches } from '../harness/contest.js';
import { ATTACKS } from '../inputs/hostile.js';
import { lexerOf } from '../harness/modules.js';
import type { Rows, Table } from '../harness/table.js';
import { COUNTRIES, HOSTILE, HOSTILE_LENGTH, SQLITE, type Workload } from '../inputs/workloads.js';
import { growthWhenLookingAhead } from './looking-ahead.js';
import { FAST_LAYOUTS, pick, pickLayouts, type Section, type Settings } from './section.js';

const FACTOR = 10;

const ORDINARY = [COUNTRIES, SQLITE];

/** An input FACTOR times as long: more of a hostile one, or several copies of a real file. */
function lengthened({ name, input }: Workload): Uint8Array {
  return ATTACKS[name]
    ? Buffer.from(ATTACKS[name].text(FACTOR * HOSTILE_LENGTH))
    : Buffer.concat(Array(FACTOR).fill(input.read()));
}

export const scaling: Section = async (settings) => ({
  scaling: await byBatches(settings),
  lookingAhead: await lookingAhead(settings),
});

async function byBatches(settings: Settings): Promise<Table> {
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
  return { caption, corner: 'workload', rows };
}

async function lookingAhead(settings: Settings): Promise<Table> {
  const length = settings.quick ? 500 : HOSTILE_LENGTH / FACTOR;
  const rows: Rows = {};
  for (const { name, spec } of pick(HOSTILE, settings.workloads)) {
    const inputs = [length, FACTOR * length].map((it) => Buffer.from(ATTACKS[name].text(it)));
    rows[name] = {};
    for (const layout of pickLayouts(settings, FAST_LAYOUTS)) {
      const lexer = await lexerOf(spec, layout);
      rows[name][layout] = await growthWhenLookingAhead(lexer, inputs, FACTOR, settings.effort);
    }
  }
  const caption = `The same from ${length / 1000} KB, for a cursor that looks ahead at every token:`;
  return { caption, corner: 'workload', rows };
}
