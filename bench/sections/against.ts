// What `--against` adds to a section: the fast layouts of another commit, and a table that compares
// today's with them.

import type { Layout } from '../../src/plan/layout-names.js';
import { byBatches, type Competitor } from '../competitors/competitors.js';
import type { Speeds } from '../harness/contest.js';
import { layoutName } from '../harness/modules.js';
import { byName, type Tables, withSummary } from '../harness/table.js';
import { BETTER, betterLayout } from './ratios.js';
import { FAST_LAYOUTS, pickLayouts, type Settings } from './section.js';

/** The layouts of the other commit that race: none without `--against`. */
export function earlierLayouts(settings: Settings): Layout[] {
  if (!settings.against) return [];
  return pickLayouts(settings).filter((layout) => FAST_LAYOUTS.includes(layout));
}

export function earlierCompetitors(settings: Settings): Competitor[] {
  return earlierLayouts(settings).map((layout) => byBatches(layout, settings.against));
}

export function againstTable(speeds: Speeds, settings: Settings): Tables {
  const { against } = settings;
  if (!against) return {};
  const rows = byName(Object.keys(speeds), (name) => {
    const row = speeds[name];
    const earlier = byName(FAST_LAYOUTS, (layout) => row[layoutName(layout, against)]);
    return {
      ...byName(FAST_LAYOUTS, (layout) => row[layout] / earlier[layout]),
      [BETTER]: betterLayout(row) / betterLayout(earlier),
    };
  });
  const caption = `Speed, as a multiple of the same layout's at ${against.name}:`;
  return { against: { caption, corner: 'workload', rows: withSummary(rows) } };
}
