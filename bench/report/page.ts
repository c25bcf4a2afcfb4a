// Rewrites the generated parts of docs/benchmark.md, and its chart.

import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { BROWSERS } from '../browser/browsers.js';
import { ROOT, versionOf } from '../harness/host.js';
import type { Settings } from '../sections/section.js';
import { WORKLOADS } from '../inputs/workloads.js';
import { drawChart } from './chart.js';
import { type Table, type Tables, toMarkdown } from '../harness/table.js';

const PAGE = join(ROOT, 'docs', 'benchmark.md');
const CHART = join(ROOT, 'docs', 'benchmark.svg');

/**
 * Writes the tables of each section that was run. `picked` holds the sections named on the command
 * line. If there are any, each says how it was measured, since the rest of the page is another run's.
 */
export async function writePage(
  results: Readonly<Record<string, Tables>>,
  picked: readonly string[],
  settings: Settings,
): Promise<void> {
  const run = describeRun(picked, settings);
  const parts: Record<string, string> = { inputs: toMarkdown(inputTable()) };
  if (picked.length === 0) parts.machine = run;
  for (const [name, tables] of Object.entries(results)) {
    parts[name] = Object.values(tables).map(toMarkdown).join('') + (picked.length > 0 ? run : '');
  }
  const page = Object.entries(parts).reduce(
    (text, [name, markdown]) => replacePart(text, name, markdown),
    readFileSync(PAGE, 'utf8'),
  );
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  if (results.corpus) writeFileSync(CHART, drawChart(results.corpus.corpus));
}

function replacePart(page: string, name: string, markdown: string): string {
  const [open, close] = [`<!-- generated: ${name} -->`, '<!-- end -->'];
  const start = page.indexOf(open);
  const end = page.indexOf(close, start);
  if (start < 0 || end < 0) throw new Error(`${PAGE} lacks ${open} or its ${close}`);
  return `${page.slice(0, start)}${open}\n\n${markdown}\n\n${page.slice(end)}`;
}

function describeRun(picked: readonly string[], { quick, effort }: Settings): string {
  const packageVersion = (name: string): string =>
    JSON.parse(readFileSync(join(ROOT, 'node_modules', name, 'package.json'), 'utf8')).version;
  const commandVersion = (command?: string): string => (command && versionOf(command)) || 'missing';
  const versions = [
    `Node ${process.versions.node}`,
    ...['binaryen', 'moo', 'chevrotain'].map((name) => `${name} ${packageVersion(name)}`),
    ...['re2c', 'flex', 'gcc', 'clang'].map((name) => `${name} ${commandVersion(name)}`),
    ...BROWSERS.map(({ name, command }) => `${name} ${commandVersion(command())}`),
  ];
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const words = [...picked, '--write', ...(quick ? ['--quick'] : []), '--rounds', effort.rounds];
  return (
    `Measured by \`npm run bench -- ${words.join(' ')}\`, ` +
    `on ${cpus()[0].model} (${availableParallelism()} cores, ${memory}, ${type()} ` +
    `${machine()}) with ${versions.join(', ')}.`
  );
}

function inputTable(): Table {
  const rows = WORKLOADS.map(({ name, rules, input }) => [
    name,
    { rules, input: input.origin, MB: input.read().length / 1e6 },
  ]);
  return { caption: 'The workloads:', corner: 'workload', rows: Object.fromEntries(rows) };
}
