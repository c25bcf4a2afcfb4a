// The formats of `tokenize`.

import type { Token, Tokens } from '../../../runtime/contract/types.js';
import { printable, quote, toJson } from '../../text/printable.js';
import type { TokenizeOptions } from '../shared/options.js';
import { painterFor } from '../shared/terminal.js';
import type { NextModes } from './mode-stacks.js';

export interface TokenFormat {
  /** The text to print for these tokens. `file` is given when there are several input files. */
  show(tokens: Tokens, file?: string, nextModes?: NextModes): string;
  finish?(): string;
}

type Types = readonly string[];

const PLACE_WIDTH = 9;
const MAX_TYPE_WIDTH = 20;

export const TOKEN_FORMATS: Record<TokenizeOptions['format'], (types: Types) => TokenFormat> = {
  table,
  jsonl,
  count,
};

function table(types: Types): TokenFormat {
  const paint = painterFor(process.stdout);
  const names = types.map(printable);
  const width = names.reduce((widest, name) => Math.max(widest, name.length), 0);
  const cells = names.map((name) =>
    paint(name === 'error' ? 'red' : 'cyan', name.padEnd(Math.min(width, MAX_TYPE_WIDTH))),
  );
  return linePerToken(({ kind, text, line, column }, file, modes) => {
    const place = `${line}:${column}`.padEnd(PLACE_WIDTH);
    const stack = modes ? `  ${paint('dim', `[${modes.map(printable).join(', ')}]`)}` : '';
    return `${paint('dim', file ? `${printable(file)}:${place}` : place)} ${cells[kind]} ${quote(text)}${stack}`;
  });
}

function jsonl(): TokenFormat {
  return linePerToken(({ type, text, start, end, line, column }, file, modes) =>
    toJson({ type, text, start, end, line, column, modes, file }),
  );
}

function linePerToken(
  format: (token: Token, file?: string, modes?: string[]) => string,
): TokenFormat {
  return {
    show(tokens, file, nextModes) {
      let lines = '';
      for (const token of tokens) lines += `${format(token, file, nextModes?.())}\n`;
      return lines;
    },
  };
}

function count(types: Types): TokenFormat {
  const counts = new Float64Array(types.length);
  return {
    show({ kinds, length }) {
      for (let i = 0; i < length; i++) counts[kinds[i]]++;
      return '';
    },
    finish() {
      const lines = types.flatMap((type, kind) =>
        counts[kind] > 0 ? `${printable(type)}\t${counts[kind]}\n` : [],
      );
      return `${lines.join('')}total\t${counts.reduce((sum, n) => sum + n)}\n`;
    },
  };
}
