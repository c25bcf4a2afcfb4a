// Figures as data, and as Markdown that also reads well on a terminal.

import { formatFigure } from '../../src/measure/format.js';
import { padColumns } from '../../src/text/columns.js';

/** Cells by row and then by column. NaN is a figure that this run did not measure. */
export type Rows = Record<string, Record<string, number | string>>;

/** Rows that hold only numbers. */
export type Figures = Record<string, Record<string, number>>;

export interface Table {
  readonly caption: string;
  /** The heading over the names of the rows. */
  readonly corner: string;
  readonly rows: Rows;
}

/** Tables by name. */
export type Tables = Record<string, Table>;

export function figureOf(table: Table | undefined, row: string, column: string): number {
  const cell = table?.rows[row]?.[column];
  return typeof cell === 'number' ? cell : NaN;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export const MEAN = 'geometric mean';

/** Adds a row for the mean of each column, and one for its lowest figure. */
export function withSummary(rows: Figures): Figures {
  const all = Object.values(rows);
  const summary = (of: (values: number[]) => number): Record<string, number> =>
    byName(Object.keys(all[0] ?? {}), (column) => of(all.map((row) => row[column])));
  return { ...rows, [MEAN]: summary(geometricMean), worst: summary((it) => Math.min(...it)) };
}

/** An object with an entry for each name. */
export function byName<Value>(
  names: readonly string[],
  value: (name: string) => Value,
): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

/** Rows and columns with nothing in them are left out, and so is such a table. */
export function toMarkdown({ caption, corner, rows }: Table): string {
  const filled = (cell: number | string | undefined): boolean =>
    cell !== undefined && !Number.isNaN(cell);
  const names = Object.keys(rows).filter((name) => Object.values(rows[name]).some(filled));
  const columns = [...new Set(Object.values(rows).flatMap(Object.keys))].filter((column) =>
    names.some((name) => filled(rows[name][column])),
  );
  if (names.length === 0) return '';

  const show = (cell: number | string): string =>
    !filled(cell) ? '' : typeof cell === 'number' ? formatFigure(cell) : cell;
  const numeric = [
    false,
    ...columns.map((column) => names.some((name) => typeof rows[name][column] === 'number')),
  ];
  const [heading, ...body] = padColumns(
    [
      [corner, ...columns],
      ...names.map((name) => [name, ...columns.map((column) => show(rows[name][column]))]),
    ],
    numeric,
  );
  const rule = heading.map(({ length }, i) => (numeric[i] ? ':' : '-').padStart(length, '-'));
  const lines = [heading, rule, ...body].map((cells) => `| ${cells.join(' | ')} |\n`);
  return `${caption}\n\n${lines.join('')}\n`;
}
