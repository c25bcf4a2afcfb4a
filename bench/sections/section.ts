import type { Effort } from '../../src/measure/race.js';
import { type Layout, LAYOUTS } from '../../src/wasm/layout-names.js';
import type { Tables } from '../report/table.js';

export interface Settings {
  readonly effort: Effort;
  /** Smaller inputs where their size is what takes the time. */
  readonly quick: boolean;
  /** The names of the scanners and of the workloads to run; all of them if absent. */
  readonly only?: readonly string[];
  readonly workloads?: readonly string[];
}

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
