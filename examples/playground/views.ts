// Results as elements. Users' text only ever becomes a text node.

import type { Diagnostic } from 'wasmlex';
import type { Token, Tokens } from 'wasmlex/runtime';
import { printable, quote } from '../../src/text/printable.js';
import type { Race } from './jobs.js';

type Select = (line: number, column: number, length?: number) => void;

const MOST_ROWS = 500;
const LONGEST_TEXT = 200;
/** Steps of this angle keep any number of hues far apart. */
const GOLDEN_ANGLE = 137.5;

function element(
  tag: string,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElement {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

function row(...cells: (Node | string)[]): HTMLElement {
  return element('tr', {}, ...cells.map((cell) => element('td', {}, cell)));
}

export function tokenLook({ kind, type }: Token): Record<string, string> {
  return {
    class: type === 'error' ? 'token error' : 'token',
    style: `--hue: ${kind * GOLDEN_ANGLE}`,
  };
}

export function tokenRows(tokens: Tokens, select: Select): HTMLElement[] {
  return Array.from({ length: Math.min(tokens.length, MOST_ROWS) }, (_, i) => {
    const token = tokens.at(i)!;
    const { type, text, line, column } = token;
    const shown = printable(text.slice(0, LONGEST_TEXT)) + (text.length > LONGEST_TEXT ? '…' : '');
    const created = row(`${line}:${column}`, element('span', tokenLook(token), type), shown);
    created.onclick = () => select(line, column, text.length);
    return created;
  });
}

export function tokenSummary({ length, errorCount }: Tokens): string {
  const errors = errorCount > 0 && `${errorCount} error${errorCount > 1 ? 's' : ''}`;
  const cut = length > MOST_ROWS && `the first ${MOST_ROWS} shown`;
  return [length.toLocaleString('en'), errors, cut].filter(Boolean).join(' · ');
}

export function diagnosticItem(diagnostic: Diagnostic, select: Select): HTMLElement {
  const { severity, message, location, example, hint } = diagnostic;
  const label = element('button', {}, location ? `${severity} on line ${location.line}` : severity);
  if (location) label.onclick = () => select(location.line, location.column);
  const item = element('li', { class: severity }, label, ` ${message}`);
  if (example !== undefined) item.append(element('small', {}, `Example: ${quote(example)}`));
  if (hint !== undefined) item.append(element('small', {}, hint));
  return item;
}

export function raceRows({ layouts }: Race): HTMLElement[] {
  const best = Math.max(...layouts.map(({ megabytesPerSecond }) => megabytesPerSecond));
  return layouts.map(({ layout, megabytesPerSecond: speed, moduleBytes }) => {
    const bar = element('div', {
      class: speed === best ? 'bar winner' : 'bar',
      style: `width: ${(100 * speed) / best}%`,
    });
    return row(layout, bar, `${Math.round(speed)} MB/s`, size(moduleBytes));
  });
}

export function size(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
