// How a block chooses among its targets: a few by a chain of tests, and many by a `br_table`. Inside
// a string, for example, it takes a test for the quote and one for the backslash.

import { fromCodes } from '../../pattern/code-set.js';
import type { Block, BlockId, Branch, Step, Subject, Test } from './blocks.js';
import type { BlockGraph } from './graph.js';

export type Branching = Pick<Block, 'branches' | 'table' | 'next'>;

/** The target for each value of a subject, or `undefined` for a value that can't occur. */
export type Targets = readonly (BlockId | undefined)[];

/** With more targets than this, one indirect jump beats a chain of tests. Measured on C and JSON. */
const MAX_TESTS = 4;

/** A table is sparse if it has this many entries for each test that could stand in for it. */
const ENTRIES_PER_TEST = 16;

/** The most common target is the default, and the table ends where only that is left. */
export function byTable(subject: Subject, targets: readonly BlockId[]): Branching {
  const { target: next } = groupByTarget(targets).reduce((a, b) =>
    b.values.length > a.values.length ? b : a,
  );
  const length = targets.findLastIndex((target) => target !== next) + 1;
  return length > 0 ? { table: { subject, targets: targets.slice(0, length) }, next } : { next };
}

/**
 * As `byTable`, but a long table with few exceptions to its default becomes a test for each. Among
 * the thousand classes of some Chinese keywords, one or two continue a keyword that has begun.
 */
export function bySparseTable(subject: Subject, targets: readonly BlockId[]): Branching {
  const branching = byTable(subject, targets);
  const entries = branching.table?.targets ?? [];
  const branches = groupByTarget(entries)
    .filter(({ target }) => target !== branching.next)
    .flatMap(({ target, values }) =>
      fromCodes(values).map((range): Branch => {
        return { test: { type: 'among', subject, values: [range] }, target };
      }),
    );
  if (entries.length < ENTRIES_PER_TEST * Math.max(MAX_TESTS, branches.length)) return branching;
  return { branches, next: branching.next };
}

/** Whether there are so many targets that `byTests` gives them a table. */
export function takesTable(targets: Targets): boolean {
  return groupByTarget(targets).length > MAX_TESTS + 1;
}

/** Where the targets take a table, the commonest target of the `likely` values is tested for first. */
export function byTests(
  graph: BlockGraph,
  subject: Subject,
  targets: Targets,
  isLikely: (value: number) => boolean = () => false,
): Branching {
  const groups = groupByTarget(targets).sort((a, b) => printable(b.values) - printable(a.values));
  const [common, ...others] = groups;
  const testsFor = (tested: typeof groups): Branch[] =>
    tested.map(({ target, values }) => ({ test: among(subject, values), target }));
  if (!takesTable(targets)) return { branches: testsFor(others), next: common.target };

  const all = targets.map((target) => target ?? common.target);
  return {
    branches: testsFor(groups.filter(({ values }) => isLikely(values[0])).slice(0, 1)),
    next: graph.add(byTable(subject, all)),
  };
}

/** A block that runs the steps and goes on by the subject; or the target, if there is only one. */
export function choice(
  graph: BlockGraph,
  subject: Subject,
  targets: Targets,
  steps?: readonly Step[],
): BlockId {
  const groups = groupByTarget(targets);
  if (groups.length === 1) return groups[0].target;
  return graph.add({ steps, ...byTests(graph, subject, targets) });
}

export function among(subject: Subject, values: Iterable<number>): Test {
  return { type: 'among', subject, values: fromCodes(values) };
}

function groupByTarget(targets: Targets): { target: BlockId; values: number[] }[] {
  const groups = new Map<BlockId, number[]>();
  targets.forEach((target, value) => {
    if (target === undefined) return;
    if (!groups.has(target)) groups.set(target, []);
    groups.get(target)!.push(value);
  });
  return Array.from(groups, ([target, values]) => ({ target, values }));
}

/** An estimate of how often a set of bytes turns up. */
function printable(values: readonly number[]): number {
  return values.filter((value) => value >= 0x20 && value < 0x7f).length;
}
