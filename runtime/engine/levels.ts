// The open levels of `indentation` between calls. The module opens and closes them itself (see
// abi.ts). The runtime keeps a copy of their nodes, and one word then stands for them at any token.

import {
  LEVEL_BELOW,
  LEVEL_NODE_SIZE,
  LEVEL_NODES,
  LEVEL_SHIFT,
  LEVEL_STAGE,
  LEVEL_WIDTH,
  TAB_WIDTH,
} from '../contract/abi.js';

/** It is immutable. */
export interface Levels {
  readonly nodes: ArrayLike<number>;
  /** The word that abi.ts calls LEVEL. */
  readonly top: number;
}

export const NO_LEVELS: Levels = { nodes: [], top: 0 };

/** The same levels, for a scan that goes on somewhere else, where no token is being measured. */
export function withoutStage(levels: Levels): Levels {
  return levels.top & LEVEL_STAGE
    ? { nodes: levels.nodes, top: levels.top & ~LEVEL_STAGE }
    : levels;
}

/** Whether both have the same stage, and open levels of the same widths. */
export function sameLevels(left: Levels, right: Levels): boolean {
  const wordOf = ({ nodes }: Levels, node: number, word: number): number =>
    nodes[LEVEL_NODES + LEVEL_NODE_SIZE * node + word];
  let leftNode = left.top >> LEVEL_SHIFT;
  let rightNode = right.top >> LEVEL_SHIFT;
  while (leftNode && rightNode) {
    if (wordOf(left, leftNode, LEVEL_WIDTH) !== wordOf(right, rightNode, LEVEL_WIDTH)) return false;
    leftNode = wordOf(left, leftNode, LEVEL_BELOW);
    rightNode = wordOf(right, rightNode, LEVEL_BELOW);
  }
  return leftNode === rightNode && ((left.top ^ right.top) & LEVEL_STAGE) === 0;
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
  tabWidth = TAB_WIDTH,
): number {
  const unitAt = (at: number): number =>
    typeof input === 'string' ? input.charCodeAt(at) : input[at];
  while (offset > origin && unitAt(offset - 1) !== LINE_FEED && unitAt(offset - 1) !== RETURN)
    offset--;
  for (let width = 0; ; offset++) {
    if (unitAt(offset) === SPACE) width++;
    else if (unitAt(offset) === TAB) width += tabWidth - (width % tabWidth);
    else return width;
  }
}
