// Time against the length of the input, which should be a straight line.

import { hold } from '../contest.js';
import { ATTACKS } from '../inputs/hostile.js';
import { byName } from '../report/table.js';
import { BY_BATCHES, contestsOf } from '../scanners.js';
import { COUNTRIES, HOSTILE, HOSTILE_LENGTH, SQLITE, type Workload } from '../workloads.js';
import { pick, type Section } from './section.js';

const FACTOR = 10;

export const ORDINARY = [COUNTRIES, SQLITE];

/** A longer attack, or several copies of a real file. */
function lengthened(workload: Workload): Workload {
  const attack = ATTACKS[workload.name];
  const read = (): Uint8Array =>
    attack
      ? Buffer.from(attack.text(FACTOR * HOSTILE_LENGTH))
      : Buffer.concat(Array(FACTOR).fill(workload.input.read()));
  return { ...workload, name: `${workload.name}, longer`, input: { ...workload.input, read } };
}

export const scaling: Section = async ({ effort, only, workloads }) => {
  const scanners = pick(BY_BATCHES, only);
  const pairs = pick([...ORDINARY, ...HOSTILE], workloads).map((one) => [one, lengthened(one)]);
  const contests = await contestsOf(pairs.flat(), scanners);
  // The long passes warm themselves up, and are too slow for all the rounds.
  const speeds = hold(contests, { ...effort, warmUp: 0, rounds: Math.ceil(effort.rounds / 2) });

  const layouts = scanners.map(({ name }) => name);
  const rows = pairs.map(([short, long]) => [
    short.name,
    byName(layouts, (layout) => (FACTOR * speeds[short.name][layout]) / speeds[long.name][layout]),
  ]);
  const caption = 'How many times as long ten times the input takes:';
  return { scaling: { caption, corner: 'workload', rows: Object.fromEntries(rows) } };
};
