// How a block of code chooses among its targets by one byte: a few by a chain of tests, and many by
// a `br_table`. Inside a string, for example, it takes a test for the quote and one for the
// backslash.

import { fromCodes } from '../../pattern/code-set.js';
import { type Block, groupByLabel, type Label, label } from '../dsl/flow.js';
import type { Int, Statement } from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import { loadByte, within } from '../dsl/operators.js';

export const BYTES = [...Array(256).keys()];

export type Branching = Pick<Block, 'branches' | 'table' | 'next'>;

/** With more targets than this, one indirect jump beats a chain of tests. */
const MAX_TESTS = 4;

/** A table is sparse if it has this many entries for each test that could stand in for it. */
const ENTRIES_PER_TEST = 16;

/** The most common target is the default, and the table ends where only that is left. */
export function byTable(index: Int, targets: readonly Label[]): Branching {
  const next = groupByLabel(targets).reduce((a, b) =>
    b.indices.length > a.indices.length ? b : a,
  ).target;
  const length = targets.findLastIndex(({ name }) => name !== next.name) + 1;
  return length > 0 ? { table: { index, targets: targets.slice(0, length) }, next } : { next };
}

/**
 * As `byTable`, but a long table with few exceptions to its default becomes a test for each. Among
 * the thousand classes of some Chinese keywords, one or two continue a keyword that has begun.
 */
export function bySparseTable(index: Int, targets: readonly Label[]): Branching {
  const branching = byTable(index, targets);
  const entries = branching.table?.targets ?? [];
  const branches = groupByLabel(entries)
    .filter(({ target }) => target.name !== branching.next?.name)
    .flatMap(({ target, indices }) => fromCodes(indices).map((range) => ({ range, target })));
  if (entries.length < ENTRIES_PER_TEST * Math.max(MAX_TESTS, branches.length)) return branching;
  return {
    branches: branches.map(({ range, target }) => [within(index, ...range), target]),
    next: branching.next,
  };
}

/**
 * `targets` has an entry for each byte; `undefined` for one that can't occur. Where they take a
 * table, the commonest target of the bytes that are `likely` is tested for first.
 */
export function byTests(
  byte: Int,
  targets: readonly (Label | undefined)[],
  isLikely: (value: number) => boolean,
  memory: Memory,
): Branching {
  const possible = [...targets.keys()].filter((value) => targets[value]);
  const groups = groupByLabel(possible.map((value) => targets[value]!))
    .map(({ target, indices }) => ({ target, values: indices.map((index) => possible[index]) }))
    .sort((a, b) => printable(b.values) - printable(a.values));
  const [common, ...others] = groups;
  const testsFor = (tested: typeof groups): Branching['branches'] =>
    tested.map(({ target, values }) => [isAmong(byte, values, memory, targets.length), target]);
  if (others.length <= MAX_TESTS) return { branches: testsFor(others), next: common.target };

  const all = targets.map((target) => target ?? common.target);
  return {
    branches: testsFor(groups.filter(({ values }) => isLikely(values[0])).slice(0, 1)),
    next: label(`table ${all.map(({ name }) => name).join()}`, () => byTable(byte, all)),
  };
}

/**
 * A label that runs `body` and goes on to the target at `index`. Where all the targets that can occur
 * are the same, it is just that one.
 */
export function choice(
  name: string,
  index: Int,
  targets: readonly (Label | undefined)[],
  memory: Memory,
  body?: Statement,
): Label {
  const groups = groupByLabel(targets.filter((target) => target !== undefined));
  if (groups.length === 1) return groups[0].target;
  const key = targets.map((target) => groups.findIndex((it) => it.target.name === target?.name));
  return label(`${name}(${groups.map(({ target }) => target.name).join()}; ${key.join()})`, () => ({
    body,
    ...byTests(index, targets, () => false, memory),
  }));
}

/** Whether a number below `count` is one of the values. */
export function isAmong(byte: Int, values: readonly number[], memory: Memory, count = 256): Int {
  const ranges = fromCodes(values);
  if (ranges.length === 1) return within(byte, ...ranges[0]);
  const members = new Set(values);
  return loadByte(
    byte,
    memory.bytes(Array.from({ length: count }, (_, value) => Number(members.has(value)))),
  );
}

/** A guess at how often a set of bytes turns up. */
function printable(values: readonly number[]): number {
  return values.filter((value) => value >= 0x20 && value < 0x7f).length;
}
