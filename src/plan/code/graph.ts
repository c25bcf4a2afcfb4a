// Collects the blocks of a fast path. Blocks that are equal become one (hash-consing), so the ways
// that end in the same match share their code without being told to. A block that may lead back to
// itself gets its number first, and is made only once something is known to reach it.

import { memoised } from '../memoised.js';
import {
  type Block,
  type BlockId,
  type Reason,
  type Step,
  targetsOf,
  type Test,
} from './blocks.js';

export class BlockGraph {
  /** The blocks that are added through this object work on the address of this `level`. */
  constructor(
    private readonly level = 0,
    private readonly blocks: (Block | (() => Block))[] = [],
    private readonly numberOf = memoised((block: Block): BlockId => blocks.push(block) - 1),
  ) {}

  /** The same graph, for adding the blocks of a probe. */
  atLevel(level: number): BlockGraph {
    return new BlockGraph(level, this.blocks, this.numberOf);
  }

  /** The number of the block that is equal to this one. */
  add(block: Block): BlockId {
    return this.numberOf(this.withLevel(block));
  }

  /** Gives a function with one block for each list of arguments. The block is made when it is reached. */
  lazy<Key extends unknown[]>(make: (...key: Key) => Block): (...key: Key) => BlockId {
    return memoised((...key) => this.blocks.push(() => this.withLevel(make(...key))) - 1);
  }

  /** Runs the steps, and goes on to `next`. */
  run(steps: readonly Step[], next: BlockId): BlockId {
    return steps.length > 0 ? this.add({ steps, next }) : next;
  }

  leave(reason: Reason, rule?: number): BlockId {
    const isInVain = reason === 'no match' || reason === 'long backup';
    return this.numberOf({ leaves: this.level > 0 && isInVain ? 'probe' : reason, rule });
  }

  /** Goes on to `next`, unless the test holds and the attempt is left to the general run. */
  unless(test: Test, reason: Reason, next: BlockId): BlockId {
    if ('leaves' in this.blocks[next]) return next;
    return this.add({ branches: [{ test, target: this.leave(reason) }], next });
  }

  /** Goes on to `next` if `address` is more than `margin` bytes before `stop`. */
  beforeStop(next: BlockId, margin = 0): BlockId {
    return this.unless({ type: 'near stop', margin }, 'stop', next);
  }

  /** The blocks that `entry` leads to, numbered anew in breadth-first order. */
  finish(entry: BlockId): Block[] {
    const numbers = new Map([[entry, 0]]);
    const renumber = (id: BlockId): BlockId => numbers.get(id)!;
    const finished: Block[] = [];
    for (const id of numbers.keys()) {
      const pending = this.blocks[id];
      const block = typeof pending === 'function' ? pending() : pending;
      for (const target of targetsOf(block)) {
        if (!numbers.has(target)) numbers.set(target, numbers.size);
      }
      const { branches, table, next } = block;
      finished.push({
        ...block,
        branches: branches?.map(({ test, target }) => ({ test, target: renumber(target) })),
        table: table && { ...table, targets: table.targets.map(renumber) },
        next: next === undefined ? undefined : renumber(next),
      });
    }
    return finished;
  }

  private withLevel(block: Block): Block {
    return this.level > 0 ? { level: this.level, ...block } : block;
  }
}
