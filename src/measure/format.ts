// What `wasmlex bench` prints.

import { alignColumns } from '../text/columns.js';
import type { Layout } from '../wasm/layout-names.js';

/** The output of `--json`. */
export interface BenchResult {
  readonly bytes: number;
  readonly tokens: number;
  readonly errors: number;
  readonly layouts: readonly LayoutResult[];
  /** The layout that is fastest when warm. */
  readonly winner: Layout;
}

interface LayoutResult {
  readonly layout: Layout;
  readonly megabytesPerSecond: number;
  readonly tokensPerSecond: number;
  readonly warmPassMs: number;
  readonly firstPassMs: number;
  readonly moduleBytes: number;
  readonly gzippedBytes: number;
  readonly compileMs: number;
}

const COLUMNS: Record<string, (result: LayoutResult) => number> = {
  'MB/s': (result) => result.megabytesPerSecond,
  'M tokens/s': (result) => result.tokensPerSecond / 1e6,
  'warm ms': (result) => result.warmPassMs,
  'first pass ms': (result) => result.firstPassMs,
  KB: (result) => result.moduleBytes / 1000,
  'KB gzipped': (result) => result.gzippedBytes / 1000,
  'compile ms': (result) => result.compileMs,
};

export function formatResult({ bytes, tokens, layouts, winner }: BenchResult): string {
  const heading = ['layout', ...Object.keys(COLUMNS)];
  const rows = layouts.map((result) => [
    result.layout,
    ...Object.values(COLUMNS).map((figure) => formatFigure(figure(result))),
  ]);
  const toTheRight = heading.map((_, i) => i > 0);
  const table = alignColumns([heading, ...rows], toTheRight);
  return `${bytes} bytes, ${tokens} tokens\n\n${table}\nFastest: --layout ${winner}\n`;
}

/** Three significant digits, or a whole number. */
export function formatFigure(value: number): string {
  return Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}
