// The open levels of `indentation`, and the tokens that a change of them gives. With the levels 0, 2
// and 6 open, a line of width 2 gives a dedent, and one of width 4 gives a dedent and an error.

import { ERROR_KIND } from '../../grammar/action.js';
import type { Indentation } from '../../grammar/grammar.js';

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
