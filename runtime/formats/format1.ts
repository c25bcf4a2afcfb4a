// Drives a module of format 1, by making it look like one of format 2.
//
// Such a module keeps no mode stack from call to call. It lists the changes of mode that it made,
// and they are replayed here into the nodes and contexts that a current module would have written.
// It can't find lines either. Its other registers and flags are the same as today's.

import * as abi from '../contract/abi.js';
import { checkLimit, MAX_MODE_DEPTH } from '../contract/limits.js';
import type { Input } from '../contract/types.js';
import { type Modes, savedUnder, topOf } from '../engine/modes.js';
import { findStretches } from './format1-lines.js';
import { Format2Instance } from './format2.js';

/** The addresses in a manifest of format 1 that a current one lacks. */
interface Format1Manifest {
  /** What is now `endAddresses`. */
  readonly cuts: number;
  /** Two i32 for each change of mode: the number of tokens before its own, and what changes. */
  readonly changes: number;
}

// These registers had the indices of CONTEXT and NODE_COUNT.
const MODE = 4;
const CHANGE_COUNT = 8;

/** Where the module keeps what is now the register STALLS. */
const OLD_STALLS = 19;

/** The runtime has modes saved. The module pauses after a pop that needs one of them. */
const MODES_SAVED = 8;

/** A change of mode is this, or twice the new mode, plus PUSH if the old one is saved. */
const POP = -1;
const PUSH = 1;

/** A call makes about this many tokens and changes of mode at most. */
const MAX_BATCH = 63 * 1024 + 32;

export class Format1Instance extends Format2Instance {
  /** The module heeds no NODE_LIMIT, so four pages and a batch of pushes have to fit the nodes. */
  override readonly pageSize = 200;
  declare private changes: Int32Array;
  #depthBelow = 0;

  override scan(limit: number, flags: number, filled: number, modes: Modes): number {
    this.#depthBelow = modes.stack.depthBelow;
    return super.scan(limit, flags, filled, modes);
  }

  override findLines(block: Input, recent: number): Int32Array {
    return findStretches(block, recent);
  }

  protected override view(): void {
    const { manifest, nodes, batch } = this;
    const { cuts, changes } = manifest as unknown as Format1Manifest;
    Object.assign(manifest, { endAddresses: cuts, modeShift: 0 });
    super.view();
    this.changes = new Int32Array(this.bytes.buffer, changes);
    this.nodes = nodes ?? new Int32Array(abi.MAX_NODES);
    this.batch = { ...this.batch, contexts: batch?.contexts ?? new Int32Array(MAX_BATCH) };
  }

  protected override call(limit: number, flags: number, filled: number): number {
    const { registers } = this;
    const context = registers[abi.CONTEXT];
    const nodeCount = registers[abi.NODE_COUNT];
    registers[MODE] = context & abi.CONDITION_MASK;
    registers[OLD_STALLS] = registers[abi.STALLS];
    const count = this.exports.scan(
      limit,
      topOf(context) > 0 ? flags | MODES_SAVED : flags,
      filled,
    );
    registers[abi.STALLS] = registers[OLD_STALLS];
    this.#replay(context, nodeCount, count);
    return count;
  }

  /** Applies the listed changes, and writes the context after each of the `count` tokens. */
  #replay(context: number, nodeCount: number, count: number): void {
    const { registers, nodes, changes } = this;
    const contexts = this.batch.contexts!;
    let depth = this.#depthBelow;
    for (let saved = context; topOf(saved) > 0; saved = savedUnder(saved, nodes)) depth++;

    let token = 0;
    for (let at = 0; at < 2 * registers[CHANGE_COUNT]; at += 2) {
      while (token < changes[at]) contexts[token++] = context;
      const change = changes[at + 1];
      if (change !== POP) {
        let top = context & abi.NODE_MASK;
        if (change & PUSH) {
          checkLimit('the depth of the mode stack', ++depth, MAX_MODE_DEPTH);
          top = nodeCount << abi.NODE_SHIFT;
          nodes[nodeCount++] = context - top;
        }
        context = top | (change >> 1);
      } else if (topOf(context) > 0) {
        context = savedUnder(context, nodes);
        depth--;
      }
    }
    contexts.fill(context, token, count);
    registers[abi.CONTEXT] = context;
    registers[abi.NODE_COUNT] = nodeCount;
  }
}
