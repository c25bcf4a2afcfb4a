// The open levels of indentation, as nodes that link downwards. runtime/contract/abi.ts says how the
// runtime keeps them. Within a call no node is changed, so one index stands for all the levels that
// are open at a token. After the widths 4, 0 and 2, node 2 has width 2 and links to node 0.

import * as abi from '../../../runtime/contract/abi.js';
import { LEVEL_FIELDS } from '../../plan/indentation.js';
import {
  type Int,
  type Local,
  locals,
  repeatWhile,
  type Statement,
  type Variable,
  when,
} from '../dsl/language.js';
import {
  add,
  cell,
  decrease,
  increase,
  lookUp,
  mul,
  ne,
  shl,
  storeWord,
  struct,
} from '../dsl/operators.js';

const Level = struct(...LEVEL_FIELDS);

export class Levels {
  private readonly nodes: number;

  /** `address` is that of the words that the runtime knows. The nodes follow them. */
  constructor(private readonly address: number) {
    this.nodes = address + 4 * abi.LEVEL_NODES;
  }

  /** One of the words before the nodes. */
  word(index: number): Variable {
    return cell(this.address + 4 * index);
  }

  at(node: Int): ReturnType<typeof Level.at> {
    return Level.at(add(this.nodes, mul(node, Level.size)));
  }

  /**
   * Drops the nodes of closed levels, as a call begins, and sets `free` to the first unused node.
   * Nodes are out of order only after an indent, whose line was as long as there are levels.
   */
  tidy(top: Local, free: Local, scratch: number): Statement {
    const [depth] = locals();
    const moveDown = [
      repeatWhile(depth, [
        storeWord(shl(depth, 2), scratch, this.at(top).width),
        top.set(this.at(top).below),
        decrease(depth),
      ]),
      depth.set(add(free, -1)),
      free.set(1),
      repeatWhile(ne(top, depth), this.open(lookUp(scratch, free), top, free)),
    ];
    return [
      this.word(abi.LEVELS_SIZE).set(0),
      depth.set(this.at(top).depth),
      free.set(add(depth, 1)),
      when(ne(top, depth), moveDown),
    ];
  }

  /** Opens a level above `top`, in the node `free`, and moves both on. */
  open(width: Int, top: Local, free: Local): Statement {
    const node = this.at(free);
    return [
      node.width.set(width),
      node.below.set(top),
      node.depth.set(add(this.at(top).depth, 1)),
      top.set(free),
      increase(free),
      this.word(abi.LEVELS_SIZE).set(add(abi.LEVEL_NODES, mul(free, Level.size / 4))),
    ];
  }
}
