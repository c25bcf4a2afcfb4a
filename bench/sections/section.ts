import type { Effort } from '../../src/measure/race.js';
import { type Layout, LAYOUTS } from '../../src/wasm/layout-names.js';
import type { Tables } from '../harness/table.js';

export interface Settings {
  readonly effort: Effort;
  /** Whether to use smaller inputs in the sections whose time depends on their size. */
  readonly quick: boolean;
  /** The names of the scanners and of the workloads to run; all of them if absent. */
  readonly only?: readonly string[];
  readonly workloads?: readonly string[];
}

/** One part of the benchmark, which measures something and returns its tables. */
export type Section = (settings: Settings) => Promise<Tables>;

export function pick<Item extends { readonly name: string }>(
  items: readonly Item[],
  names: readonly string[] | undefined,
): Item[] {
  return items.filter(({ name }) => names?.includes(name) ?? true);
}

export function pickLayouts({ only }: Settings): Layout[] {
  return LAYOUTS.filter((layout) => only?.includes(layout) ?? true);
}
