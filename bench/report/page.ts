// Rewrites the generated parts of docs/benchmark.md, and its chart.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { BROWSERS } from '../browser/browsers.js';
import { ROOT, versionOf } from '../harness/host.js';
import type { Settings } from '../sections/section.js';
import { drawChart } from './chart.js';
import { type Table, type Tables, toMarkdown } from '../harness/table.js';

const PAGE = join(ROOT, 'docs', 'benchmark.md');
const CHART = join(ROOT, 'docs', 'benchmark.svg');

/** A generated part of the page. Its name is `machine`, or a section and a table: `ways.speeds`. */
const PART = /(<!-- generated: (\S+) -->)[^]*?(<!-- end -->)/g;

/**
 * Writes those tables that the page has a part for. `picked` holds the sections named on the command
 * line. If there are any, each says how it was measured, since the rest of the page is another run's.
 */
export async function writePage(
  results: Readonly<Record<string, Tables>>,
  picked: readonly string[],
  settings: Settings,
): Promise<void> {
  const run = describeRun(picked, settings);
  function markdownOf(part: string): string | undefined {
    if (part === 'machine') return picked.length === 0 ? run : undefined;
    const [section, name] = part.split('.');
    if (!results[section]) return undefined;
    if (!results[section][name]) throw new Error(`${PAGE} asks for ${part}, which is no table.`);
    return toMarkdown(withoutOtherCommits(results[section][name])) + (picked.length > 0 ? run : '');
  }
  const page = readFileSync(PAGE, 'utf8').replace(PART, (old, open, part, close) => {
    const markdown = markdownOf(part);
    return markdown === undefined ? old : `${open}\n\n${markdown}\n\n${close}`;
  });
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  if (results.headline) writeFileSync(CHART, drawChart(results.headline.speeds));
}

/** Drops the rows and columns of `--against`, whose names are such as `code@4f8df6d`. */
function withoutOtherCommits(table: Table): Table {
  const todays = <Cell>(cells: Record<string, Cell>): [string, Cell][] =>
    Object.entries(cells).filter(([name]) => !name.includes('@'));
  const rows = todays(table.rows).map(([name, row]) => [name, Object.fromEntries(todays(row))]);
  return { ...table, rows: Object.fromEntries(rows) };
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
    `on ${processor()} (${availableParallelism()} cores, ${memory}, ${type()} ` +
    `${machine()}) with ${versions.join(', ')}.`
  );
}

/** A virtual machine may hide the processor's name, but Linux still tells its family and model. */
function processor(): string {
  const facts = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const [, family, model] = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)/m.exec(facts) ?? [];
  return cpus()[0].model + (family ? `, family ${family}, model ${model}` : '');
}
