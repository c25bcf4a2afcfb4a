// What a scan remembers in a spec with `split`, `remember` or `pushAfter`: how far a split match has
// got, the delimiters of the levels, and the waiting pushes. The module keeps the last two in cells
// that never change (see abi.ts), and here each cell is an object. Before a call, those near the root
// are written to the module. After it, a cell is read when a place is asked for that leads to it.

import { CELL_DATA, CELL_LEFT_OUT, EXTENSION_SHIFT, EXTENSION_TAG } from '../contract/abi.js';

/** It is immutable. */
export interface Extension {
  /** Inside a match that is split, the tag that it has reached. Otherwise 0. */
  readonly tag: number;
  readonly root: Link;
}

interface Cell {
  readonly head?: Cell;
  readonly tail?: Cell;
  readonly data: ArrayLike<number>;
}

/** There is no root while no level has a delimiter and no push waits. */
export type Link = Cell | undefined;

/** How many levels a call is given. It pauses once it has popped all but the last. */
const LEVELS_GIVEN = 16;

/** The data of a root, and of a level. */
const NO_DATA = [0];

/** The cells of one call, by the index of their first word. */
export class Cells {
  readonly #known: Link[] = [];
  #words: Int32Array;
  /** The first few words stand for no cell. */
  size = CELL_DATA + 1;

  constructor(words: Int32Array) {
    this.#words = words;
  }

  /** Writes the cells of an extension, and returns its word. */
  write({ tag, root }: Extension = { tag: 0, root: undefined }): number {
    return (this.#writeCell(root, LEVELS_GIVEN) << EXTENSION_SHIFT) | tag;
  }

  /** Copies what the call has added, so that it can be read whoever has the instance. */
  keep(size: number): void {
    if (size > this.size) this.#words = this.#words.slice(0, size);
  }

  read(word: number): Extension {
    return { tag: word & EXTENSION_TAG, root: this.#readCell(word >>> EXTENSION_SHIFT) };
  }

  /** Writes all of the cell's head, and so many cells of its tail. Returns its index. */
  #writeCell(cell: Link, tails: number): number {
    if (!cell) return 0;
    if (tails < 0) return CELL_LEFT_OUT;
    const links = [this.#writeCell(cell.head, Infinity), this.#writeCell(cell.tail, tails - 1)];
    const index = this.size;
    this.#words.set([...links, cell.data.length], index);
    this.#words.set(cell.data, index + CELL_DATA);
    this.size += CELL_DATA + cell.data.length;
    this.#known[index] = cell;
    return index;
  }

  #readCell(index: number): Link {
    if (index === 0) return undefined;
    const words = this.#words;
    return (this.#known[index] ??= {
      head: this.#readCell(words[index]),
      tail: this.#readCell(words[index + 1]),
      data: words.slice(index + CELL_DATA, index + CELL_DATA + words[index + 2]),
    });
  }
}

/** The root after a caller's push, whose level has none. */
export function afterPush(root: Link): Link {
  return root?.tail ? { ...root, tail: { tail: root.tail, data: NO_DATA } } : root;
}

/** The root after a caller's pop. */
export function afterPop(root: Link): Link {
  const tail = root?.tail?.tail;
  return root?.head || tail ? { ...root!, tail } : undefined;
}

/** The same cells, or the root that `change` makes of them, with the rest of any match dropped. */
export function betweenMatches(
  extension?: Extension,
  change = (root: Link): Link => root,
): Extension | undefined {
  return extension && { tag: 0, root: change(extension.root) };
}

export function sameExtensions(left?: Extension, right?: Extension): boolean {
  return (left?.tag ?? 0) === (right?.tag ?? 0) && sameCells(left?.root, right?.root);
}

function sameCells(left: Link, right: Link): boolean {
  for (; left !== right; left = left.tail, right = right.tail) {
    if (!left || !right || `${left.data}` !== `${right.data}`) return false;
    if (!sameCells(left.head, right.head)) return false;
  }
  return true;
}
