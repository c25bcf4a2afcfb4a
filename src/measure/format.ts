// What `wasmlex bench` prints.

import type { GeneralRunCounts } from './general-run.js';
import { alignColumns } from '../text/columns.js';
import type { Layout } from '../plan/layout-names.js';

/** The output of `--json`. */
export interface BenchResult {
  readonly bytes: number;
  readonly tokens: number;
  readonly errors: number;
  readonly layouts: readonly LayoutResult[];
  /** The layout that is fastest when warm. */
  readonly winner: Layout;
  /** What the layout `code` leaves to the general run. */
  readonly generalRun: GeneralRunCounts;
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

export function formatResult({ bytes, tokens, layouts, winner, generalRun }: BenchResult): string {
  const heading = ['layout', ...Object.keys(COLUMNS)];
  const rows = layouts.map((result) => [
    result.layout,
    ...Object.values(COLUMNS).map((figure) => formatFigure(figure(result))),
  ]);
  const toTheRight = heading.map((_, i) => i > 0);
  const table = alignColumns([heading, ...rows], toTheRight);
  return `${bytes} bytes, ${tokens} tokens\n\n${table}\nFastest: --layout ${winner}\n${describeGeneralRun(generalRun)}`;
}

/** A match takes the general run five to ten times as long, so this share of them costs a fifth. */
const LARGE_SHARES = { matches: 0.03, bytes: 0.25 };

/** Each call leaves its last match or two to the general run, whatever the rules are. */
const FEW_MATCHES = 20;
const BYTES_PER_HARMLESS_MATCH = 10_000;

const MOST_RULES = 5;

function describeGeneralRun({ matches, bytes, shares, rules }: GeneralRunCounts): string {
  const isLarge = shares.matches >= LARGE_SHARES.matches || shares.bytes >= LARGE_SHARES.bytes;
  if (!isLarge || matches <= FEW_MATCHES + bytes / BYTES_PER_HARMLESS_MATCH) return '';
  const [ofMatches, ofBytes] = [shares.matches, shares.bytes].map((it) => Math.round(100 * it));
  const rows = rules
    .slice(0, MOST_RULES)
    .map((it) => [`  ${it.name}`, `${it.matches} matches`, `${it.bytes} bytes`]);
  return [
    `\nThe layout code leaves ${ofMatches}% of the matches and ${ofBytes}% of the bytes to the slower general run:\n`,
    alignColumns(rows, [false, true, true]),
    '`wasmlex explain --stage plan` says why.\n',
  ].join('');
}

/** Three significant digits, or a whole number. */
export function formatFigure(value: number): string {
  return Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}
