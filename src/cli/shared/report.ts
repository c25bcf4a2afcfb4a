// Shows diagnostics to a person: the place, the line with a caret, an example and a hint. One that is
// repeated is shown once, with a list of its other places.

import type { Diagnostic, Location } from '../../grammar/diagnostic.js';
import { groupRepeats, type Repeated } from '../../grammar/repeats.js';
import { readBytes } from '../../node/read.js';
import { decodeLexFile } from '../../lex/file/decode.js';
import { widthOf } from '../../text/columns.js';
import { display, printable } from '../../text/printable.js';
import { type Paint, painterFor } from './terminal.js';

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
/** How much of a long line is shown on each side of the caret. */
const MARGIN = 70;

export interface ReportOptions {
  readonly notes?: boolean;
  readonly stream?: NodeJS.WriteStream;
}

export async function reportDiagnostics(
  diagnostics: readonly Diagnostic[],
  { notes = false, stream = process.stderr }: ReportOptions = {},
): Promise<void> {
  const paint = painterFor(stream);
  const files = new Map<string, string[]>();
  for (const diagnostic of groupRepeats(selectDiagnostics(diagnostics, notes))) {
    const { location } = diagnostic;
    if (location && !files.has(location.file)) {
      files.set(location.file, await readLines(location.file));
    }
    const line = location && files.get(location.file)![location.line - 1];
    stream.write(`${formatDiagnostic(diagnostic, line, paint)}\n\n`);
  }
}

export function selectDiagnostics(diagnostics: readonly Diagnostic[], notes = false): Diagnostic[] {
  return diagnostics.filter(({ severity }) => notes || severity !== 'note');
}

/** The lines of a file, or none if it can't be read: its diagnostics then show no excerpt. */
function readLines(file: string): Promise<string[]> {
  return readBytes(file).then(
    (bytes) => decodeLexFile(bytes).split(/\r\n?|\n/),
    () => [],
  );
}

function formatDiagnostic(diagnostic: Repeated, line: string | undefined, paint: Paint): string {
  const { severity, code, message, location, example, hint, alsoAt } = diagnostic;
  const place = location && `${printable(location.file)}:${location.line}:${location.column}: `;
  const label = paint(COLOURS[severity], `${severity}:`);
  return [
    `${place ? paint('bold', place) : ''}${label} ${printable(message)} ${paint('dim', `[${code}]`)}`,
    ...(location && line !== undefined ? excerpt(line, location, paint) : []),
    ...(alsoAt === undefined ? [] : [`  ${paint('bold', 'also at:')} ${alsoAt}`]),
    ...(example === undefined ? [] : [`  ${paint('bold', 'example:')} ${display(example)}`]),
    ...(hint === undefined ? [] : [`  ${paint('bold', 'hint:')} ${printable(hint)}`]),
  ].join('\n');
}

function excerpt(line: string, location: Location, paint: Paint): string[] {
  const caret = location.column - 1;
  const [from, to] = [Math.max(0, caret - MARGIN), caret + MARGIN];
  const show = (text: string): string => printable(text.replaceAll('\t', '    '));
  const before = (from > 0 ? '…' : '') + show(line.slice(from, caret));
  const after = show(line.slice(caret, to)) + (to < line.length ? '…' : '');
  const number = String(location.line);
  const indent = ' '.repeat(widthOf(before));
  return [
    `  ${paint('dim', `${number} |`)} ${before}${after}`,
    `  ${paint('dim', `${' '.repeat(number.length)} |`)} ${indent}${paint('green', '^')}`,
  ];
}
