// Lexers with modes, and with letters past ASCII, against native re2c with the same rules.

import { byBatches, contestsOf, NATIVE_RE2C } from '../competitors/competitors.js';
import { hold } from '../harness/contest.js';
import { byName, type Figures, withSummary } from '../harness/table.js';
import { LANGUAGES, WORDS_AS_STRINGS, type Workload } from '../inputs/workloads.js';
import { againstTable, earlierCompetitors } from './against.js';
import { BETTER, betterLayout } from './ratios.js';
import { FAST_LAYOUTS, pick, pickLayouts, type Section } from './section.js';

export const languages: Section = async (settings) => {
  const layouts = pickLayouts(settings, FAST_LAYOUTS);
  const ours = [...layouts.map((layout) => byBatches(layout)), ...earlierCompetitors(settings)];
  const workloads = pick([...LANGUAGES, ...WORDS_AS_STRINGS], settings.workloads);
  const speeds = await hold(await contestsOf(workloads, [...ours, NATIVE_RE2C]), settings.effort);

  const ratios = (group: readonly Workload[]): Figures =>
    byName(
      pick(group, settings.workloads).map(({ name }) => name),
      (workload) => {
        const row = byName(
          ours.map(({ name }) => name),
          (name) => speeds[workload][name] / speeds[workload].re2c,
        );
        return { ...row, [BETTER]: betterLayout(row) };
      },
    );
  const corner = 'workload';
  return {
    languages: { caption: 'Real languages, in MB/s of UTF-8:', corner, rows: speeds },
    ratios: {
      caption: 'Bytes, as multiples of native re2c:',
      corner,
      rows: withSummary(ratios(LANGUAGES)),
    },
    strings: {
      caption: 'Strings, as multiples of native re2c on the bytes:',
      corner,
      rows: ratios(WORDS_AS_STRINGS),
    },
    ...againstTable(speeds, settings),
  };
};
