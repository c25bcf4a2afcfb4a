// Warm speed: on the corpus beside the peers, on other kinds of input, and on hostile input.

import { hold, type Speeds } from '../harness/contest.js';
import { byName, geometricMean, MEAN, type Rows, type Tables } from '../harness/table.js';
import { BY_BATCHES, contestsOf, COPY, COMPETITORS } from '../competitors/competitors.js';
import { CORPUS, HOSTILE, OTHERS, type Workload } from '../inputs/workloads.js';
import { againstTable, earlierCompetitors } from './against.js';
import { pick, type Section, type Settings } from './section.js';

/** A row for each scanner, and a column for each workload and for their mean. */
export function byCompetitor(
  workloads: readonly string[],
  competitors: readonly string[],
  figure: (workload: string, competitor: string) => number,
): Rows {
  return byName(competitors, (competitor) => {
    const row = byName(workloads, (workload) => figure(workload, competitor));
    return { ...row, [MEAN]: geometricMean(Object.values(row)) };
  });
}

export const corpus: Section = async (settings) => {
  const competitors = [...pick(COMPETITORS, settings.only), ...earlierCompetitors(settings)];
  const speeds: Speeds = {};
  for (const leavesGarbage of [false, true]) {
    const group = competitors.filter(
      (competitor) => Boolean(competitor.leavesGarbage) === leavesGarbage,
    );
    const contests = await contestsOf(pick(CORPUS, settings.workloads), group);
    for (const [file, row] of Object.entries(await hold(contests, settings.effort)))
      speeds[file] = { ...speeds[file], ...row };
  }

  const files = Object.keys(speeds);
  const names = competitors.map(({ name }) => name);
  const rows = byCompetitor(files, names, (file, name) => speeds[file][name] ?? NaN);
  for (const name of names) {
    if (files.some((file) => !(name in speeds[file]))) rows[name] = { [MEAN]: 'missing' };
  }
  const ratios = byCompetitor(files, names, (file, name) => speeds[file][name] / speeds[file].re2c);
  return {
    corpus: { caption: 'The corpus, in MB/s:', corner: 'scanner', rows },
    ratios: { caption: 'The same, as multiples of native re2c:', corner: 'scanner', rows: ratios },
    ...againstTable(speeds, settings),
  };
};

export const workloads: Section = (settings) =>
  compareLayouts('Other workloads, in MB/s:', OTHERS, settings);

export const hostile: Section = (settings) =>
  compareLayouts('Hostile input, in MB/s:', HOSTILE, settings);

async function compareLayouts(
  caption: string,
  all: readonly Workload[],
  settings: Settings,
): Promise<Tables> {
  const competitors = [
    ...pick([...BY_BATCHES, COPY], settings.only),
    ...earlierCompetitors(settings),
  ];
  const contests = await contestsOf(pick(all, settings.workloads), competitors);
  const rows: Speeds = await hold(contests, settings.effort);
  for (const row of Object.values(rows)) row['lanes / code'] = row.lanes / row.code;
  return { layouts: { caption, corner: 'workload', rows }, ...againstTable(rows, settings) };
}
