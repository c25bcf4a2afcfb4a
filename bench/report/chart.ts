// The chart: for each file of the headline, a bar for each scanner, all on one scale.

import { formatFigure } from '../../src/measure/format.js';
import { HEADLINE } from '../inputs/workloads.js';
import { figureOf, type Table } from '../harness/table.js';

const [OURS, PEER, INK] = ['#1f6feb', '#9aa4af', '#1f2328'];

const BARS = [
  ['lanes', 'wasmlex lanes', OURS],
  ['code', 'wasmlex code', OURS],
  ['best re2c', 're2c, best build', PEER],
  ['re2c -b', 're2c -b', PEER],
] as const;

const PANELS_ACROSS = 3;
const MARGIN = 20;
const TITLE_HEIGHT = 56;
const LABEL_WIDTH = 104;
const PANEL_WIDTH = 240;
const LONGEST_BAR = 190;
const ROW_HEIGHT = 19;
const BAR_HEIGHT = 13;

export function drawChart(table: Table): string {
  const speeds = HEADLINE.map(({ name }) => BARS.map(([column]) => figureOf(table, name, column)));
  const scale = LONGEST_BAR / Math.max(...speeds.flat());
  const panelHeight = (BARS.length + 2) * ROW_HEIGHT;

  const shapes = HEADLINE.flatMap(({ name, rules }, panel) => {
    const column = panel % PANELS_ACROSS;
    const left = MARGIN + LABEL_WIDTH + column * PANEL_WIDTH;
    const top = TITLE_HEIGHT + Math.floor(panel / PANELS_ACROSS) * panelHeight;
    const rows = BARS.flatMap(([, label, colour], i) => {
      const y = top + (i + 1) * ROW_HEIGHT;
      const length = Math.max(1, Math.round(speeds[panel][i] * scale));
      return [
        ...(column === 0 ? [text(left - 8, y, label, 'text-anchor="end"')] : []),
        `<rect x="${left}" y="${y - 11}" width="${length}" height="${BAR_HEIGHT}" fill="${colour}"/>`,
        text(left + length + 5, y, formatFigure(speeds[panel][i])),
      ];
    });
    return [
      text(left, top, `${name} (${rules.replaceAll('`', '')})`, 'font-weight="bold"'),
      ...rows,
    ];
  });

  const title = 'Scanning speed in MB/s; longer is faster';
  const width = 2 * MARGIN + LABEL_WIDTH + PANELS_ACROSS * PANEL_WIDTH;
  const height =
    TITLE_HEIGHT + Math.ceil(HEADLINE.length / PANELS_ACROSS) * panelHeight - ROW_HEIGHT;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="${INK}">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
${text(MARGIN, 26, title, 'font-size="15" font-weight="bold"')}
${shapes.join('\n')}
</svg>
`;
}

function text(x: number, y: number, content: string, attributes?: string): string {
  return `<text x="${x}" y="${y}"${attributes ? ` ${attributes}` : ''}>${content}</text>`;
}
