// The project's benchmark. docs/benchmark.md has its method and its figures.

import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_EFFORT, type Effort } from '../src/measure/race.js';
import { messageOf } from '../src/node/usage-error.js';
import { goalTable } from './report/goals.js';
import { writePage } from './report/page.js';
import { type Tables, toMarkdown } from './harness/table.js';
import { COMPETITORS } from './competitors/competitors.js';
import { browsers } from './sections/browsers.js';
import { pipe } from './sections/pipe.js';
import { runtime } from './sections/runtime.js';
import { scaling } from './sections/scaling.js';
import type { Section, Settings } from './sections/section.js';
import { startup } from './sections/startup.js';
import { corpus, hostile, workloads } from './sections/throughput.js';
import { WORKLOADS } from './inputs/workloads.js';

/** `startup` is first, so that its compile times owe nothing to the compiling that others do. */
const SECTIONS: Record<string, Section> = {
  startup,
  corpus,
  workloads,
  hostile,
  runtime,
  scaling,
  pipe,
  browsers,
};

const QUICK_EFFORT: Effort = { warmUp: 50, rounds: 2, turn: 10 };

interface Options {
  readonly only?: string[];
  readonly on?: string[];
  readonly quick?: boolean;
  readonly rounds?: number;
  readonly write?: boolean;
}

async function main(picked: string[], options: Options): Promise<void> {
  const { only, on, quick = false, rounds, write } = options;
  if (write && picked.length > 0) throw new Error('--write needs a run of every section.');
  const effort = quick ? QUICK_EFFORT : DEFAULT_EFFORT;
  const settings: Settings = {
    effort: { ...effort, rounds: rounds ?? effort.rounds },
    quick,
    only,
    workloads: on,
  };

  const results: Tables = {};
  const parts: Record<string, string> = {};
  const show = (name: string, tables: Tables): void => {
    Object.assign(results, tables);
    parts[name] = Object.values(tables).map(toMarkdown).join('');
    process.stdout.write(parts[name]);
  };
  for (const [name, section] of Object.entries(SECTIONS)) {
    if (picked.length > 0 && !picked.includes(name)) continue;
    console.log(`## ${name}\n`);
    show(name, await section(settings));
  }
  show('goals', { goals: goalTable(results) });
  if (write) await writePage(parts, results.corpus, settings);
}

function listOption(flags: string, what: string, items: readonly { name: string }[]): Option {
  const known = items.map(({ name }) => name);
  return new Option(flags, `${what}, from: ${known.join(', ')}`).argParser((list) => {
    const names = list.split(',');
    if (names.every((name) => known.includes(name))) return names;
    throw new InvalidArgumentError(`Expected some of ${known.join(',')}.`);
  });
}

function count(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

const program = new Command('npm run bench --')
  .addArgument(new Argument('[sections...]', 'all by default').choices(Object.keys(SECTIONS)))
  .addOption(listOption('--only <a,b>', 'run only these scanners', COMPETITORS))
  .addOption(listOption('--on <a,b>', 'run only these workloads', WORKLOADS))
  .option('--quick', 'take fewer and shorter turns, and pipe less')
  .option('--rounds <n>', 'the number of turns that each scanner takes', count)
  .addOption(
    new Option('--write', 'rewrite the figures in docs/benchmark.md').conflicts(['only', 'on']),
  )
  .action(main);

await program.parseAsync().catch((error) => program.error(`error: ${messageOf(error)}`));
