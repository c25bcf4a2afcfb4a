// What a module costs before the engine has optimised it: compile time, size and the first pass.

import { countTokens, race, timerOf } from '../../src/measure/race.js';
import { gzippedSize, timeFirstPass } from '../../src/measure/module-costs.js';
import { LAYOUTS } from '../../src/plan/layout-names.js';
import { builtPath } from '../harness/built.js';
import { moduleOf } from '../harness/modules.js';
import type { Rows } from '../harness/table.js';
import { COUNTRIES, HEADLINE, SQLITE } from '../inputs/workloads.js';
import { FAST_LAYOUTS, pick, pickLayouts, type Section } from './section.js';

const MEASURED = [SQLITE, COUNTRIES, ...pick(HEADLINE, ['script'])];

export const startup: Section = async (settings) => {
  const modules = [];
  for (const workload of pick(MEASURED, settings.workloads)) {
    for (const layout of pickLayouts(settings, workload === SQLITE ? LAYOUTS : FAST_LAYOUTS)) {
      const module = await moduleOf(workload.spec, layout);
      modules.push({
        ...module,
        name: `${workload.name}, ${layout}`,
        input: workload.input.read(),
      });
    }
  }
  const timers = modules.map(({ lexer, input }) => timerOf(() => countTokens(lexer, input)));
  const warm = await race(timers, settings.effort);

  const script = [builtPath('src/measure/first-pass.js')];
  const rows: Rows = {};
  modules.forEach(({ name, wasm, milliseconds, input }, i) => {
    rows[name] = {
      KB: wasm.length / 1000,
      'KB gzipped': gzippedSize(wasm) / 1000,
      'compile ms': milliseconds,
      'first pass ms': timeFirstPass(script, wasm, [input], settings.quick ? 1 : 5),
      'warm pass ms': warm[i],
    };
  });
  return { startup: { caption: 'Size and start-up:', corner: 'workload, layout', rows } };
};
