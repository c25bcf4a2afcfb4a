import type { Effort } from '../../src/measure/race.js';
import { type Layout, LAYOUTS } from '../../src/plan/layout-names.js';
import type { Commit } from '../harness/commit.js';
import type { Tables } from '../harness/table.js';

export interface Settings {
  readonly effort: Effort;
  /** Whether to use smaller inputs in the sections whose time depends on their size. */
  readonly quick: boolean;
  /** The names of the scanners and of the workloads to run; all of them if absent. */
  readonly only?: readonly string[];
  readonly workloads?: readonly string[];
  /** Another commit, whose layouts race beside today's. */
  readonly against?: Commit;
}

/** One part of the benchmark, which measures something and returns its tables. */
export type Section = (settings: Settings) => Promise<Tables>;

export function pick<Item extends { readonly name: string }>(
  items: readonly Item[],
  names: readonly string[] | undefined,
): Item[] {
  return items.filter(({ name }) => names?.includes(name) ?? true);
}

export const FAST_LAYOUTS: readonly Layout[] = ['code', 'lanes'];

/** The layouts that `--only` names, or without it the `usual` ones. */
export function pickLayouts({ only }: Settings, usual: readonly Layout[] = LAYOUTS): Layout[] {
  return LAYOUTS.filter((layout) => (only ?? usual).includes(layout));
}
