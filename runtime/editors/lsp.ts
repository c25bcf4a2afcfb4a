// The `data` of a language server's semantic tokens, which Monaco takes too. Each token is five
// numbers: its line less the previous token's, its start in the line (less the previous token's, if
// that is on the same line), its length, its index in the legend, and its modifiers.

import { COUNTS_BYTES } from '../contract/hooks.js';
import type { Token } from '../contract/types.js';
import { splitLines } from '../text/input.js';

/**
 * `types` gives token types their index in the legend. Other types are left out, as are empty
 * tokens. A token of several lines is cut at each line break, since few clients take it whole.
 */
export default function toSemanticTokens<Type extends string>(
  tokens: Iterable<Token<Type, unknown>>,
  types: { readonly [Name in NoInfer<Type>]?: number },
): Uint32Array {
  const legend = legendOf(types);
  const data: number[] = [];
  let lastLine = 1;
  let lastColumn = 1;
  const add = (line: number, column: number, { length }: string, index: number): void => {
    if (length === 0) return;
    data.push(line - lastLine, column - (line === lastLine ? lastColumn : 1), length, index, 0);
    lastLine = line;
    lastColumn = column;
  };

  // A string's byte-order mark takes no column, but the protocol counts it. Only the offsets show it.
  // That of bytes is dropped as they are decoded.
  let markWidth = (tokens as { [COUNTS_BYTES]?: boolean })[COUNTS_BYTES] ? 0 : undefined;
  for (const token of tokens) {
    const { text, line, column } = token;
    markWidth ??= line === 1 && token.start === column ? 1 : 0;
    const index = legend.get(token.type);
    if (index === undefined) continue;
    const firstColumn = line === 1 ? column + markWidth : column;
    if (!text.includes('\n') && !text.includes('\r')) {
      add(line, firstColumn, text, index);
      continue;
    }
    const [first, ...others] = splitLines(text);
    add(line, firstColumn, first, index);
    // These count back from the end, as the token may begin with the `\n` of a `\r\n`.
    const endLine = token.endLine ?? line + others.length;
    others.forEach((part, i) => add(endLine - (others.length - 1 - i), 1, part, index));
  }
  return new Uint32Array(data);
}

function legendOf(types: Readonly<Record<string, number | undefined>>): Map<string, number> {
  const legend = new Map<string, number>();
  for (const [type, index] of Object.entries(types)) {
    if (index === undefined) continue;
    if (index !== index >>> 0)
      throw new RangeError(`wasmlex: "${type}" takes an index in the legend, not ${index}.`);
    legend.set(type, index);
  }
  return legend;
}
