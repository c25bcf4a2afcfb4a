// The project's benchmark. docs/benchmark.md has its method and its figures.

import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_EFFORT, type Effort } from '../src/measure/race.js';
import { messageOf } from '../src/node/usage-error.js';
import { buildCommit } from './harness/commit.js';
import { writePage } from './report/page.js';
import { type Tables, toMarkdown } from './harness/table.js';
import { COMPETITORS, RIVALS } from './competitors/competitors.js';
import { browsers } from './sections/browsers.js';
import { CALLERS, callers } from './sections/callers.js';
import { compiling } from './sections/compiling.js';
import { editing } from './sections/editing.js';
import { flat } from './sections/flat.js';
import { groups } from './sections/groups.js';
import { headline } from './sections/headline.js';
import { declared } from './sections/declared.js';
import { languages } from './sections/languages.js';
import { pipe } from './sections/pipe.js';
import { runtime } from './sections/runtime.js';
import { scaling } from './sections/scaling.js';
import type { Section, Settings } from './sections/section.js';
import { small } from './sections/small.js';
import { spellings } from './sections/spellings.js';
import { startup } from './sections/startup.js';
import { corpus, hostile, workloads } from './sections/throughput.js';
import { ways } from './sections/ways.js';
import { WORDS_AS_STRINGS, WORKLOADS } from './inputs/workloads.js';

/** `startup` is first, so that its compile times owe nothing to the compiling that others do. */
const SECTIONS: Record<string, Section> = {
  startup,
  compiling,
  headline,
  ways,
  spellings,
  flat,
  corpus,
  workloads,
  languages,
  declared,
  groups,
  hostile,
  runtime,
  small,
  callers,
  editing,
  scaling,
  pipe,
  browsers,
};

const QUICK_EFFORT: Effort = { warmUp: 50, rounds: 2, turn: 10 };

interface Options {
  readonly only?: string[];
  readonly on?: string[];
  readonly against?: string;
  readonly quick?: boolean;
  readonly rounds?: number;
  readonly write?: boolean;
}

async function main(picked: string[], options: Options): Promise<void> {
  const { only, on, against, quick = false, rounds, write } = options;
  const effort = quick ? QUICK_EFFORT : DEFAULT_EFFORT;
  const settings: Settings = {
    effort: { ...effort, rounds: rounds ?? effort.rounds },
    quick,
    only,
    workloads: on,
    against: against === undefined ? undefined : await buildCommit(against),
  };

  const results: Record<string, Tables> = {};
  for (const [name, section] of Object.entries(SECTIONS)) {
    if (picked.length > 0 && !picked.includes(name)) continue;
    console.log(`## ${name}\n`);
    const start = performance.now();
    results[name] = await section(settings);
    process.stdout.write(Object.values(results[name]).map(toMarkdown).join(''));
    console.log(`This section took ${Math.ceil((performance.now() - start) / 1000)} s.\n`);
  }
  if (write) await writePage(results, picked, settings);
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
  .addOption(
    listOption('--only <a,b>', 'run only these scanners', [
      ...new Set([...COMPETITORS, ...RIVALS]),
    ]),
  )
  .addOption(
    listOption('--on <a,b>', 'run only these workloads or callers', [
      ...WORKLOADS,
      ...WORDS_AS_STRINGS,
      ...CALLERS,
    ]),
  )
  .option('--against <commit>', 'race the layouts code and lanes of this commit too')
  .option('--quick', 'take fewer and shorter turns, and pipe and look ahead over less')
  .option('--rounds <n>', 'the number of turns that each scanner takes', count)
  .addOption(
    new Option('--write', 'rewrite the figures of these sections in docs/benchmark.md').conflicts([
      'only',
      'on',
    ]),
  )
  .action(main);

await program.parseAsync().catch((error) => program.error(`error: ${messageOf(error)}`));
