// Collects the blocks of a fast path. Blocks that are equal become one (hash-consing), so the ways
// that end in the same match share their code without being told to. A block that may lead back to
// itself gets its number first, and is made only once something is known to reach it.

import { memoised } from '../memoised.js';
import { type Block, type BlockId, type Reason, targetsOf, type Test } from './blocks.js';

export class BlockGraph {
  private readonly blocks: (Block | (() => Block))[] = [];

  /** The number of the block that is equal to this one. */
  readonly add = memoised((block: Block): BlockId => this.blocks.push(block) - 1);

  /** Gives a function with one block for each list of arguments. The block is made when it is reached. */
  lazy<Key extends unknown[]>(make: (...key: Key) => Block): (...key: Key) => BlockId {
    return memoised((...key) => this.blocks.push(() => make(...key)) - 1);
  }

  leave(reason: Reason, rule?: number): BlockId {
    return this.add({ leaves: reason, rule });
  }

  leaves(id: BlockId): boolean {
    return 'leaves' in this.blocks[id];
  }

  /** Goes on to `next`, unless the test holds and the attempt is left to the general run. */
  unless(test: Test, reason: Reason, next: BlockId): BlockId {
    if (this.leaves(next)) return next;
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
}
