// The open levels of `indentation` between calls. The module opens and closes them itself (see
// abi.ts). The runtime keeps a copy of their nodes, and one word then stands for them at any token.

import { LEVEL_STAGE, TAB_WIDTH } from '../contract/abi.js';

/** It is a value: no later token alters it. */
export interface Levels {
  readonly nodes: ArrayLike<number>;
  /** The word that abi.ts calls LEVEL. */
  readonly top: number;
}

export const NO_LEVELS: Levels = { nodes: [], top: 0 };

/** The same levels, for a scan that goes on somewhere else, where no token is half measured. */
export function atNewPlace({ nodes, top }: Levels): Levels {
  return { nodes, top: top & ~LEVEL_STAGE };
}

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;

/** The width of the blanks that begin the line of an offset. The input begins at `origin`. */
export function widthOfLine(
  input: string | ArrayLike<number>,
  origin: number,
  offset: number,
): number {
  const unitAt = (at: number): number =>
    typeof input === 'string' ? input.charCodeAt(at) : input[at];
  while (offset > origin && unitAt(offset - 1) !== LINE_FEED && unitAt(offset - 1) !== RETURN)
    offset--;
  for (let width = 0; ; offset++) {
    if (unitAt(offset) === SPACE) width++;
    else if (unitAt(offset) === TAB) width += TAB_WIDTH - (width % TAB_WIDTH);
    else return width;
  }
}
