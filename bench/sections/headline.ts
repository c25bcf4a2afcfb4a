// Real languages on real files, against the best native build of re2c on each. A ratio moves from one
// process to the next, with where its code and data happen to lie, so the race is run in several.

import { fileURLToPath } from 'node:url';
import type { Commit } from '../harness/commit.js';
import { layoutName } from '../harness/modules.js';
import type { Speeds } from '../harness/contest.js';
import { run } from '../harness/host.js';
import {
  byName,
  type Figures,
  MEAN,
  type Rows,
  type Tables,
  withSummary,
} from '../harness/table.js';
import { HEADLINE } from '../inputs/workloads.js';
import { bestRe2c } from './ratios.js';
import { FAST_LAYOUTS, pick, type Section } from './section.js';

const RUNS = 5;
const SCRIPT = fileURLToPath(new URL('headline-process.ts', import.meta.url));

export const headline: Section = async ({ effort, quick, workloads, against }): Promise<Tables> => {
  const picked = pick(HEADLINE, workloads);
  if (picked.length === 0) return {};
  const job = JSON.stringify({ effort, workloads, commit: against?.name });
  const runs = Array.from({ length: quick ? 1 : RUNS }, () =>
    figuresOf(
      JSON.parse(run(process.execPath, [...process.execArgv, SCRIPT, job]).toString()),
      against,
    ),
  );
  const over = (row: string, summarise: (sorted: number[]) => number): Record<string, number> =>
    byName(Object.keys(runs[0][row]), (column) =>
      summarise(runs.map((figures) => figures[row][column]).sort((a, b) => a - b)),
    );
  const median = (sorted: number[]): number => sorted[sorted.length >> 1];

  const rows: Rows = {};
  for (const { name, rules } of picked) rows[name] = { rules, ...over(name, median) };
  rows[MEAN] = over(MEAN, median);
  rows['lowest mean of a run'] = over(MEAN, (sorted) => sorted[0]);
  rows['highest mean of a run'] = over(MEAN, (sorted) => sorted.at(-1)!);
  const caption = `MB/s through \`batches\`, and ratios; each is the median of ${runs.length} runs:`;
  return { speeds: { caption, corner: 'file', rows } };
};

function figuresOf(speeds: Speeds, against?: Commit): Figures {
  const earlier = against ? FAST_LAYOUTS : [];
  return withSummary(
    byName(Object.keys(speeds), (name) => {
      const { code, lanes, re2c } = speeds[name];
      const best = bestRe2c(speeds[name]);
      return {
        code,
        lanes,
        're2c -b': re2c,
        'best re2c': best,
        'code / best': code / best,
        'lanes / best': lanes / best,
        ...byName(
          earlier.map((layout) => `${layout} / ${layoutName(layout, against)}`),
          (column) => {
            const [today, then] = column.split(' / ');
            return speeds[name][today] / speeds[name][then];
          },
        ),
      };
    }),
  );
}
