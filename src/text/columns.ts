const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3001-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;
/** A cell wider than this pushes the rest of its own row along, and no other. */
const WIDEST_ALIGNED = 48;

/**
 * How many columns of a terminal the text takes: two for a wide character, none for a combining
 * mark.
 */
export function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;
}

type Rows = readonly (readonly string[])[];

/** Pads the cells of each column to one width. */
export function padColumns(rows: Rows, toTheRight: readonly boolean[] = []): string[][] {
  const widths: number[] = [];
  for (const row of rows) {
    row.map(widthOf).forEach((width, column) => {
      widths[column] = Math.max(widths[column] ?? 0, width <= WIDEST_ALIGNED ? width : 0);
    });
  }
  const pad = (cell: string, column: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[column] - widthOf(cell)));
    return toTheRight[column] ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad));
}

/** Lays rows out as a table, with a line for each. */
export function alignColumns(rows: Rows, toTheRight?: readonly boolean[]): string {
  return padColumns(rows, toTheRight)
    .map((cells) => `${cells.join('  ').trimEnd()}\n`)
    .join('');
}
