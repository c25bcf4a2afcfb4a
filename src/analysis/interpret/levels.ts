// The open levels of `indentation`, and the tokens that a change of them gives. With the levels 0, 2
// and 6 open, a line of width 2 gives a dedent, and one of width 4 gives a dedent and an error.

import { ERROR_KIND } from '../../grammar/action.js';
import type { Indentation } from '../../grammar/grammar.js';

const [TAB, LINE_FEED, RETURN, SPACE] = Array.from('\t\n\r ', (it) => it.charCodeAt(0));

/** The width of the spaces and tabs that begin the line of an offset. */
export function widthOfLine(codes: readonly number[], offset: number, tabWidth: number): number {
  while (offset > 0 && codes[offset - 1] !== LINE_FEED && codes[offset - 1] !== RETURN) offset--;
  let width = 0;
  for (; codes[offset] === SPACE || codes[offset] === TAB; offset++) {
    width += codes[offset] === TAB ? tabWidth - (width % tabWidth) : 1;
  }
  return width;
}

export class Levels {
  private readonly widths = [0];

  constructor(private readonly kinds: Indentation) {}

  /** Goes to a width, and returns the kinds of the tokens that this gives. */
  moveTo(width: number): number[] {
    const { widths, kinds } = this;
    if (width > widths.at(-1)!) {
      widths.push(width);
      return [kinds.indent];
    }
    const closed = widths.splice(widths.findLastIndex((open) => open <= width) + 1);
    const dedents = closed.map(() => kinds.dedent);
    return widths.at(-1) === width ? dedents : [...dedents, ERROR_KIND];
  }
}
