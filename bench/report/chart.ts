// The chart: for each file of the corpus, a bar for each scanner, all on one scale.

import { formatFigure } from '../../src/measure/format.js';
import { CORPUS } from '../inputs/workloads.js';
import { figureOf, type Table } from '../harness/table.js';

const [OURS, PEER, INK] = ['#1f6feb', '#9aa4af', '#1f2328'];

const BARS = [
  ['lanes', 'wasmlex lanes', OURS],
  ['code', 'wasmlex code', OURS],
  ['table', 'wasmlex table', OURS],
  ['re2c', 're2c, native', PEER],
  ['re2c-wasm', 're2c, wasm', PEER],
  ['flex', 'flex, native', PEER],
  ['moo', 'moo', PEER],
  ['chevrotain', 'Chevrotain', PEER],
] as const;

const PANELS_ACROSS = 3;
const MARGIN = 20;
const TITLE_HEIGHT = 56;
const LABEL_WIDTH = 104;
const PANEL_WIDTH = 240;
const LONGEST_BAR = 190;
const ROW_HEIGHT = 19;
const BAR_HEIGHT = 13;

export function drawChart(corpus: Table): string {
  const bars = BARS.filter(([competitor]) => figureOf(corpus, competitor, CORPUS[0].name) > 0);
  const speeds = CORPUS.map(({ name }) =>
    bars.map(([competitor]) => figureOf(corpus, competitor, name)),
  );
  const scale = LONGEST_BAR / Math.max(...speeds.flat());
  const panelHeight = (bars.length + 2) * ROW_HEIGHT;

  const shapes = CORPUS.flatMap(({ name, rules }, panel) => {
    const column = panel % PANELS_ACROSS;
    const left = MARGIN + LABEL_WIDTH + column * PANEL_WIDTH;
    const top = TITLE_HEIGHT + Math.floor(panel / PANELS_ACROSS) * panelHeight;
    const rows = bars.flatMap(([, label, colour], i) => {
      const y = top + (i + 1) * ROW_HEIGHT;
      const length = Math.max(1, Math.round(speeds[panel][i] * scale));
      return [
        ...(column === 0 ? [text(left - 8, y, label, 'text-anchor="end"')] : []),
        `<rect x="${left}" y="${y - 11}" width="${length}" height="${BAR_HEIGHT}" fill="${colour}"/>`,
        text(left + length + 5, y, formatFigure(speeds[panel][i])),
      ];
    });
    return [text(left, top, `${name} (${rules} rules)`, 'font-weight="bold"'), ...rows];
  });

  const title = 'Scanning speed in MB/s; longer is faster';
  const width = 2 * MARGIN + LABEL_WIDTH + PANELS_ACROSS * PANEL_WIDTH;
  const height = TITLE_HEIGHT + Math.ceil(CORPUS.length / PANELS_ACROSS) * panelHeight - ROW_HEIGHT;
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
