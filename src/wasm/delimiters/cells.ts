// The delimiters of the levels and the waiting pushes, as lists of cells that never change once they
// are written (see runtime/contract/abi.ts). So one word, the context's extension, stands for all of
// them at any token. After `<<A` has pushed a level, it leads to a root, whose tail is a list with
// one item, whose head is the text `A`.

import * as abi from '../../../runtime/contract/abi.js';
import { MAX_DELIMITER_BYTES, MAX_WAITING_PUSHES } from '../../grammar/delimiters.js';
import { CELL_WORDS } from '../../plan/delimiters.js';
import { WORD } from '../../plan/memory.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  repeatWhile,
  type Variable,
} from '../dsl/language.js';
import {
  add,
  cell,
  gt,
  increase,
  loadByte,
  lt,
  shl,
  shr,
  storeByte,
  storeWord,
  struct,
  sub,
} from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';

/**
 * `value` is the first word of its data. In a text that is the length, and the bytes follow. In a
 * waiting push it is the kind that it waits for and its mode, and in any other cell 0.
 */
const Cell = struct('head', 'tail', 'length', 'value');
const ITEM_WORDS = Cell.size / WORD;

/** The most words that one match adds: a text, an item for each waiting push, and a few more. */
const MOST_ADDED =
  ITEM_WORDS * (MAX_WAITING_PUSHES + 4) + Math.ceil(MAX_DELIMITER_BYTES / WORD) + 1;

/** A cell is known by the index of its first word. The index 0 is no cell, and reads as zeros. */
export class Cells {
  readonly extension: Variable;
  /** (head, tail, value): adds an item or a root, and returns it. */
  readonly add: Callable<'i32'>;
  /** (from, to): adds the text between two addresses, and returns it. */
  readonly addText: Callable<'i32'>;
  private readonly address: number;
  private readonly size: Variable;

  constructor({ plan }: Parts) {
    this.extension = cell(0, plan.extension!.registers.current);
    this.address = plan.cells!;
    const size = (this.size = cell(0, plan.delimiters!.registers.size));

    this.add = define('addCell', 'i32', (head, tail, value) => {
      const added = this.at(size);
      return [
        [added.head.set(head), added.tail.set(tail), added.length.set(1), added.value.set(value)],
        increase(size, ITEM_WORDS),
        give(sub(size, ITEM_WORDS)),
      ];
    });

    this.addText = define('addText', 'i32', (from, to) => {
      const [text, words, target] = locals();
      return [
        // At least one zero ends it, so that no character of it can seem to go on.
        words.set(add(shr(sub(to, from), 2), 1)),
        text.set(this.add(0, 0, sub(to, from))),
        increase(this.at(text).length, words),
        increase(size, words),
        storeWord(shl(size, 2), this.address - WORD, 0),
        target.set(this.bytesOf(text)),
        repeatWhile(lt(from, to), [
          storeByte(target, 0, loadByte(from)),
          increase(from),
          increase(target),
        ]),
        give(text),
      ];
    });
  }

  at(index: Int): ReturnType<typeof Cell.at> {
    return Cell.at(add(shl(index, 2), this.address));
  }

  /** The list of the waiting pushes, the latest first. */
  get waiting(): Int {
    return this.at(shr(this.extension, abi.EXTENSION_SHIFT)).head;
  }

  /** The list of the levels, the current one first, down to the lowest that has a delimiter. */
  get levels(): Int {
    return this.at(shr(this.extension, abi.EXTENSION_SHIFT)).tail;
  }

  /** The address of a text's first byte. */
  bytesOf(text: Int): Int {
    return add(shl(text, 2), this.address + Cell.size);
  }

  /** Whether one more match might not find room. */
  get areFull(): Int {
    return gt(this.size, CELL_WORDS - MOST_ADDED);
  }
}
