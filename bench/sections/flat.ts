// Grammars of one mode, against every native build of re2c. They use nothing that the first release
// lacked, so `--against` can race any commit on them.

import { byBatches, contestsOf, RIVALS } from '../competitors/competitors.js';
import { hold } from '../harness/contest.js';
import { byName, withSummary } from '../harness/table.js';
import { FLAT } from '../inputs/workloads.js';
import { againstTable, earlierCompetitors } from './against.js';
import { bestRe2c, betterLayout } from './ratios.js';
import { FAST_LAYOUTS, pick, pickLayouts, type Section } from './section.js';

export const flat: Section = async (settings) => {
  const competitors = [
    ...pickLayouts(settings, FAST_LAYOUTS).map((layout) => byBatches(layout)),
    ...earlierCompetitors(settings),
    ...pick(RIVALS, settings.only),
  ];
  const contests = await contestsOf(pick(FLAT, settings.workloads), competitors);
  const speeds = await hold(contests, settings.effort);
  const ratios = byName(Object.keys(speeds), (name) => {
    const row = speeds[name];
    return {
      'code / re2c': row.code / row.re2c,
      'better / re2c': betterLayout(row) / row.re2c,
      'code / best': row.code / bestRe2c(row),
      'lanes / best': row.lanes / bestRe2c(row),
      'better / best': betterLayout(row) / bestRe2c(row),
    };
  });
  const corner = 'workload';
  return {
    flat: { caption: 'Flat grammars, in MB/s:', corner, rows: speeds },
    ratios: {
      caption: '`code`, `lanes` and the better of the two, against `re2c -b` and the best re2c:',
      corner,
      rows: withSummary(ratios),
    },
    ...againstTable(speeds, settings),
  };
};
