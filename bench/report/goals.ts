// The project's numeric goals, each worked out from the tables of one run.

import { formatFigure } from '../../src/measure/format.js';
import { ORDINARY } from '../sections/scaling.js';
import { CORPUS, HOSTILE, OTHERS, type Workload } from '../inputs/workloads.js';
import { LAYOUTS } from '../../src/wasm/layout-names.js';
import { figureOf, geometricMean, type Table, type Tables } from '../harness/table.js';

type Relation = 'at least' | 'at most' | 'under';
type Goal = readonly [
  what: string,
  figure: number,
  relation: Relation,
  bound: number,
  unit: string,
];

const names = (workloads: readonly Workload[]): string[] => workloads.map(({ name }) => name);
const FILES = names(CORPUS);

/** A figure that was not measured is NaN, and so is all that is worked out from it. */
function goals(tables: Tables): Goal[] {
  const at = (table: string, row: string, column: string): number =>
    figureOf(tables[table], row, column);
  const overFiles = (figure: (file: string) => number): number => geometricMean(FILES.map(figure));
  const speed = (competitor: string, file: string): number => at('corpus', competitor, file);
  const versus = (ours: string, ...peers: string[]): number =>
    overFiles((file) => speed(ours, file) / Math.max(...peers.map((peer) => speed(peer, file))));
  const best = (file: string): number =>
    Math.max(speed('code', file), speed('lanes', file)) / speed('re2c', file);
  const lanesToCode = Math.min(
    ...FILES.map((file) => speed('lanes', file) / speed('code', file)),
    ...names(OTHERS).map((name) => at('workloads', name, 'lanes / code')),
    ...names(HOSTILE).map((name) => at('hostile', name, 'lanes / code')),
  );
  const slowdown = (workload: string, plain: string): number =>
    at('workloads', plain, 'code') / at('workloads', workload, 'code');
  const startup = (workload: string, column: string): number =>
    at('startup', `${workload}, code`, column);
  const growth = (workloads: readonly Workload[]): number =>
    Math.max(...names(workloads).flatMap((name) => LAYOUTS.map((it) => at('scaling', name, it))));
  const worst = (table: string, prefix: string, figure: (row: string) => number): number => {
    const rows = Object.keys(tables[table]?.rows ?? {}).filter((row) => row.startsWith(prefix));
    return rows.length > 0 ? Math.max(...rows.map(figure)) : NaN;
  };
  const stringCost = (text: string): number =>
    worst('strings', text, (row) => at('strings', row, 'time ratio'));
  const loopToMoo = (loop: string): number =>
    overFiles((file) => at('loops', loop, file) / at('loops', 'moo', file));
  const shortToMoo = worst(
    'short',
    '',
    (row) => at('short', row, 'tokenize') / at('short', row, 'moo'),
  );
  const coldExcess = startup('sqlite', 'first pass ms') - 2 * startup('sqlite', 'warm pass ms');

  // prettier-ignore
  return [
    ['`code` against native re2c', versus('code', 're2c'), 'at least', 0.9, '×'],
    ['`code` against re2c in wasm', versus('code', 're2c-wasm'), 'at least', 1.1, '×'],
    ['`code` against the faster of moo and Chevrotain', versus('code', 'moo', 'chevrotain'), 'at least', 20, '×'],
    ['`table` against flex', versus('table', 'flex'), 'at least', 1, '×'],
    ['The better of `code` and `lanes` against native re2c', overFiles(best), 'at least', 1.5, '×'],
    ['The better of the two on sqlite', best('sqlite'), 'at least', 2, '×'],
    ['The better of the two on typescript', best('typescript'), 'at least', 2, '×'],
    ['The better of the two on its worst file', Math.min(...FILES.map(best)), 'at least', 1, '×'],
    ['`lanes` against `code` on its worst workload', lanesToCode, 'at least', 0.85, '×'],
    ['C lexer: compile time', startup('sqlite', 'compile ms'), 'under', 1000, ' ms'],
    ['C lexer: size', startup('sqlite', 'KB'), 'at most', 30, ' KB'],
    ['C lexer: first pass over sqlite, less two warm passes', coldExcess, 'at most', 10, ' ms'],
    ['SQL lexer: compile time', startup('sql', 'compile ms'), 'under', 2000, ' ms'],
    ['SQL lexer: size', startup('sql', 'KB'), 'at most', 40, ' KB'],
    ['SQL lexer: time against the same without keywords', slowdown('sql', 'sql-plain'), 'at most', 1.5, '×'],
    ['Unicode names: compile time', startup('unicode-names', 'compile ms'), 'under', 2000, ' ms'],
    ['Unicode names: time against ASCII names', slowdown('unicode-names', 'ascii-names'), 'at most', 1.1, '×'],
    ['Time for ten times the ordinary input, at worst', growth(ORDINARY), 'at most', 12, '×'],
    ['Time for ten times the hostile input, at worst', growth(HOSTILE), 'at most', 12, '×'],
    ['Resident memory with 5 GB piped in', at('pipe', '5 GB', 'peak resident MB'), 'under', 150, ' MB'],
    ['Time for an ASCII string against bytes, at worst', stringCost('ASCII'), 'at most', 1.15, '×'],
    ['Time for a string against bytes, on the `accents` rows', stringCost('accents'), 'at most', 2, '×'],
    ['A cursor loop against moo', loopToMoo('cursor'), 'at least', 10, '×'],
    ['Token objects and their text against moo', loopToMoo('Token objects'), 'at least', 3, '×'],
    ['Time for 40 bytes against moo, at worst', shortToMoo, 'at most', 1, '×'],
    ['The runtime, minified and gzipped', at('size', 'wasmlex/runtime', 'gzipped'), 'at most', 9, ' KB'],
  ];
}

function isMet([, figure, relation, bound]: Goal): boolean {
  if (relation === 'at least') return figure >= bound;
  return relation === 'under' ? figure < bound : figure <= bound;
}

export function goalTable(tables: Tables): Table {
  const all = goals(tables);
  const measured = all.filter(([, figure]) => !Number.isNaN(figure));
  const rows = measured.map((goal) => {
    const [what, figure, relation, bound, unit] = goal;
    const reached = formatFigure(figure) + unit;
    return [
      what,
      { goal: `${relation} ${bound}${unit}`, reached, result: isMet(goal) ? 'met' : '**missed**' },
    ];
  });
  const unmeasured = all.length - measured.length;
  const caption =
    `${measured.filter(isMet).length} of ${measured.length} goals are met` +
    (unmeasured > 0 ? `, and this run did not measure ${unmeasured} more:` : ':');
  return { caption, corner: 'measure', rows: Object.fromEntries(rows) };
}
