// What a parser's habits cost: each caller is timed against a plain loop that lacks the habit.

import c from '../../examples/c.js';
import type { Spec } from '../../src/grammar/spec.js';
import { apart } from '../competitors/apart.js';
import { TOKENS_PER_CHANGE } from '../competitors/caller-loops.js';
import { decode } from '../competitors/competitors.js';
import type { LoopName } from '../competitors/loops.js';
import { type Contest, type Entrant, hold, type Speeds } from '../harness/contest.js';
import { layoutName, lexerOf } from '../harness/modules.js';
import type { Figures } from '../harness/table.js';
import { nesting } from '../inputs/hostile.js';
import { PUBLISHED } from '../inputs/published.js';
import { withDistantTwin, withHashbang, withTwinMode } from '../inputs/specs.js';
import { againstTable, earlierLayouts } from './against.js';
import { FAST_LAYOUTS, pick, pickLayouts, type Section, type Settings } from './section.js';

const SCRIPT_BYTES = 1_000_000;
const DEPTH = 400_000;

/** A loop with its rules and its text. */
interface Trial {
  readonly name: string;
  readonly loop: LoopName;
  readonly spec: Spec;
  text(): string;
}

interface Caller extends Trial {
  readonly what: string;
  /** The loop that it is compared with. */
  readonly plain: Trial;
}

/** The second megabyte of the TypeScript compiler, since the first is largely tables. */
const script = (): string =>
  decode(PUBLISHED.typescript.read().subarray(SCRIPT_BYTES, 2 * SCRIPT_BYTES));
const deep = (): string => '('.repeat(DEPTH) + ')'.repeat(DEPTH);
const paired = (): string => '()'.repeat(DEPTH);

const CURSOR: Trial = { name: 'cursor', loop: 'readsKinds', spec: c, text: script };
const BATCHES: Trial = { name: 'batches', loop: 'batches', spec: c, text: script };
const PAIRS: Trial = { name: 'pairs', loop: 'batches', spec: nesting, text: paired };
const CURSOR_PAIRS: Trial = { ...PAIRS, name: 'pairs-cursor', loop: 'readsKinds' };
const twins = withTwinMode(c);

/** A caller that differs from a plain loop only by `changes`. */
function caller(name: string, what: string, plain: Trial, changes: Partial<Trial>): Caller {
  return { ...plain, ...changes, name, what, plain };
}

export const CALLERS: readonly Caller[] = [
  caller('lines', 'reads `line` and `column`', CURSOR, { loop: 'readsPlaces' }),
  caller('look-ahead', '`save`, `next`, `restore`', CURSOR, { loop: 'looksAhead' }),
  caller('set-mode', '`setMode` between modes that are alike', CURSOR, {
    loop: 'alwaysChangesMode',
    spec: twins,
  }),
  caller('other-mode', '`setMode` between modes that differ', CURSOR, {
    loop: 'alwaysChangesMode',
    spec: withDistantTwin(c),
  }),
  caller('keep-mode', `\`setMode\`, one change in ${TOKENS_PER_CHANGE}`, CURSOR, {
    loop: 'seldomChangesMode',
    spec: twins,
  }),
  caller('hashbang', 'adds the rule `/^#!.*/`', BATCHES, { spec: withHashbang(c) }),
  caller('stream', 'streams chunks of 64 KiB', BATCHES, { loop: 'stream' }),
  caller('pops', 'deep pops, through `batches`', PAIRS, { text: deep }),
  caller('pops-cursor', 'deep pops, through a cursor', CURSOR_PAIRS, { text: deep }),
];

export const callers: Section = async (settings) => {
  const picked = pick(CALLERS, settings.workloads);
  const speeds: Speeds = {};
  const rows: Figures = {};
  for (const form of ['string', 'bytes']) {
    // Only a plain loop and its callers race together, which keeps the number of processes down.
    for (const plain of new Set(picked.map((it) => it.plain))) {
      const group = picked.filter((it) => it.plain === plain);
      const contests: Contest[] = [];
      for (const trial of [plain, ...group]) contests.push(await contestOf(trial, form, settings));
      Object.assign(speeds, await hold(contests, settings.effort));
      for (const { name, what } of group) {
        const [own, base] = [name, plain.name].map((it) => speeds[`${it}, ${form}`] ?? {});
        const row = (rows[what] ??= {});
        for (const layout of Object.keys(own))
          row[`${layout}, ${form}`] = base[layout] / own[layout];
      }
    }
  }
  return {
    callers: { caption: 'Time, as a multiple of the plain loop’s:', corner: 'caller', rows },
    speeds: {
      caption: 'The same loops and the plain ones, in MB/s:',
      corner: 'loop',
      rows: speeds,
    },
    ...againstTable(speeds, settings),
  };
};

async function contestOf(trial: Trial, form: string, settings: Settings): Promise<Contest> {
  const { name, loop, spec } = trial;
  const text = trial.text();
  const builds = [
    ...pickLayouts(settings, FAST_LAYOUTS).map((layout) => ({ layout, commit: undefined })),
    ...earlierLayouts(settings).map((layout) => ({ layout, commit: settings.against })),
  ];
  const entrants: Record<string, Entrant> = {};
  for (const { layout, commit } of builds) {
    const options = { layout, commit, asBytes: form === 'bytes' };
    entrants[layoutName(layout, commit)] = await apart(loop, spec, text, options);
  }
  return {
    name: `${name}, ${form}`,
    bytes: Buffer.from(text),
    judge: await lexerOf(spec),
    entrants,
  };
}
