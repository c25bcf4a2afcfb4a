// Whether compile time and memory follow the size of a spec, and how soon an explosion is refused.

import { execFileSync } from 'node:child_process';
import { builtPath } from '../harness/built.js';
import type { Rows } from '../harness/table.js';
import { EXPLODING, GROWING } from '../inputs/growing.js';
import type { Cost } from './compiling-process.js';
import type { Section } from './section.js';

const FACTOR = 10;

export const compiling: Section = async ({ quick }) => {
  const growing: Rows = {};
  for (const [name, { unit, usual }] of Object.entries(GROWING)) {
    const small = costOf(name, usual);
    const large = quick ? undefined : costOf(name, FACTOR * usual);
    const refusal = small.refusal ?? large?.refusal;
    if (refusal) throw new Error(`The spec "${name}" was refused: ${refusal}`);
    growing[name] = {
      size: `${usual} ${unit}`,
      s: small.seconds,
      MB: small.megabytes,
      [`s at ${FACTOR}×`]: large?.seconds ?? NaN,
      [`MB at ${FACTOR}×`]: large?.megabytes ?? NaN,
    };
  }

  const exploding: Rows = {};
  for (const name of Object.keys(EXPLODING)) {
    const { seconds, megabytes, refusal } = costOf(name);
    if (!refusal) throw new Error(`The spec "${name}" was not refused.`);
    exploding[name] = { s: seconds, MB: megabytes };
  }
  return {
    growing: { caption: 'Time and peak memory of `compile`:', corner: 'spec', rows: growing },
    exploding: { caption: 'Until an explosion is refused:', corner: 'spec', rows: exploding },
  };
};

function costOf(name: string, size = 0): Cost {
  const script = builtPath('bench/sections/compiling-process.js');
  const printed = execFileSync(process.execPath, [script, name, String(size)], {
    encoding: 'utf8',
  });
  return JSON.parse(printed);
}
